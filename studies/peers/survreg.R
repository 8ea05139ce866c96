# The coverage of lifereg, and of survreg's usual limits. After make build: Rscript studies/peers/survreg.R
source("studies/peers/beside.R")

methods <- list(
  function(data) fidhost_limits(data, "--model=lifereg", "--set=formula=time ~ x"),
  function(data) {
    fit <- survival::survreg(survival::Surv(time, status) ~ x, data)
    limits <- c(coef(fit), log(fit$scale)) + outer(sqrt(diag(fit$var)), qnorm(c(0.025, 0.975)))
    rbind(x = limits[2, ], sigma = exp(limits[3, ]))
  }
)

# A test that ends at a fixed time, and has at least three failures.
test <- function(units, end) {
  x <- 1 + 2 * seq_len(units) / units
  function() {
    repeat {
      life <- rweibull(units, 2, exp(1 - 0.5 * x))
      if (sum(life <= end) >= 3) {
        return(data.frame(x, time = pmin(life, end), status = as.integer(life <= end)))
      }
    }
  }
}

truth <- c(x = -0.5, sigma = 0.5)
beside("8 units, all failed", truth, test(8, Inf), methods, 300)
beside("12 units, half failed", truth, test(12, 0.8), methods, 300)
beside("200 units, about 5 failed", truth, test(200, 0.145), methods, 300)
