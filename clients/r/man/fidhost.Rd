\name{fidhost}
\alias{fidhost}
\alias{fidhost_compare}
\alias{fidhost_simulate}
\alias{fidhost_study}
\alias{fidhost_models}
\title{Fit, compare and simulate fidhost's models}
\description{These run the \code{fidhost} command, so they work with any model that it has.}
\usage{
fidhost(model, data = NULL, formula = NULL, ..., newdata = NULL, plot = NULL)
fidhost_compare(models, data, formula = NULL, ...)
fidhost_simulate(model, n = 30, inputs = NULL, ...)
fidhost_study(path, ...)
fidhost_models(name = NULL, ...)
}
\arguments{
  \item{model, name}{a model's name. \code{fidhost_models()} lists them, and with a name describes one.}
  \item{models}{several, each as \code{"gamma"} or \code{"weibull:location=0"}.}
  \item{plot}{a file in which to draw the figure with the fit, which saves a long one from being run again.}
  \item{data, newdata}{a data frame, a list of columns or a file: the data, and the rows at which to predict. With no data the
    model's example is fitted. A factor keeps its reference level, and a labelled column of haven's is one if all its values have labels.}
  \item{formula}{the model, with \code{Surv()} on the left for lifetimes. If a model of lifetimes has no covariates, the right side gives its groups.}
  \item{n, inputs}{how many rows to make, and a named list of numbers or formulas, as in \code{list(p = "rbeta(5, 5)")}.}
  \item{path}{a study file.}
  \item{...}{the command's flags, as in \code{at = 1:3} or \code{by = "arm"}, and the model's options, as in \code{location = 0}.
    \code{columns = c(count = "claims")} gives the columns their roles, and \code{options = list()} sets an option that has the name of a flag.}
}
\details{
  A \code{difftime} or \code{hms} is read as days, in a column or an argument, and a note says so. A \code{POSIXct} is read in UTC,
  to the microsecond. An \code{integer64} column is numbers, or labels if it reaches \eqn{2^{53}}{2^53}.
  A factor's terms are differences from its first level, and a note says so where \code{lm} would use other contrasts.
}
\value{
  A fit or a comparison is a list of class \code{fidhost}, whose \code{tables} are data frames; see \code{\link{fidhost-methods}}.
  The others give a data frame.

  Bad input is an error of class \code{fidhost_input_error}, with the \code{row} and \code{column} at fault where there is one.
  Warnings have the class \code{fidhost_warning}, and also \code{fidhost_precision_warning} if a fit did not converge.
}
\examples{
\dontrun{
fit <- fidhost("linreg", cars, dist ~ speed)
confint(fit)
}
}
