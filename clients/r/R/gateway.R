# Runs a command on a gateway, over HTTP. Its files are sent whole, and what it writes comes back to be written here.

# By address. A fit may be saved and shared, so it does not hold the token that its plots need.
gateway_tokens <- new.env()

# What a wait for a job outlasts, once the job has been found.
passing_reasons <- c("UNAVAILABLE", "PEER_UNAVAILABLE", "SERVER_BUSY", "SERVER_STOPPING", "STORE_UNAVAILABLE")

is_gateway <- function(server) {
  is.character(server) && isTRUE(grepl("^https?://", server))
}

run_on_gateway <- function(gateway, command, operand, options, tables, token, more, bar) {
  if (!requireNamespace("curl", quietly = TRUE)) {
    fail("A gateway is called through the package curl; run install.packages(\"curl\")", "NO_CURL")
  }
  if (!is.null(gateway[["token_file"]]) && is.null(token)) {
    lines <- trimws(rawToChar(read_bytes(gateway[["token_file"]])))
    token <- sub(".*\\s", "", trimws(sub("\n.*", "", lines)))
  }
  token <- trimws(c(token, Sys.getenv("LIMEN_TOKEN"))[1])
  places <- lapply(Filter(is.character, options[intersect(c("out", "details"), names(options))]), path.expand)
  lapply(places, require_writable)
  sent <- if (!startsWith(command, "jobs")) files_named(operand, options)
  held <- Filter(function(path) !dir.exists(path), list.files(as.character(places$out), full.names = TRUE))
  request <- wire_request(command, operand, as_plan(options), tables, NULL, c(
    more,
    unlist(lapply(sent, function(path) wire_file(11, path, read_bytes(path)))),
    unlist(lapply(held, function(path) wire_file(12, basename(path), read_bytes(path, 100))))
  ))
  route <- if (command == "analyze") "analysis" else "command"
  events <- until_done(function() events_from(function(hear) ask_gateway(gateway, route, token, request, hear), bar))
  gateway_tokens[[gateway$server]] <- token
  write_files(events, places)
  events
}

# A gateway does not wait for a job, so this does.
until_done <- function(ask) {
  pause <- 0.1
  outlasted <- "JOB_NOT_DONE"
  repeat {
    events <- tryCatch(ask(), limen_error = function(error) if (!error$reason %in% outlasted) stop(error))
    if (!is.null(events)) {
      return(events)
    }
    outlasted <- c("JOB_NOT_DONE", passing_reasons)
    Sys.sleep(pause <- min(5, 1.5 * pause))
  }
}

# As ask_engine().
ask_gateway <- function(gateway, route, token, request, hear) {
  url <- paste0(sub("/+$", "", gateway$server), "/v1/package/", route)
  if (startsWith(url, "http:") && any(lengths(gateway[startsWith(names(gateway), "tls")]) > 0) &&
        !isFALSE(gateway[["tls"]])) {
    fail("`server` must begin with https:// to use TLS", "CONFLICTING_OPTIONS", option = "server")
  }
  handle <- curl::new_handle(post = TRUE, postfieldsize_large = length(request), postfields = request,
                             followlocation = FALSE, low_speed_time = 0)
  pems <- list(cainfo = gateway$tls_trust, sslcert = gateway$tls_certificate, sslkey = gateway$tls_key)
  curl::handle_setopt(handle, .list = lapply(Filter(Negate(is.null), pems), path.expand))
  if (!is.null(gateway$tls_server_name)) {
    host <- sub("^https://(\\[[^]]*\\]|[^:/]*).*", "\\1", url)
    curl::handle_setopt(handle, connect_to = paste0("::", host, ":"))
    url <- paste0("https://", gateway$tls_server_name, substring(url, nchar("https://") + nchar(host) + 1))
  }
  curl::handle_setheaders(handle, .list = c(list("Content-Type" = "application/x-protobuf"),
                                            if (nzchar(token)) list(Authorization = paste("Bearer", token))))
  said <- raw()
  problem <- tryCatch({
    reply <- curl::curl_fetch_stream(url, handle = handle, function(bytes) {
      if (identical(curl::handle_data(handle)$type, "application/x-protobuf")) hear(bytes) else said <<- c(said, bytes)
    })
    paste("it answered with status", reply$status_code, rawToChar(utils::head(said[said >= 32 & said < 127], 300)))
  }, error = conditionMessage)
  list(paste0("The call to the gateway at ", gateway$server, " failed: ", problem), "UNAVAILABLE")
}

wire_file <- function(number, name, bytes) {
  wire_field(number, c(wire_texts(1, name), wire_field(2, bytes)))
}

read_bytes <- function(path, count = file.size(path)) {
  if (dir.exists(path) || file.access(path, 4) != 0) {
    fail(paste0("cannot open '", path, "'"), "UNREADABLE_FILE")
  }
  connection <- file(path, "rb", raw = TRUE)
  on.exit(close(connection))
  readBin(connection, raw(), count)
}

# The data, the joined files, the bridge and the plan; and each file that the plan names.
files_named <- function(operand, options) {
  without_name <- function(words, folder) {
    ifelse(file.exists(paste0(folder, words, recycle0 = TRUE)), words, sub("^[^=/\\\\]+=", "", words))
  }
  plan <- absolute(as.character(options[["plan"]]))
  planned <- unlist(lapply(plan, function(path) {
    text <- rawToChar(read_bytes(path))
    # Only the lines of the keys that name files, so that no other file leaves this machine.
    lines <- regmatches(text, gregexpr("\\b(file|join|bridge)[\"']?\\s*[=:]\\s*(\\[[^]]*\\]|\"[^\"]*\"|'[^']*')", text,
                                       perl = TRUE))[[1]]
    values <- sub("^[^=:]*[=:]", "", lines)
    quoted <- unlist(regmatches(values, gregexpr("\"[^\"]*\"|'[^']*'", values)))
    folder <- paste0(dirname(path), "/")
    names <- without_name(gsub("\\\\", "\\", substring(quoted, 2, nchar(quoted) - 1), fixed = TRUE), folder)
    paths <- as.character(ifelse(grepl("^(/|[A-Za-z]:)", names), names, paste0(folder, names)))
    paths[file.exists(paths)]
  }))
  setdiff(c(operand, without_name(as.character(options$join), ""), options$bridge, plan, planned), c("", "-"))
}

require_writable <- function(path) {
  while (!file.exists(path) && dirname(path) != path) {
    path <- dirname(path)
  }
  if (file.access(path, 2) != 0) {
    fail(paste0("'", path, "' cannot be written to"), "OUT_OF_RANGE", option = "out")
  }
}

# A gateway names only `out`, or a plain name within `out` or `details`.
write_files <- function(events, places) {
  path_of <- function(name) {
    place <- sub("/.*", "", name)
    if (!grepl("^[a-z]+(/[a-z][a-z0-9-]*\\.[a-z]+)?$", name) || !place %in% names(places)) {
      fail(paste0("the gateway sent a file that was not asked for: ", encodeString(name)), "MALFORMED_MESSAGE")
    }
    paste0(places[[place]], substring(name, nchar(place) + 1))
  }
  files <- files_of(events)
  for (name in names(files)[!startsWith(names(files), "result/")]) {
    path <- path_of(name)
    dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
    tryCatch(writeBin(files[[name]], path), condition = function(cause) fail(conditionMessage(cause), "NOT_WRITTEN"))
  }
  unlink(vapply(texts_field(events, event_numbers[["stale"]]), path_of, ""), expand = FALSE)
}
