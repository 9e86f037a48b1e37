# Runs the engine, a Java process, for one command. The request goes down a pipe that is then kept open: the engine
# stops when it closes, as it does on an interrupt, an error, or the end of R.

needs_java <- "Limen needs Java 17 or later; put it on PATH or set JAVA_HOME"

fail <- function(message, reason, column = "", row = "") {
  stop(structure(
    class = c("limen_error", "error", "condition"),
    list(message = message, call = NULL, reason = reason,
         column = if (nzchar(column)) column else NA_character_, row = as.integer(row))
  ))
}

find_java <- function() {
  home <- Sys.getenv("JAVA_HOME")
  found <- Sys.which(c(if (nzchar(home)) file.path(home, "bin", "java"), "java"))
  if (!any(nzchar(found))) {
    fail(needs_java, "NO_JAVA")
  }
  found[nzchar(found)][[1]]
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
    "org.limen.cli.PipedEngine >", shQuote(files[["output"]]), "2>", shQuote(files[["events"]]),
    if (unix) ";" else "&", "echo ended >", shQuote(files[["ended"]])
  )
}

read_text <- function(file) {
  if (file.exists(file)) readLines(file, encoding = "UTF-8", warn = FALSE) else character()
}

# Each of one kind's events, without that word.
events_of <- function(lines, kind) {
  lapply(strsplit(lines[startsWith(lines, paste0(kind, "\t"))], "\t", fixed = TRUE), function(parts) parts[-1])
}

follow_progress <- function(files, quiet) {
  bar <- if (!quiet && (interactive() || isatty(stderr()))) utils::txtProgressBar(style = 3, file = stderr())
  on.exit(if (!is.null(bar)) close(bar))
  while (!file.exists(files[["ended"]])) {
    Sys.sleep(0.03)
    reached <- if (!is.null(bar)) utils::tail(events_of(read_text(files[["events"]]), "progress"), 1)
    if (length(reached) > 0 && length(reached[[1]]) == 2) {
      utils::setTxtProgressBar(bar, as.numeric(reached[[1]][1]))
    }
  }
}

# Returns what the command printed, and its notices.
run_engine <- function(words, table = NULL, token = NULL, quiet = TRUE) {
  request <- wire_request(words, table, c(token, Sys.getenv("LIMEN_TOKEN"))[1])
  folder <- private_folder()
  on.exit(unlink(folder, recursive = TRUE))
  files <- vapply(c("output", "events", "ended"), function(name) file.path(folder, name), "")
  input <- pipe(engine_command(files), "wb")
  on.exit(try(suppressWarnings(close(input)), silent = TRUE), add = TRUE, after = FALSE)
  # If Java cannot start, the pipe breaks, and what Java said is the better message.
  try(suppressWarnings({
    writeBin(request, input)
    flush(input)
  }), silent = TRUE)
  follow_progress(files, quiet)
  lines <- read_text(files[["events"]])
  for (error in events_of(lines, "error")) {
    fail(as_arguments(error[4]), error[1], error[2], error[3])
  }
  if (!"done" %in% lines) {
    said <- paste(utils::head(lines[!startsWith(lines, "progress\t")], 3), collapse = " ")
    fail(paste0("The engine stopped. ", needs_java, ". Java said: ", said), "ENGINE_STOPPED")
  }
  notices <- events_of(lines, "notice")
  list(
    output = read_text(files[["output"]]),
    notices = data.frame(code = vapply(notices, `[`, "", 1), message = as_arguments(vapply(notices, `[`, "", 2)))
  )
}
