skip_without_program()

int64 <- bit64::as.integer64
hours <- function(x) as.difftime(x, units = "hours")

test_that("an integer64 is the number that it stands for", {
  x <- c(-30, -1, -7, 5, 2)
  want <- fidhost("normal", x, at = c(-3, 4), seed = 7)
  for (data in list(int64(x), list(x = int64(x)), data.frame(x = int64(x)))) {
    expect_identical(fidhost("normal", data, at = int64(c(-3, 4)), seed = int64(7))$tables, want$tables)
  }
  expect_equal(mean(confint(fidhost("linreg", data.frame(y = int64(x)), y ~ 1), 1)), -6.2)
  expect_error(fidhost("normal", int64(c(x, NA))), "row 6: .*missing", class = "fidhost_input_error")
  expect_identical(simulate(want, int64(2), int64(3)), simulate(want, 2, 3))
  made <- fidhost_simulate("normal", int64(3), list(mean = int64(-4), sd = 1))
  expect_identical(made, fidhost_simulate("normal", 3, c(mean = -4, sd = 1)))
  expect_identical(arguments(list(start = stats::setNames(int64("9007199254740993"), "K"))), "--set=start=K=9007199254740993")
})

test_that("integer64 ids stay distinct, and come back as they went", {
  for (ids in list(c("-2", "100000"), c("9007199254740992", "9007199254740993"))) {
    data <- data.frame(y = c(1, 2, 4, 11, 12, 15), id = int64(rep(ids, each = 3)))
    fit <- quietly(fidhost("normal", data, by = "id"))
    expect_identical(fit$tables$parameters$group, int64(rep(ids, each = 2)))
    expect_identical(rownames(confint(fit, level = 0.9)), paste0(rep(ids, each = 2), c(":mean", ":sd")))
    expect_named(coef(fidhost("linreg", data, y ~ id, factors = "id")), c("intercept", paste0("id_", ids[2]), "sd"))
    expect_identical(quietly(fidhost("mnm", data.frame(x = 1:2, se = 1, label = int64(ids))))$tables$units$label, ids)
  }
})

test_that("a stored integer64 is read in a session that has not loaded bit64", {
  saveRDS(data.frame(time = int64(c(3, 5, 8, 9)), state = int64(c(2, 2, 1, 2))), path <- tempfile())
  code <- 'cat(fidhost::fidhost("intervalcensor", readRDS(commandArgs(TRUE)), Surv(time, state == 2) ~ 1, at = 6)$tables$cdf$npmle)'
  expect_identical(processx::run(file.path(R.home("bin"), "Rscript"), c("-e", code, path))$stdout, "0.5")
})

test_that("durations are days, in columns and arguments alike, and a note says so", {
  x <- c(6, 12, 30, 36, 60)
  want <- fidhost("weibull", data.frame(x = x / 24), at = c(0.5, 2), location = 0.125)
  for (make in list(hours, function(x) hms::hms(hours = x))) {
    data <- data.frame(x = make(x), spare = make(x))
    fit <- quietly(fidhost("weibull", data, at = make(c(12, 48)), location = as.difftime(180, units = "mins"), timeout = hours(1)))
    expect_identical(fit$tables, want$tables)
    expect_match(fit$notes, 'read as days in column "x", `at`, `location`;', all = FALSE)
  }
  expect_match(quietly(fidhost_ask(fit, at = 1))$notes, 'read as days in column "x", `location`;', all = FALSE)
  expect_false(any(grepl("days", want$notes)))
  expect_warning(expect_identical(predict(want, at = hours(36))$at, 1.5), "read as days in `at`")
  expect_warning(fidhost_simulate("normal", 3, list(mean = hours(1), sd = 1)), "read as days in `inputs`")
  waits <- hours(rep(c(1, 5), each = 3))
  expect_identical(quietly(fidhost("normal", data.frame(x = c(x, 7), waits), by = "waits"))$tables$parameters$group, waits[c(1, 1, 4, 4)])
})

test_that("times keep their fractions of a second", {
  start <- as.POSIXct("2021-01-05 11:00:00", tz = "Europe/Paris")
  expect_identical(
    plain(start + c(0, 0.1, 0.123456, 0.9999997, NA)),
    c(paste0("2021-01-05 10:00:0", c("0", "0.100000", "0.123456", "1")), NA)
  )
  expect_identical(plain(as.POSIXlt(.POSIXct(-0.25, "UTC"))), "1969-12-31 23:59:59.750000")
  data <- data.frame(start, end = start + c(0.25, 0.5, 0.75, 1.5), status = 1)
  expect_equal(fidhost("intervalcensor", data, at = as.difftime(0.6, units = "secs"))$tables$cdf$npmle, 0.5)
  data <- data.frame(x = c(1, 2, 4, 3, 5, 9), when = start + rep(c(0.25, 0.5), each = 3))
  expect_identical(quietly(fidhost("normal", data, by = "when"))$tables$parameters$group, data$when[c(1, 1, 4, 4)])
})

test_that("dates go as plain text, and a factor of them in its own order", {
  days <- as.Date("2021-01-05") + 0:1
  expect_identical(encode_column(days, "d")$about, list(name = "d", levels = I(c("2021-01-05", "2021-01-06"))))
  expect_true(encode_column(factor(days), "d")$about$ordered)
})

test_that("a note names the contrasts that lm would have used", {
  said <- function(data, formula = breaks ~ tension) grep("was coded", fidhost("linreg", data, formula)$notes, value = TRUE)
  data <- warpbreaks
  expect_length(said(data), 0)
  contrasts(data$tension) <- contr.treatment(3)
  expect_length(said(data), 0)
  for (coding in list(contr.sum(3), contr.treatment(3, base = 2), "contr.helmert")) {
    contrasts(data$tension) <- coding
    expect_match(said(data), "^tension was coded .* not by the contrasts set on it")
  }
  expect_length(said(data, breaks ~ wool), 0)
  expect_match(said(stats::setNames(data, c("y", "wool", "a b")), y ~ `a b`), "^a b was coded")
  expect_match(said(transform(warpbreaks, tension = as.ordered(tension))), "not by contr.poly, .* an ordered factor")
  old <- options(contrasts = c("contr.sum", "contr.treatment"))
  on.exit(options(old))
  expect_match(said(transform(warpbreaks, tension = as.character(tension))), "not by contr.sum")
  expect_length(said(transform(warpbreaks, tension = as.ordered(tension))), 0)
})
