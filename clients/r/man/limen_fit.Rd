\name{limen_fit}
\alias{limen_fit}
\alias{print.limen_fit}
\alias{plot.limen_fit}
\alias{as.data.frame.limen_fit}
\alias{save_report}
\title{Show, plot and save an analysis}
\description{
A result of \code{\link{analyze}} prints as the command does, and shows its figure in knitr and in Jupyter.
}
\usage{
\method{print}{limen_fit}(x, ...)
\method{as.data.frame}{limen_fit}(x, ...)
\method{plot}{limen_fit}(x, marker = NULL, group = NULL, horizon = NULL,
  efficacy = FALSE, ...)
save_report(fit, path, label = NULL, x_limits = NULL, y_limits = NULL,
  assay_limits = NULL, figure_size = NULL)
}
\arguments{
  \item{x, fit}{A result of \code{\link{analyze}}.}
  \item{marker, group, horizon}{Which curves to draw. The default is the first of each.}
  \item{efficacy}{Whether to draw efficacy in place of risk.}
  \item{...}{For \code{plot}, arguments of \code{\link[graphics]{plot.default}}, such as \code{ylim}.}
  \item{path}{A file that ends in \file{.html}; or else a folder, which gets the tables and figures too.}
  \item{label, x_limits, y_limits, assay_limits, figure_size}{These restyle the figures, as in \code{\link{analyze}}.}
}
\value{
\code{as.data.frame} gives the table of results, and \code{save_report} the report's path. The others give \code{x}.
}
\examples{
set.seed(1)
trial <- data.frame(titer = round(10^rnorm(1000, 2, 0.5)))
trial$infection <- rbinom(1000, 1, plogis(-0.5 - log10(trial$titer)))
fit <- analyze(trial, marker = "titer", outcome = "infection", log10 = TRUE,
               estimator = "unadjusted", threads = 2)
plot(fit)
unlink(save_report(fit, tempfile(fileext = ".html"), label = c(titer = "ID50")))
}
