skip_without_program()

fit <- fidhost("linreg", cars, dist ~ speed)

test_that("tidy takes broom's arguments", {
  want <- confint(lm(dist ~ speed, cars), level = 0.8)
  limits <- function(...) as.matrix(tidy(fit, ...)[1:2, c("conf.low", "conf.high")])
  expect_equal(limits(conf.int = TRUE, conf.level = 0.8), want, ignore_attr = TRUE)
  expect_equal(log(limits(conf.level = 0.8, exponentiate = TRUE)), want, ignore_attr = TRUE)
  expect_equal(log(tidy(fit, exponentiate = TRUE)$estimate), tidy(fit)$estimate)
  expect_error(tidy(fit, conf.level = 90), "between 0 and 1", class = "fidhost_input_error")
  expect_error(tidy(fit, exponentiate = "yes"), "TRUE or FALSE", class = "fidhost_input_error")
  expect_error(tidy(fidhost_compare(c("gamma", "normal"), precip), exponentiate = TRUE), "no estimates", class = "fidhost_input_error")
})

test_that("predict gives the tables of at and quantile at the new rows", {
  new <- data.frame(speed = c(10, 20))
  want <- fidhost_ask(fit, at = c(30, 50), quantile = 0.1, newdata = new)$tables
  expect_identical(predict(fit, new, at = c(30, 50), quantile = 0.1), want[c("cdf", "quantiles")])
  expect_equal(predict(fit, new, at = c(30, 50))[c("row", "at")], data.frame(row = c(1, 1, 2, 2), at = c(30, 50)))
  expect_identical(predict(fit, new, quantile = 0.1)$p, c(0.1, 0.1))
  expect_identical(predict(fit, new, at = 30, quantile = 0.1, table = "quantiles")$p, c(0.1, 0.1))
  expect_identical(predict(fit, new, at = NULL), predict(fit, new))

  life <- fidhost("lifereg", survival::lung, Surv(time, status) ~ age, curve = "survival", table = "parameters")
  expect_gt(predict(life, data.frame(age = 60), at = 30)$estimate, 0.9)
  expect_error(predict(fidhost("mixed"), at = 3), "leave out `at`", class = "fidhost_input_error")
})

test_that("every method refuses an argument that it does not know", {
  for (method in list(print, summary, coef, confint, tidy, glance, simulate, posterior::as_draws, posterior::as_draws_df)) {
    expect_error(method(fit, levle = 0.9), "has no argument `levle`", class = "fidhost_input_error")
  }
  for (method in list(predict, plot, fidhost_ask, fidhost_draws)) {
    expect_error(method(fit, levle = 0.9), 'has no option "levle"', class = "fidhost_input_error")
  }
  expect_error(print(summary(fit), row.names = FALSE), "one of: digits, rows", class = "fidhost_input_error")
  expect_error(glance(fit, 1), "unnamed", class = "fidhost_input_error")
  expect_output(print(list(fit, summary(fit)), digits = 3, quote = FALSE), "speed")
  expect_identical(coef(fit, complete = FALSE), coef(fit))
})
