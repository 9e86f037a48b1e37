# Analyses that a server keeps.

server_options <- c("server", "token_file", "tls", "tls_trust", "tls_certificate", "tls_key", "tls_server_name")

job <- function(id, server, token = NULL, token_file = NULL, tls = NULL, tls_trust = NULL, tls_certificate = NULL,
                tls_key = NULL, tls_server_name = NULL) {
  force(server)
  structure(class = "limen_job", list(id = id, token = token, connection = mget(server_options, environment())))
}

ask_jobs <- function(job, verb, options = NULL, quiet = TRUE) {
  stopifnot(inherits(job, "limen_job"))
  run_engine(paste("jobs", verb), job$id, c(job$connection, options), token = job$token, quiet = quiet,
             more = wire_count(13, 1))
}

collect_job <- function(job, quiet = FALSE) {
  read_fit(ask_jobs(job, "wait", quiet = quiet))
}

cancel_job <- function(job) {
  ask_jobs(job, "cancel")
  invisible(job)
}

delete_job <- function(job) {
  ask_jobs(job, "delete")
  invisible(NULL)
}

list_jobs <- function(server, ...) {
  listed <- ask_jobs(job(NULL, server, ...), "list", list(format = "csv"))$output
  jobs <- utils::read.csv(text = listed, colClasses = "character", na.strings = NULL)
  jobs[c("percent", "attempts")] <- lapply(jobs[c("percent", "attempts")], as.integer)
  jobs[c("created", "expires")] <- lapply(jobs[c("created", "expires")], as.POSIXct, tz = "UTC", format = "%FT%TZ")
  jobs
}

print.limen_job <- function(x, ...) {
  cat("Limen job ", x$id, " on ", x$connection$server, "\n", sep = "")
  invisible(x)
}
