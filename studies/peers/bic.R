# How often compare and BIC choose the curve that made the data. After make build: Rscript studies/peers/bic.R
replicates <- as.integer(c(commandArgs(TRUE), 100)[1])

# Whether fidhost gives the second of two models the greater probability. A failure is NA.
fidhost_prefers <- function(data, models) {
  path <- tempfile(fileext = ".csv")
  on.exit(unlink(path))
  write.csv(data, path, row.names = FALSE)
  arguments <- c("compare", paste0("--model=", models), path, "--format=csv", "--threads=1")
  output <- suppressWarnings(system2("bin/fidhost", shQuote(arguments), stdout = TRUE, stderr = FALSE))
  if (length(output) == 0) NA else read.csv(text = output)$probability[2] > 0.5
}

# The least sum of squares of a curve, whose columns are linear given some positive parameters.
least_squares <- function(data, columns, start) {
  squares <- function(logs) sum(.lm.fit(columns(data$x, exp(logs)), data$y)$residuals^2)
  suppressWarnings(optim(log(start), squares))$value
}

# Each pair has the smaller model first. The larger curve departs from the smaller by a bend, which is given in
# standard errors of a mean, so that the choice is never plain. The noise is in percent of the curve's range.
pairs <- list(
  list(
    name = "`michaelis`, `logistic4`", models = c("michaelis", "logistic4"), bend = 8,
    simulate = function(n, noise, bend) {
      x <- 10^seq(-1.5, 1.5, length.out = n)
      data.frame(x, y = bend + (100 - bend) / (1 + x^-exp(-bend / 100)) + rnorm(n, 0, noise))
    },
    bic_prefers = function(data) {
      smaller <- least_squares(data, function(x, k) cbind(x / (k + x)), 1)
      larger <- least_squares(data, function(x, k) cbind(1, plogis(k[2] * log(x / k[1]))), c(1, 1))
      nrow(data) * log(smaller / larger) > 2 * log(nrow(data))
    }
  ),
  list(
    name = "`linreg`: line, parabola", models = paste("linreg:formula=y ~", c("x", "x + I(x^2)")), bend = 8,
    simulate = function(n, noise, bend) {
      x <- seq(-1, 1, length.out = n)
      data.frame(x, y = 50 * x + bend * x^2 + rnorm(n, 0, noise))
    },
    bic_prefers = function(data) BIC(lm(y ~ x + I(x^2), data)) < BIC(lm(y ~ x, data))
  ),
  list(
    name = "`lifereg`: the same, a quarter censored", bend = 9,
    models = paste("lifereg:formula=Surv(time, status) ~", c("x", "x + I(x^2)")),
    simulate = function(n, noise, bend) {
      x <- seq(-1, 1, length.out = n)
      draw <- function(rate) exp((50 * x + bend * x^2 + noise * log(rexp(n, rate))) / 25)
      life <- draw(3)
      end <- draw(1)
      data.frame(x, time = pmin(life, end), status = as.integer(life < end))
    },
    bic_prefers = function(data) {
      peak <- function(terms) suppressWarnings(survival::survreg(terms, data))$loglik[2]
      gain <- peak(survival::Surv(time, status) ~ x + I(x^2)) - peak(survival::Surv(time, status) ~ x)
      2 * gain > log(sum(data$status))
    }
  )
)

# The percentages of right choices by fidhost and by BIC. A failure is a wrong choice.
right_choices <- function(pair, n, noise, bend) {
  samples <- replicate(replicates, pair$simulate(n, noise, bend), simplify = FALSE)
  ours <- unlist(parallel::mclapply(samples, fidhost_prefers, pair$models))
  if (anyNA(ours)) message(pair$name, ", ", n, " rows: fidhost failed on ", sum(is.na(ours)))
  toString(round(100 * c(mean(ours %in% (bend > 0)), mean(sapply(samples, pair$bic_prefers) %in% (bend > 0)))))
}

set.seed(1)
for (pair in pairs) {
  for (design in list(c(10, 1), c(20, 0.2), c(20, 5), c(80, 1))) {
    n <- design[1]
    noise <- design[2]
    shares <- c(right_choices(pair, n, noise, 0), right_choices(pair, n, noise, pair$bend * noise / sqrt(n)))
    cat("|", paste(c(pair$name, n, noise, shares), collapse = " | "), "|\n")
  }
}
