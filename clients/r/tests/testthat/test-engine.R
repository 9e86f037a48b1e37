# The processes whose command line holds a text.
running <- function(text) {
  holds <- function(file) {
    bytes <- tryCatch(suppressWarnings(readBin(file, raw(), 1e4)), error = function(e) raw())
    grepl(text, rawToChar(bytes[bytes != 0]), fixed = TRUE)
  }
  any(vapply(Sys.glob("/proc/[0-9]*/cmdline"), holds, logical(1)))
}

engine <- function() asNamespace("limen")$warm$engine

test_that("an interrupt stops the work and keeps the engine, which ends when R is killed", {
  need(dir.exists("/proc/self"), "Linux")
  id <- tempfile()
  again <- tempfile()
  script <- tempfile()
  writeLines(c(
    sprintf("Sys.setenv(JAVA_OPTS = '-Dmark=%s')", basename(id)),
    "trial <- data.frame(a = rnorm(3e4), w = rnorm(3e4), y = rbinom(3e4, 1, 0.3))",
    "engine <- function() {limen::analyze(trial[1:300, ], 'a', 'y', learner = 'glm'); limen:::warm$engine$id}",
    sprintf("writeLines(as.character(c(Sys.getpid(), engine())), '%s')", id),
    "tryCatch(limen::analyze(trial, 'a', 'y', 'w', folds = 20, repeats = 50), interrupt = function(e) NULL)",
    sprintf("writeLines(as.character(engine()), '%s')", again),
    "Sys.sleep(60)"
  ), script)
  system2(file.path(R.home("bin"), "Rscript"), script, wait = FALSE, stdout = FALSE, stderr = FALSE)
  expect_true(eventually(function() isTRUE(file.size(id) > 0)))
  Sys.sleep(1)
  ids <- as.integer(readLines(id))
  on.exit(tools::pskill(ids[1]))
  tools::pskill(ids[1], tools::SIGINT)
  expect_true(eventually(function() isTRUE(file.size(again) > 0)))
  expect_equal(as.integer(readLines(again)), ids[2])
  ticks <- function() sum(as.numeric(scan(sprintf("/proc/%d/stat", ids[2]), "", quiet = TRUE)[14:15]))
  expect_true(eventually(function() ticks() + c(Sys.sleep(0.3), 0) >= ticks()))
  tools::pskill(ids[1], tools::SIGKILL)
  expect_true(eventually(function() !running(paste0("-Dmark=", basename(id)))))
})

test_that("forks share the engine and cannot end it, and one that has died is replaced", {
  need(.Platform$OS.type == "unix", "forks")
  trial <- made_trial()
  expected <- lapply(1:3, function(threshold) quick(trial, threshold)$results)
  first <- engine()$id
  forked <- parallel::mclapply(1:3, mc.cores = 3, function(threshold) {
    on.exit(limen::stop_engine())
    quick(trial, threshold)$results
  })
  expect_identical(forked, expected)
  expect_identical(quick(trial, 1)$results, expected[[1]])
  expect_identical(engine()$id, first)

  stranger <- socketConnection("127.0.0.1", engine()$port, open = "r+b", blocking = TRUE)
  writeBin(rev(engine()$ours), stranger)
  expect_length(readBin(stranger, raw(), 100), 0)
  close(stranger)

  tools::pskill(first, tools::SIGKILL)
  expect_identical(quick(trial, 1)$results, expected[[1]])
  expect_false(identical(engine()$id, first))
})

test_that("paths follow R's folder and not the engine's, and figures are drawn when they are asked for", {
  trial <- cbind(id = 1:600, made_trial())
  fit <- quick(trial)
  dir.create(folder <- tempfile())
  before <- setwd(folder)
  on.exit(setwd(before))
  utils::write.csv(trial[c("id", "y")], "cohort.csv", row.names = FALSE)
  utils::write.csv(trial[c("id", "titer")], "assays.csv", row.names = FALSE)
  expect_equal(quick("cohort.csv", join = "lab=assays.csv", id = "id", out = "here")$results, fit$results)
  expect_null(unclass(fit)$figures)
  expect_identical(fit$figures[["figure-1-risk.svg"]], paste(readLines("here/figure-1-risk.svg", warn = FALSE,
                                                                       encoding = "UTF-8"), collapse = "\n"))
})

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
