\name{vaccine_trial}
\docType{data}
\alias{vaccine_trial}
\title{A simulated vaccine trial}
\description{
8,000 people were randomized and followed for up to 210 days. Markers were measured in every infected vaccinee and in a
fifth of the other vaccinees. Older people have lower titers and a higher risk, so age confounds. Only \code{titer}
protects; \code{binding} is merely correlated with it.
}
\usage{vaccine_trial}
\format{
A data frame with the columns:
\describe{
  \item{arm}{\code{placebo} or \code{vaccine}.}
  \item{age, sex}{At baseline.}
  \item{titer, binding}{A neutralizing titer and a binding antibody; \code{NA} where they were not measured.}
  \item{day}{The last day of follow-up.}
  \item{infected}{1 if it ended in infection.}
}
}
\examples{
with(vaccine_trial, table(arm, infected, measured = !is.na(titer)))
}
