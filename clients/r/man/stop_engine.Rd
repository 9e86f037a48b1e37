\name{stop_engine}
\alias{stop_engine}
\title{Free the Engine's Memory}
\description{
The engine is a Java process that starts on first use, stays warm for later calls, and ends when R does. This ends it
sooner. The next call starts another. In a fork, such as those of \code{parallel::mclapply}, it leaves the parent's
engine running.
}
\usage{
stop_engine()
}
\value{
\code{NULL}, invisibly.
}
\examples{
stop_engine()
}
