# The engine: a Java process that starts on first use, stays warm, and ends when this R process does. Each call is a
# connection of its own, so a fork can share its parent's engine, and an interrupt stops only that call's work.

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

read_text <- function(file) {
  if (file.exists(file)) readLines(file, encoding = "UTF-8", warn = FALSE) else character()
}

warm <- new.env()

java_command <- function() {
  own <- scan(text = Sys.getenv("JAVA_OPTS"), what = "", quiet = TRUE)
  jar <- system.file("java", "limen-cli.jar", package = "limen", mustWork = TRUE)
  c(find_java(), "-XX:+UseParallelGC", "-XX:MaxRAMPercentage=60", "-XX:MaxNewSize=256m", "-XX:-UsePerfData",
    "-Xlog:disable", "-XX:+DisplayVMOutputToStderr", own, "-cp", jar, "org.limen.cli.SocketEngine")
}

stopped <- function(folder) {
  said <- paste(utils::head(read_text(file.path(folder, "log")), 3), collapse = " ")
  list(paste0("The engine stopped. ", needs_java, ". Java said: ", said), "ENGINE_STOPPED")
}

start_engine <- function(command) {
  folder <- private_folder()
  files <- stats::setNames(file.path(folder, c("greeting", "log", "ended")), c("greeting", "log", "ended"))
  line <- paste(c(shQuote(c(command, Sys.getpid(), files[["greeting"]])), ">", shQuote(files[["log"]]), "2>&1"),
                collapse = " ")
  if (.Platform$OS.type == "unix") {
    # In the C locale Java would garble file names that are not ASCII. A background job is deaf to Ctrl-C.
    system(paste("(", if (!l10n_info()[["UTF-8"]]) "LC_ALL=C.UTF-8", line, "; echo >", shQuote(files[["ended"]]),
                 ") </dev/null >/dev/null 2>&1 &"))
  } else {
    get("shell")(paste0("\"", line, " & echo ended > ", shQuote(files[["ended"]]), "\""), wait = FALSE)
  }
  while (!file.exists(files[["greeting"]])) {
    if (file.exists(files[["ended"]])) {
      do.call(fail, stopped(folder))
    }
    Sys.sleep(0.01)
  }
  said <- read_text(files[["greeting"]])
  list(command = command, owner = Sys.getpid(), folder = folder, port = as.integer(said[1]), id = as.integer(said[2]),
       ours = charToRaw(said[3]), theirs = charToRaw(said[4]))
}

# What has arrived, once anything has; nothing if the engine has hung up.
receive <- function(socket) {
  while (!socketSelect(list(socket), timeout = 0.1)) {
    # Lets R notice an interrupt.
    Sys.sleep(0)
  }
  readBin(socket, raw(), 2^20)
}

# NULL if the engine has gone, even if another program has taken its port.
connect <- function(engine) {
  if (is.null(engine) || file.exists(file.path(engine$folder, "ended"))) {
    return(NULL)
  }
  socket <- tryCatch(suppressWarnings(socketConnection("127.0.0.1", engine$port, open = "r+b", timeout = 86400)),
                     error = function(cause) NULL)
  if (is.null(socket)) {
    return(NULL)
  }
  greeted <- FALSE
  on.exit(if (!greeted) close(socket))
  writeBin(engine$ours, socket)
  greeted <- identical(receive(socket), engine$theirs)
  if (greeted) socket
}

stop_engine <- function() {
  engine <- warm$engine
  warm$engine <- NULL
  socket <- if (identical(engine$owner, Sys.getpid())) connect(engine)
  if (!is.null(socket)) {
    close(socket)
    tools::pskill(engine$id)
  }
  invisible(NULL)
}

.onUnload <- function(path) { # nolint: object_name_linter.
  stop_engine()
}

# Gives the engine a request, and `hear` the bytes of its events as they come. Returns the failure if they stop short.
ask_engine <- function(request, hear) {
  command <- java_command()
  socket <- if (identical(warm$engine$command, command)) connect(warm$engine)
  if (is.null(socket)) {
    stop_engine()
    warm$engine <- start_engine(command)
    socket <- connect(warm$engine)
  }
  if (!is.null(socket)) {
    on.exit(close(socket))
    # If the engine dies meanwhile, what Java said is the better message.
    try(suppressWarnings(writeBin(c(varints(length(request)), request), socket)), silent = TRUE)
    while (length(arrived <- receive(socket)) > 0) {
      hear(arrived)
    }
  }
  stopped(warm$engine$folder)
}
