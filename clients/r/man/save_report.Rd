\name{save_report}
\alias{save_report}
\title{Save an analysis's report, tables and figures}
\description{Writes what the path's ending says, and refuses an ending such as \file{.pdf} that it cannot write.}
\usage{
save_report(fit, path, label = NULL, x_limits = NULL, y_limits = NULL,
  assay_limits = NULL, figure_size = NULL, export = NULL)
}
\arguments{
  \item{fit}{A result of \code{\link{analyze}}.}
  \item{path}{A file that ends in \file{.html} or \file{.docx}; or else a folder, which gets the tables and figures too.}
  \item{label, x_limits, y_limits, assay_limits, figure_size}{These restyle the figures, as in \code{\link{analyze}}.}
  \item{export}{For a folder, any of \code{"pdf"} and \code{"png"} for each figure, and \code{"docx"} for the report.}
}
\value{The report's path, invisibly.}
\examples{
\donttest{
fit <- analyze(infected ~ 1, vaccine_trial, marker = "titer", log10 = TRUE,
               where = c(arm = "vaccine"), estimator = "unadjusted", threads = 2)
unlink(save_report(fit, tempfile(fileext = ".docx"), label = c(titer = "ID50")))
}
}
