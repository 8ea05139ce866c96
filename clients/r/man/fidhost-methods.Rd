\name{fidhost-methods}
\alias{fidhost-methods}
\alias{coef.fidhost}
\alias{confint.fidhost}
\alias{predict.fidhost}
\alias{plot.fidhost}
\alias{tidy.fidhost}
\alias{glance.fidhost}
\alias{simulate.fidhost}
\alias{fidhost_ask}
\alias{fidhost_draws}
\alias{tidy}
\alias{glance}
\title{What can be asked of a fit}
\description{
  A fit also has \code{print}, \code{summary} and \code{posterior::as_draws}. It holds its data and its draws, and answers from those,
  also after \code{saveRDS}.
}
\usage{
\method{coef}{fidhost}(object, table = NULL, ...)
\method{confint}{fidhost}(object, parm, level = object$level, table = NULL, ...)
\method{predict}{fidhost}(object, newdata = NULL, ...)
\method{plot}{fidhost}(x, file = NULL, ...)
\method{tidy}{fidhost}(x, table = NULL, conf.int = TRUE, conf.level = x$level,
  exponentiate = FALSE, ...)
\method{glance}{fidhost}(x, ...)
\method{simulate}{fidhost}(object, nsim = 1, seed = NULL, ...)
fidhost_ask(x, ..., newdata = NULL)
fidhost_draws(x, ...)
}
\arguments{
  \item{object, x}{a result of \code{\link{fidhost}}.}
  \item{table}{the name of a table; by default the parameters, or else the first.}
  \item{parm, level}{which quantities, and the confidence level.}
  \item{conf.int, conf.level}{the limits are given whatever \code{conf.int} is, at the level \code{conf.level}.}
  \item{exponentiate}{whether to exponentiate the estimate and the limits of every row, that of a scale such as \code{sd} too.}
  \item{newdata}{the rows at which to predict.}
  \item{nsim, seed}{how many data sets to simulate, and the seed of the first. With no seed they follow \code{set.seed}.}
  \item{file}{a path that ends in .png, .svg or .pdf. With none the figure is drawn on the current device.}
  \item{...}{for \code{predict}, \code{plot}, \code{fidhost_ask} and \code{fidhost_draws}, further flags, as in
    \code{predict(fit, new, quantile = 0.1)} or \code{plot(fit, xlab = "Days", size = c(4, 3))}. One that says what to fit,
    such as \code{method}, fits the data again. Any other argument is an error.}
}
\value{\code{coef} gives a vector, \code{confint} a matrix, \code{plot} and \code{fidhost_ask} a fit, and the others a data frame.
  If \code{nsim} is not 1, \code{simulate} gives a list of those. With \code{at} or \code{quantile},
  \code{predict} gives that table at the new rows, and with both a list of the two.}
