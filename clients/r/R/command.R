# Runs one command, on the engine or on a gateway, and reads its events.

# The fields of a RunResponse.
event_numbers <- c(progress = "1", notice = "2", output = "3", failure = "4", done = "5", warning = "6", digest = "7",
                   plot = "8", file = "9", stale = "10")

events_of <- function(events, kind) {
  unname(events[names(events) == event_numbers[[kind]]])
}

# Returns the events other than progress, or raises the failure among them. `ask` is as ask_engine().
events_from <- function(ask, bar) {
  events <- list()
  pending <- raw()
  cut_short <- ask(function(bytes) {
    pending <<- c(pending, bytes)
    arrived <- read_messages(pending)
    pending <<- utils::tail(pending, length(pending) - arrived$size)
    fresh <- unlist(arrived$messages, recursive = FALSE)
    events <<- c(events, fresh[names(fresh) != event_numbers[["progress"]]])
    for (reached in if (!is.null(bar)) utils::tail(events_of(fresh, "progress"), 1)) {
      utils::setTxtProgressBar(bar, number_field(read_fields(reached), 2))
    }
  })
  for (failure in lapply(events_of(events, "failure"), read_fields)) {
    fail(text_field(failure, 2), text_field(failure, 1), text_field(failure, 4), count_field(failure, 5),
         text_field(failure, 3))
  }
  if (length(events_of(events, "done")) == 0) {
    do.call(fail, cut_short)
  }
  events
}

# The files among some events, as bytes by name.
files_of <- function(events) {
  pieces <- lapply(events_of(events, "file"), read_fields)
  names <- vapply(pieces, text_field, "", 1)
  contents <- split(lapply(pieces, function(piece) piece[["2"]]), cumsum(!is.na(names)))
  stats::setNames(lapply(contents, function(parts) c(raw(), unlist(parts))), as.character(names[!is.na(names)]))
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
  bar <- if (!quiet && (interactive() || isatty(stderr()))) utils::txtProgressBar(style = 3, file = stderr())
  on.exit(if (!is.null(bar)) close(bar))
  gateway <- if (is_gateway(options[["server"]])) options[intersect(server_options, names(options))]
  events <- if (is.null(gateway)) {
    request <- wire_request(command, operand, as_plan(options), tables, c(token, Sys.getenv("LIMEN_TOKEN"))[1], more)
    events_from(function(hear) ask_engine(request, hear), bar)
  } else {
    run_on_gateway(gateway, command, operand, options[!names(options) %in% server_options], tables, token, more, bar)
  }
  issue_warnings(as_notices(events_of(events, "warning")))
  output <- text_field(events, event_numbers[["output"]])
  list(
    output = if (is.na(output)) character() else strsplit(output, "\r?\n")[[1]],
    notices = as_notices(events_of(events, "notice")),
    events = events,
    gateway = gateway
  )
}

# Runs a command on a fit's result. A fit from elsewhere calls its gateway only if there is no Java to use.
run_on_fit <- function(command, fit, options = list(), more = NULL) {
  scratch <- private_folder()
  on.exit(unlink(scratch, recursive = TRUE))
  saved <- file.path(scratch, "result.json")
  writeLines(fit$json, saved, useBytes = TRUE)
  gateway <- attr(fit, "gateway")
  token <- if (!is.null(gateway)) gateway_tokens[[gateway$server]]
  run_engine(command, saved, c(options, if (!is.null(token) || is.na(java_path())) gateway), token = token, more = more)
}
