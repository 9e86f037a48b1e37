# The processes whose command line holds a text.
running <- function(text) {
  holds <- function(file) {
    bytes <- tryCatch(suppressWarnings(readBin(file, raw(), 1e4)), error = function(e) raw())
    grepl(text, rawToChar(bytes[bytes != 0]), fixed = TRUE)
  }
  any(vapply(Sys.glob("/proc/[0-9]*/cmdline"), holds, logical(1)))
}

for (signal in c("SIGINT", "SIGKILL")) {
  test_that(paste("the engine ends when R gets", signal), {
    need(dir.exists("/proc/self"), "Linux")
    id <- tempfile()
    script <- tempfile()
    writeLines(c(
      sprintf("writeLines(as.character(Sys.getpid()), '%s')", id),
      sprintf("Sys.setenv(JAVA_OPTS = '-Dmark=%s')", basename(id)),
      "trial <- data.frame(a = rnorm(3e4), w = rnorm(3e4), y = rbinom(3e4, 1, 0.3))",
      "tryCatch(limen::analyze(trial, 'a', 'y', 'w', folds = 20, repeats = 50), interrupt = function(e) Sys.sleep(60))"
    ), script)
    system2(file.path(R.home("bin"), "Rscript"), script, wait = FALSE, stdout = FALSE, stderr = FALSE)
    mark <- paste0("-Dmark=", basename(id))
    expect_true(eventually(function() running(mark)))
    Sys.sleep(1)
    caller <- as.integer(readLines(id))
    tools::pskill(caller, getExportedValue("tools", signal))
    expect_true(eventually(function() !running(mark)))
    tools::pskill(caller)
  })
}

test_that("a server gives the same numbers, at once or as a job, and wants its token", {
  log <- tempfile()
  token <- "a-token-for-these-tests"
  start <- paste0("LIMEN_TOKEN=", token, " ", shQuote(file.path(root, "limen")), " serve --port=0 --job-store=",
                  tempfile(), " >", log, " 2>&1")
  id <- as.integer(system(paste(start, "& echo $!"), intern = TRUE))
  on.exit(tools::pskill(id))
  address <- function() {
    lines <- if (file.exists(log)) readLines(log, warn = FALSE) else ""
    regmatches(lines, regexpr("127\\.0\\.0\\.1:[0-9]+", lines))[1]
  }
  expect_true(eventually(function() !is.na(address())))
  trial <- made_trial()
  expect_identical(quick(trial, server = address(), token = token)$results, quick(trial)$results)
  expect_equal(tryCatch(quick(trial, server = address()), limen_error = function(e) e$reason), "UNAUTHENTICATED")

  job <- quick(trial, server = address(), token = token, detach = TRUE)
  expect_identical(limen::collect_job(limen::job(job$id, address(), token))$results, quick(trial)$results)
  listed <- limen::list_jobs(address(), token = token)
  expect_equal(listed[c("id", "state")], data.frame(id = job$id, state = "SUCCEEDED"))
  expect_equal(as.numeric(listed$expires - listed$created, units = "days"), 7, tolerance = 1e-3)
  limen::delete_job(job)
  expect_error(limen::cancel_job(job), "no job", class = "limen_error")
})
