# The coverage of michaelis, and of estimate +/- t * se from nls. After make build: Rscript studies/peers/nls.R
source("studies/peers/beside.R")

truth <- c(Vm = 200, K = 0.5)

methods <- list(
  function(data) fidhost_limits(data, "--model=michaelis"),
  function(data) {
    fit <- nls(y ~ Vm * x / (K + x), data, start = as.list(truth))
    coef(fit) + outer(sqrt(diag(vcov(fit))), qt(c(0.025, 0.975), df.residual(fit)))
  }
)

# The curve reaches only half of its plateau.
assay <- function() {
  x <- c(0.02, 0.06, 0.11, 0.22, 0.35, 0.5)
  data.frame(x, y = truth[["Vm"]] * x / (truth[["K"]] + x) + 10 * rnorm(6))
}

beside("6 points, to half of the plateau", truth, assay, methods, 500)

# On the same data sets, how many of those misses are fits that failed.
set.seed(1)
failed <- replicate(500, inherits(try(methods[[2]](assay()), silent = TRUE), "try-error"))
cat("nls failed on", sum(failed), "of 500\n")
