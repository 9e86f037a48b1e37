# Runs the engine, a Java process, for one command. The request goes down a pipe that is then kept open: the engine
# stops when it closes, as it does on an interrupt, an error, or the end of R.

needs_java <- "Limen needs Java 17 or later; put it on PATH or set JAVA_HOME"

fail <- function(message, reason, column = NA_character_, row = NA_integer_, option = NA_character_) {
  stop(structure(
    class = c("limen_error", "error", "condition"),
    list(message = message, call = NULL, reason = reason, column = column, row = row, option = option)
  ))
}

# NA if there is none.
java_path <- function() {
  home <- Sys.getenv("JAVA_HOME")
  found <- Sys.which(c(if (nzchar(home)) file.path(home, "bin", "java"), "java"))
  unname(found[nzchar(found)][1])
}

find_java <- function() {
  if (is.na(java_path())) {
    fail(paste0(needs_java, ", or give a gateway's address as `server`"), "NO_JAVA")
  }
  java_path()
}

private_folder <- function() {
  folder <- tempfile("limen-", tempdir(check = TRUE))
  dir.create(folder, mode = "0700")
  folder
}

engine_command <- function(files) {
  unix <- .Platform$OS.type == "unix"
  own <- scan(text = Sys.getenv("JAVA_OPTS"), what = "", quiet = TRUE)
  jar <- system.file("java", "limen-cli.jar", package = "limen", mustWork = TRUE)
  paste(
    # In the C locale Java would garble file names that are not ASCII.
    if (unix && !l10n_info()[["UTF-8"]]) "LC_ALL=C.UTF-8",
    shQuote(find_java()),
    "-XX:+UseParallelGC -XX:MaxRAMPercentage=60 -XX:MaxNewSize=256m -XX:-UsePerfData",
    "-Xlog:disable -XX:+DisplayVMOutputToStderr",
    paste(shQuote(c(own, "-cp", jar)), collapse = " "),
    "org.limen.cli.PipedEngine >", shQuote(files[["events"]]), "2>", shQuote(files[["log"]]),
    if (unix) ";" else "&", "echo ended >", shQuote(files[["ended"]])
  )
}

read_text <- function(file) {
  if (file.exists(file)) readLines(file, encoding = "UTF-8", warn = FALSE) else character()
}

bytes_after <- function(file, start) {
  if (!isTRUE(file.size(file) > start)) {
    return(raw())
  }
  connection <- file(file, "rb")
  on.exit(close(connection))
  seek(connection, start)
  readBin(connection, raw(), file.size(file) - start)
}

# Gives the engine a request, and `hear` the bytes of its events as they come. Returns the failure if they stop short.
ask_engine <- function(request, hear) {
  folder <- private_folder()
  on.exit(unlink(folder, recursive = TRUE))
  files <- vapply(c("events", "log", "ended"), function(name) file.path(folder, name), "")
  input <- pipe(engine_command(files), "wb")
  on.exit(try(suppressWarnings(close(input)), silent = TRUE), add = TRUE, after = FALSE)
  # If Java cannot start, the pipe breaks, and what Java said is the better message.
  try(suppressWarnings({
    writeBin(c(varints(length(request)), request), input)
    flush(input)
  }), silent = TRUE)
  start <- 0
  repeat {
    ended <- file.exists(files[["ended"]])
    arrived <- bytes_after(files[["events"]], start)
    start <- start + length(arrived)
    hear(arrived)
    if (ended) {
      said <- paste(utils::head(read_text(files[["log"]]), 3), collapse = " ")
      return(list(paste0("The engine stopped. ", needs_java, ". Java said: ", said), "ENGINE_STOPPED"))
    }
    Sys.sleep(0.03)
  }
}
