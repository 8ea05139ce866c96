# The coverage of mixed, and of lme4's profile limits. After make build: Rscript studies/peers/lme4.R
source("studies/peers/beside.R")

methods <- function(formula) {
  list(
    function(data) fidhost_limits(data, "--model=mixed", paste0("--set=formula=", deparse(formula))),
    function(data) {
      limits <- confint(lme4::lmer(formula, data), oldNames = FALSE)
      rownames(limits) <- sub("(Intercept)", "intercept", sub("(Intercept)|", "", rownames(limits), fixed = TRUE), fixed = TRUE)
      limits
    }
  )
}

batches <- function(sizes) {
  a <- rep(seq_along(sizes), sizes)
  function() data.frame(a, x = a %% 2, y = 2 * rnorm(length(sizes))[a] + rnorm(length(a)))
}

crossed <- function() {
  data <- expand.grid(a = 1:3, b = 1:6)[-c(2, 7, 15), ]
  data$y <- 2 * rnorm(3)[data$a] + rnorm(6)[data$b] + rnorm(15)
  data
}

beside("batches of 2, 4 and 7", c(intercept = 0, sd_a = 2), batches(c(2, 4, 7)), methods(y ~ (1 | a)), 300)
beside("six batches, half treated", c(x = 0, sd_a = 2), batches(c(2, 3, 3, 4, 6, 8)), methods(y ~ x + (1 | a)), 300)
beside("3 by 6 crossed, less 3 rows", c(intercept = 0, sd_a = 2, sd_b = 1), crossed, methods(y ~ (1 | a) + (1 | b)), 300)
