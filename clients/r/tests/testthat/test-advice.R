test_that("flags become arguments", {
  cases <- c(
    "so --drop-missing leaves none" = "so drop_missing = TRUE leaves none",
    "add --col status=x; or --col freq=" = 'add columns = c(status = "x"); or columns = c(freq = "")',
    "add --col left=a --col 'right=it'\\''s b'." = "add columns = c(left = \"a\", right = \"it's b\").",
    "use --model weibull --set shape=2, or --set mixing=none" = 'use the model "weibull", shape = 2, or mixing = "none"',
    "--set formula: use --set predictors=... or --set level=2" = "`formula`: use predictors = ... or options = list(level = 2)",
    "--at and --quantile need --new FILE" = "`at` and `quantile` need `newdata`",
    "--by adds some, and --table units gives more" = '`by` adds some, and table = "units" gives more',
    "add --event F, --missing -999 or --input sd=1" = 'add event = "F", missing = -999 or inputs = list(sd = 1)',
    "use --shard 1/2" = "use --shard 1/2"
  )
  expect_identical(vapply(names(cases), advice, ""), cases)
})

test_that("what a message quotes is left alone", {
  for (text in c('column "a \\" --at 3" is bad', "see `a --by b`", "open /a/--new/b", "a--at", "at 3:\n  y ~ x --level\n      ^")) {
    expect_identical(advice(text), text)
  }
})

skip_without_program()

test_that("errors, warnings, notes and hints name arguments", {
  expect_error(fidhost("normal", c(1, NA, 3)), "row 2: .* with drop_missing = TRUE$")
  expect_error(fidhost("normal", draws = "x"), 'invalid argument "x" for `draws`: .*see \\?fidhost$')
  expect_error(fidhost("normal", cars, by = "no --such é"), '^by = "no --such .*": the data has')
  expect_error(predict(fidhost("linreg", cars, dist ~ speed)), "give them with `newdata`$")
  expect_warning(fit <- fidhost("poisson", c(1, 2, 3)), 'use mixing = "none"')
  expect_match(fit$warnings, 'use mixing = "none"')
  expect_match(fidhost("weibull", list(time = 1:4, status = c(1, 1, 1, 0)), location = 0)$notes, '; correction = "none"', all = FALSE)
  expect_output(print(fidhost("normal")), "give your own with `data`")
})

test_that("the caller's labels and row names stay as they are", {
  data <- data.frame(y = c(1, 2, 4, 3, 6, 9), g = c("--new", "b"), row.names = paste("--at", 1:6))
  expect_match(fidhost_ask(fidhost("linreg", data, y ~ g), level = 0.9)$notes, "differences from --new$", all = FALSE)
  data$y[2] <- NA
  expect_error(fidhost("linreg", data, y ~ g), "row --at 2: .*drop_missing = TRUE")
})
