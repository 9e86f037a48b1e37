\name{limen_fit}
\alias{limen_fit}
\alias{print.limen_fit}
\alias{summary.limen_fit}
\alias{print.summary.limen_fit}
\alias{as.data.frame.limen_fit}
\alias{coef.limen_fit}
\alias{confint.limen_fit}
\alias{vcov.limen_fit}
\alias{nobs.limen_fit}
\alias{formula.limen_fit}
\alias{tidy.limen_fit}
\alias{glance.limen_fit}
\title{An analysis as a fitted model}
\description{
A result of \code{\link{analyze}} prints on one screen, and \code{summary} shows every table. Its coefficients are the
threshold curve's risks. \code{\link[stats]{update}} runs it again with other arguments or another formula.
}
\usage{
\method{print}{limen_fit}(x, ...)
\method{summary}{limen_fit}(object, ...)
\method{as.data.frame}{limen_fit}(x, ...)
\method{coef}{limen_fit}(object, ...)
\method{confint}{limen_fit}(object, parm, level = NULL, simultaneous = FALSE, ...)
\method{vcov}{limen_fit}(object, ...)
\method{nobs}{limen_fit}(object, ...)
}
\arguments{
  \item{x, object}{A result of \code{\link{analyze}}.}
  \item{parm}{Names or positions in \code{coef}.}
  \item{level}{If given, it must be the fit's own level.}
  \item{simultaneous}{Whether to give the band in place of the pointwise intervals.}
  \item{...}{For \code{coef}, \code{confint} and \code{vcov}, any of \code{estimator}, \code{marker}, \code{group} and
    \code{horizon}, to choose curves. The default is all of the first adjusted estimator's.}
}
\details{
\code{coef} and \code{confint} name, in a message, the rows whose status is not OK. \code{confint} gives Limen's own
limits, which are on the logit scale and allow for few events, so they are not the estimate plus and minus two standard
errors. \code{vcov} has the squares of \code{se} on its diagonal. It is \code{NA} between two curves, and for a row with no
standard error. \code{nobs} counts the analysed rows, with or without a marker, but not the reference arm's.

With the generics or the broom package, \code{tidy(x, table = "results")} gives any of the fit's tables, with the columns
\code{std.error}, \code{conf.low}, \code{conf.high}, \code{band.low}, \code{band.high} and \code{p.value}. In
\code{"ratios"}, the estimate is the ratio and the standard error its logarithm's. \code{glance(x)} gives one row; its
\code{n.marker}, \code{events} and flat-curve \code{p.value} are \code{NA} if there are several curves, and
\code{tidy(x, "markers")} then has each one's.
}
\value{
\code{summary} gives a list with \code{coefficients}, \code{status} and \code{notices}. \code{as.data.frame} gives the
table of results.
}
\seealso{\code{\link{plot.limen_fit}}, \code{\link{save_report}}}
\examples{
fit <- analyze(infected ~ age, vaccine_trial, marker = "titer", log10 = TRUE,
               where = c(arm = "vaccine"), thresholds = c(30, 100, 300),
               learner = "glm", threads = 2)
coef(fit)
confint(fit, simultaneous = TRUE)
}
