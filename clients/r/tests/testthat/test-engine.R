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

test_that("a server, and a gateway with no Java here, give the same numbers, at once or as a job", {
  log <- tempfile()
  token <- "a-token-for-these-tests"
  start <- paste0("LIMEN_TOKEN=", token, " ", shQuote(file.path(root, "limen")), " serve --port=0 --http-port=0",
                  " --job-store=", tempfile(), " >", log, " 2>&1")
  id <- as.integer(system(paste(start, "& echo $!"), intern = TRUE))
  on.exit(tools::pskill(id))
  address <- function(which = 2) {
    lines <- if (file.exists(log)) readLines(log, warn = FALSE) else ""
    regmatches(lines, regexpr("127\\.0\\.0\\.1:[0-9]+", lines))[which]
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

  need(requireNamespace("curl", quietly = TRUE), "the package curl")
  here <- quick(trial, details = TRUE)
  covariance <- vcov(here)
  plan <- file.path(root, "examples", "adam-trial.toml")
  planned <- suppressWarnings(limen::analyze(plan = plan, learner = "glm", folds = 1))
  path <- Sys.getenv(c("PATH", "JAVA_HOME"))
  on.exit(do.call(Sys.setenv, as.list(path)), add = TRUE)
  Sys.setenv(PATH = "", JAVA_HOME = "")
  gateway <- paste0("http://", address(1))
  there <- quick(trial, server = gateway, token = token, details = TRUE)
  expect_identical(there[c("results", "details", "digest")], here[c("results", "details", "digest")])
  expect_identical(vcov(there), covariance)
  expect_length(grepRaw(token, serialize(there, NULL)), 0)
  expect_match(paste(readLines(limen::save_report(there, tempfile(fileext = ".html"))), collapse = ""), "Provenance")
  out <- tempfile()
  dir.create(out)
  writeLines("earlier", file.path(out, "bins.csv"))
  sent <- suppressWarnings(limen::analyze(plan = plan, learner = "glm", folds = 1, server = gateway, token = token,
                                          out = out))
  expect_identical(sent$results, planned$results)
  expect_equal(file.exists(file.path(out, c("report.html", "bins.csv"))), c(TRUE, FALSE))
  job <- quick(trial, server = gateway, token = token, detach = TRUE)
  expect_identical(limen::collect_job(job)$results, here$results)
  expect_equal(limen::list_jobs(gateway, token = token)$id, job$id)
  expect_equal(tryCatch(quick(trial, server = gateway), limen_error = function(e) e$reason), "UNAUTHENTICATED")
  expect_error(quick(trial, server = paste0(gateway, "/elsewhere")), "status 404", class = "limen_error")
})
