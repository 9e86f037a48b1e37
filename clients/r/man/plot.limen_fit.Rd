\name{plot.limen_fit}
\alias{plot.limen_fit}
\alias{autoplot.limen_fit}
\title{Plot an analysis}
\description{
Draws any of the report's figures in base graphics. With ggplot2, \code{autoplot(object, which, marker, group, horizon,
efficacy, overlay)} gives the same as a ggplot.
}
\usage{
\method{plot}{limen_fit}(x, marker = NULL, group = NULL, horizon = NULL,
  efficacy = FALSE, ..., which = NULL, overlay = FALSE)
}
\arguments{
  \item{x}{A result of \code{\link{analyze}}.}
  \item{marker, group, horizon}{Which curves to draw. The default is all, in up to 12 panels. Within a layout of your own,
    such as \code{par(mfrow)}, only the first panel is drawn.}
  \item{efficacy}{The same as \code{which = "efficacy"}.}
  \item{...}{Arguments of \code{\link[graphics]{plot.default}}, such as \code{ylim}.}
  \item{which}{\code{"risk"} (the default), \code{"efficacy"}, \code{"bins"}, \code{"titers"}, \code{"forest"},
    \code{"incidence"}, \code{"risk_at"}, \code{"efficacy_at"}, \code{"bounds"}, \code{"mediation"}, \code{"shift_risk"},
    \code{"shift_efficacy"}, \code{"bridge"}, or a diagnostic such as \code{"overlap"}.}
  \item{overlay}{Whether to draw up to six curves in one panel, each with its band.}
}
\value{\code{x}, invisibly.}
\examples{
fit <- analyze(infected ~ age, vaccine_trial, marker = "titer", log10 = TRUE,
               reference = c(arm = "placebo"), by = "sex", grid = 6,
               learner = "glm", threads = 2)
plot(fit, efficacy = TRUE, overlay = TRUE)
}
