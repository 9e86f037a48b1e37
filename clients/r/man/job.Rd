\name{job}
\alias{job}
\alias{collect_job}
\alias{cancel_job}
\alias{delete_job}
\alias{list_jobs}
\title{Analyses That a Server Keeps}
\description{
\code{analyze(..., server = , detach = TRUE)} submits a job, which outlives this R process. \code{job} finds one again by
its id. \code{collect_job} waits for its result, through any restart of the server; an interrupt leaves the job running.
\code{cancel_job} stops it and deletes its rows, and \code{delete_job} deletes its result too.
}
\usage{
job(id, server, token = NULL, token_file = NULL, tls = NULL, tls_trust = NULL,
  tls_certificate = NULL, tls_key = NULL, tls_server_name = NULL)
collect_job(job, quiet = FALSE)
cancel_job(job)
delete_job(job)
list_jobs(server, ...)
}
\arguments{
  \item{id}{The job's id.}
  \item{server, token, token_file, tls, tls_trust, tls_certificate, tls_key, tls_server_name}{As in
    \code{\link{analyze}}. A job holds a \code{token} that it was given, so do not save it where others can read it.}
  \item{job}{What \code{job} or \code{analyze} gave.}
  \item{quiet}{Show no progress.}
  \item{...}{The token and TLS arguments of \code{job}.}
}
\value{
\code{collect_job} gives a \code{\link{limen_fit}}, and \code{list_jobs} a data frame of your jobs, newest first.
}
\examples{
earlier <- job("0b0e7d52-5d0c-4c59-a1a5-5d1b6f0f4a11", "localhost:50051")
earlier
if (nzchar(Sys.getenv("LIMEN_EXAMPLE_SERVER"))) {
  list_jobs(Sys.getenv("LIMEN_EXAMPLE_SERVER"))
}
}
