# The coverage of gamma's limits of a mean, and of Student's. After make build: Rscript studies/peers/ttest.R
source("studies/peers/beside.R")

methods <- list(
  function(data) fidhost_limits(data, "--model=gamma"),
  function(data) rbind(mean = t.test(data$x)$conf.int)
)

# The size, and about the shape, of boot's aircondit.
skewed <- function() data.frame(x = rgamma(12, shape = 0.7, rate = 0.7))

beside("12 gamma values of shape 0.7", c(mean = 1), skewed, methods, 1000)
