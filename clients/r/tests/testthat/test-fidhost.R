skip_without_program()

test_that("every model's example equals the command's result", {
  for (model in fidhost_models()$name) {
    want <- jsonlite::parse_json(processx::run(fidhost_program(), c("--model", model, "--format=json"))$stdout)$tables
    got <- quietly(fidhost(model))$tables
    expect_named(got, names(want))
    for (name in names(want)) {
      for (column in names(got[[name]])) {
        cells <- unlist(lapply(want[[name]], function(row) if (is.null(row[[column]])) NA else row[[column]]))
        is_infinite <- is.numeric(got[[name]][[column]]) && is.character(cells)
        expect_equal(got[[name]][[column]], if (is.logical(cells) || is_infinite) as.double(cells) else cells, tolerance = 1e-14)
      }
    }
  }
})

test_that("a regression agrees with lm, with R's own reference level", {
  data <- transform(warpbreaks, loom = factor(rep(c(10, 2, 1), 18), c(10, 2, 1)))
  fit <- fidhost("linreg", data, log(breaks) ~ tension + loom)
  model <- lm(log(breaks) ~ tension + loom, data)
  expect_equal(unname(confint(fit, level = 0.9)[1:5, ]), unname(confint(model, level = 0.9)))
  expect_named(coef(fit), c("intercept", "tension_M", "tension_H", "loom_2", "loom_1", "sd"))
  new <- data[c(5, 30), ]
  expect_equal(as.matrix(predict(fit, new)[2:4]), predict(model, new, interval = "prediction"), ignore_attr = TRUE)
  expect_equal(rownames(predict(fit, new)), c("5", "30"))
  expect_named(tidy(fit)[1:4], c("term", "estimate", "conf.low", "conf.high"))
  expect_equal(glance(fit)$nobs, 54)
  expect_output(print(fit), "tension_M")
  expect_output(print(summary(fit)), "parameters:")
})

test_that("a stored fit answers without its data file", {
  write.csv(cars, data <- tempfile(fileext = ".csv"))
  saveRDS(fidhost("cauchyreg", data, dist ~ speed), path <- tempfile())
  want <- fidhost("cauchyreg", data, dist ~ speed, level = 0.9)
  unlink(data)
  fit <- readRDS(path)
  expect_equal(confint(fit, level = 0.9), confint(want))
  expect_equal(fidhost_ask(fit, level = 0.9)$tables, want$tables)
  expect_equal(predict(fit, data.frame(speed = 10))$estimate, sum(coef(fit)[1:2] * c(1, 10)), tolerance = 0.1)
  expect_equal(median(fidhost_draws(fit)$speed), coef(fit)[["speed"]])
  plot(fit, figure <- tempfile(fileext = ".svg"), xlab = "Miles an hour")
  expect_match(paste(readLines(figure), collapse = ""), "Miles an hour")
  expect_equal(simulate(fit, seed = 1)$speed, cars$speed)
  expect_false(identical(simulate(fit, 2)[[1]], simulate(fit, 2)[[2]]))
  expect_error(fidhost_ask(fit, seed = 2), "cannot open", class = "fidhost_input_error")
})

test_that("a result with no saved fit, or a flag that changes the fit, fits again", {
  fit <- fidhost("gamma", precip)
  expect_equal(coef(fidhost_ask(fit, seed = 2)), coef(fidhost("gamma", precip, seed = 2)))
  want <- confint(fit, level = 0.9)
  fit$job$kept <- NULL
  expect_equal(confint(fit, level = 0.9), want)
})

test_that("numbers cross without loss", {
  x <- c(1 / 3, pi * 1e-300, 1e6 + 2^-32, 0.1 + 0.2)
  expect_identical(quietly(fidhost("mnm", data.frame(x, se = 1)))$tables$units$raw, x)
  expect_identical(fidhost("gamma", c(1, 2, 4), at = 1 / 3)$tables$cdf$at, 1 / 3)
  expect_identical(coef(quietly(fidhost("weibull", data.frame(time = 5, status = 0), shape = 2)))[["scale"]], Inf)
})

test_that("Surv, dates and labelled columns are read", {
  lung <- survival::lung
  fit <- fidhost("intervalcensor", lung, survival::Surv(time / 365, status == 2) ~ sex, at = 1)
  expect_equal(1 - fit$tables$cdf$npmle, summary(survival::survfit(survival::Surv(time, status) ~ sex, lung), times = 365)$surv)
  expect_identical(fit$tables$cdf$group, c(1, 2))

  start <- as.Date("2020-01-01") + seq_len(nrow(lung))
  dated <- data.frame(start, end = start + lung$time, status = haven::labelled(lung$status, c(alive = 1, dead = 2)))
  dated$sex <- haven::labelled_spss(lung$sex, c(male = 1, female = 2, unknown = 9), na_values = 9)
  expect_equal(coef(fidhost("lifereg", dated, ~sex))[["sex_female"]], coef(fidhost("lifereg", lung, Surv(time, status) ~ sex))[["sex"]],
    tolerance = 0.05
  )
})

test_that("an equation may be a formula", {
  fit <- fidhost("equation", Puromycin[1:12, ], equation = rate ~ Vm * conc / (K + conc) + sd * normal, start = c(K = 0.1))
  expect_equal(fit$tables$parameters$best_fit[1:2], unname(coef(nls(rate ~ SSmicmen(conc, a, b), Puromycin[1:12, ]))), tolerance = 1e-4)
})

test_that("faults are typed, and name the frame's own row", {
  data <- data.frame(cured = c(3, -1), trials = 10, row.names = c("north", "south"))
  error <- expect_error(fidhost("binomial", data, columns = c(successes = "cured")), "the data row south", class = "fidhost_input_error")
  expect_equal(c(error$row, error$column), c("south", "cured"))
  expect_warning(expect_warning(fidhost("gamma", draws = 200, ess = 1e5, chains = 1), class = "fidhost_precision_warning"), "short of")
  old <- options(fidhost.program = "absent")
  on.exit(options(old))
  expect_error(fidhost("gamma"), "install_fidhost", class = "fidhost_error")
})

test_that("there are draws, a figure, simulations, comparisons and studies", {
  data <- fidhost_simulate("gamma", 40, list(shape = 2, rate = 1))
  fit <- fidhost("gamma", data)
  expect_equal(median(posterior::as_draws(fit)$shape), coef(fit)[["shape"]])
  path <- tempfile(fileext = ".svg")
  plot(fit, path)
  expect_match(paste(readLines(path, 5), collapse = ""), "<svg")
  pdf(NULL)
  on.exit(dev.off())
  expect_identical(plot(fit), fit)
  fidhost("gamma", plot = at_once <- tempfile(fileext = ".png"))
  expect_gt(file.size(at_once), 1000)
  expect_gt(coef(fidhost_compare(c("gamma", "normal"), data))[["gamma"]], 0.5)
  writeLines("{model: normal, n: 5, inputs: {mean: 0, sd: 1}, targets: [{name: mean}]}", path)
  expect_equal(fidhost_study(path, replicates = 4, work = tempfile())$replicates, 4)
})

test_that("an interrupt leaves no process and no file", {
  skip_on_os("windows")
  before <- list.files(tempdir())
  processx::process$new("sh", c("-c", paste("sleep 1; kill -INT", Sys.getpid())), cleanup = FALSE)
  expect_equal(tryCatch(fidhost("binomial", ess = 2e5, seed = 987654321), interrupt = function(e) "stopped"), "stopped")
  expect_equal(list.files(tempdir()), before)
  expect_false(any(grepl("seed=987654321", system2("ps", "-eo args", stdout = TRUE))))
})
