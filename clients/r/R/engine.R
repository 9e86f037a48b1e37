# Runs the engine, a Java process, for one command. The request goes down a pipe that is then kept open: the engine
# stops when it closes, as it does on an interrupt, an error, or the end of R.

needs_java <- "Limen needs Java 17 or later; put it on PATH or set JAVA_HOME"

fail <- function(message, reason, column = NA_character_, row = NA_integer_, option = NA_character_) {
  stop(structure(
    class = c("limen_error", "error", "condition"),
    list(message = message, call = NULL, reason = reason, column = column, row = row, option = option)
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
    "org.limen.cli.PipedEngine >", shQuote(files[["events"]]), "2>", shQuote(files[["log"]]),
    if (unix) ";" else "&", "echo ended >", shQuote(files[["ended"]])
  )
}

read_text <- function(file) {
  if (file.exists(file)) readLines(file, encoding = "UTF-8", warn = FALSE) else character()
}

# The fields of a RunResponse.
event_numbers <- c(progress = "1", notice = "2", output = "3", failure = "4", done = "5", warning = "6", digest = "7",
                   plot = "8")

events_of <- function(events, kind) {
  unname(events[names(events) == event_numbers[[kind]]])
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

# Shows the progress until the engine ends, and returns its other events.
follow_events <- function(files, quiet) {
  bar <- if (!quiet && (interactive() || isatty(stderr()))) utils::txtProgressBar(style = 3, file = stderr())
  on.exit(if (!is.null(bar)) close(bar))
  events <- list()
  start <- 0
  repeat {
    ended <- file.exists(files[["ended"]])
    arrived <- read_messages(bytes_after(files[["events"]], start))
    start <- start + arrived$size
    fresh <- unlist(arrived$messages, recursive = FALSE)
    events <- c(events, fresh[names(fresh) != event_numbers[["progress"]]])
    for (reached in if (!is.null(bar)) utils::tail(events_of(fresh, "progress"), 1)) {
      utils::setTxtProgressBar(bar, number_field(read_fields(reached), 2))
    }
    if (ended) {
      return(events)
    }
    Sys.sleep(0.03)
  }
}

as_notices <- function(messages) {
  notices <- lapply(messages, read_fields)
  texts <- function(number) vapply(notices, text_field, "", number, ";")
  data.frame(code = texts(1), message = texts(2), options = gsub("`", "", replace(texts(3), is.na(texts(3)), "")),
             column = texts(4), row = vapply(notices, count_field, 0L, 5))
}

issue_warnings <- function(notices) {
  for (k in seq_len(nrow(notices))) {
    warning(warningCondition(notices$message[k], code = notices$code[k], column = notices$column[k],
                             row = notices$row[k], options = strsplit(notices$options[k], ";")[[1]],
                             class = "limen_warning"))
  }
}

# Issues the command's warnings, and returns the lines that it printed, its notices and its other events.
# `more` is further fields of the request.
run_engine <- function(command, operand, options, tables = NULL, token = NULL, quiet = TRUE, more = NULL) {
  request <- wire_request(command, operand, as_plan(options), tables, c(token, Sys.getenv("LIMEN_TOKEN"))[1], more)
  folder <- private_folder()
  on.exit(unlink(folder, recursive = TRUE))
  files <- vapply(c("events", "log", "ended"), function(name) file.path(folder, name), "")
  input <- pipe(engine_command(files), "wb")
  on.exit(try(suppressWarnings(close(input)), silent = TRUE), add = TRUE, after = FALSE)
  # If Java cannot start, the pipe breaks, and what Java said is the better message.
  try(suppressWarnings({
    writeBin(request, input)
    flush(input)
  }), silent = TRUE)
  events <- follow_events(files, quiet)
  for (failure in lapply(events_of(events, "failure"), read_fields)) {
    fail(text_field(failure, 2), text_field(failure, 1), text_field(failure, 4), count_field(failure, 5),
         text_field(failure, 3))
  }
  if (length(events_of(events, "done")) == 0) {
    said <- paste(utils::head(read_text(files[["log"]]), 3), collapse = " ")
    fail(paste0("The engine stopped. ", needs_java, ". Java said: ", said), "ENGINE_STOPPED")
  }
  issue_warnings(as_notices(events_of(events, "warning")))
  output <- text_field(events, event_numbers[["output"]])
  list(
    output = if (is.na(output)) character() else strsplit(output, "\r?\n")[[1]],
    notices = as_notices(events_of(events, "notice")),
    events = events
  )
}

# Runs a command on a fit's result.
run_on_fit <- function(command, fit, options = list(), more = NULL) {
  scratch <- private_folder()
  on.exit(unlink(scratch, recursive = TRUE))
  saved <- file.path(scratch, "result.json")
  writeLines(fit$json, saved, useBytes = TRUE)
  run_engine(command, saved, options, more = more)
}
