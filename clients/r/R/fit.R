# An analysis's answer.

text_columns <- c(
  "group", "marker", "estimator", "contrast", "baseline", "nuisance", "status", "ratio_status", "all_statuses",
  "arm", "people", "statistic", "covariate", "level", "term", "quantity", "effect", "reason"
)

as_source <- function(data) {
  if (is.data.frame(data)) {
    "-"
  } else if (is.character(data) && length(data) == 1) {
    absolute(normalizePath(data, mustWork = FALSE))
  } else if (!is.null(data)) {
    fail("`data` must be a data frame, or the name of a file", "WRONG_TYPE")
  }
}

# `repeating` is the call for the report to show.
run_analysis <- function(data, options, token, repeating) {
  source <- as_source(data)
  joins <- as_joins(options$join)
  options["join"] <- list(joins$words)
  frames <- c(if (is.data.frame(data)) structure(list(data), names = ""), joins$frames)
  if (is.data.frame(options$bridge)) {
    frames[["(bridge)"]] <- options$bridge
    options$bridge <- "-"
  } else if (is.character(options$bridge)) {
    options$bridge <- absolute(options$bridge)
  }
  views <- lapply(names(frames), seen_from, options)
  options["horizon"] <- list(horizon_of(frames, views, options))
  coded <- Map(filtered_by_code, frames, views)
  labelled <- Map(function(view, names) options$covariates[view$covariates %in% names], views, coded)
  options["categorical"] <- list(c(options$categorical, unlist(labelled)))
  scratch <- private_folder()
  on.exit(unlink(scratch, recursive = TRUE))
  detach <- isTRUE(options$detach)
  options$details <- if (isTRUE(options$details)) scratch else if (!isFALSE(options$details)) options$details
  answer <- run_engine(
    "analyze", source, options,
    Map(as_table, frames, views, coded),
    token,
    isTRUE(options$quiet),
    c(wire_texts(8, repeating), wire_count(13, 1),
      unlist(Map(wire_factors, frames, views, list(options)), use.names = FALSE))
  )
  if (detach) {
    return(do.call(job, c(list(answer$output, token = token), options[server_options])))
  }
  read_fit(answer, options$details)
}

# The text of the result's files that came with an answer, by name.
texts_of <- function(answer) {
  files <- files_of(answer$events)
  files <- files[startsWith(names(files), "result/")]
  texts <- sub("\n$", "", vapply(files, rawToChar, ""), useBytes = TRUE)
  Encoding(texts) <- "UTF-8"
  stats::setNames(texts, basename(names(files)))
}

read_fit <- function(answer, details = NULL) {
  texts <- texts_of(answer)
  table <- function(name) {
    text <- texts[paste0(gsub("_", "-", name), ".csv")]
    if (is.na(text)) data.frame() else typed_table(text = text)
  }
  detail <- function(name) typed_table(file.path(details, paste0(name, ".csv")))
  behind <- c("folds", "weights", "nuisances", "influence", "covariance")
  digest <- messages_field(answer$events, event_numbers[["digest"]])[[1]]
  structure(class = "limen_fit", gateway = answer$gateway, c(
    sapply(result_tables, table, simplify = FALSE),
    list(
      notices = answer$notices,
      methods = texts[["methods.txt"]],
      figures = NULL,
      details = if (!is.null(details)) sapply(behind, detail, simplify = FALSE),
      json = texts[["result.json"]],
      printed = answer$output,
      digest = list(text = texts_field(digest, 1), rows = count_field(digest, 2), level = number_field(digest, 4),
                    reference_rows = max(0L, count_field(digest, 3), na.rm = TRUE), sign = text_field(digest, 5))
    )
  ))
}

# The figures are drawn when they are asked for. A fit that an earlier release saved holds its own.
`[[.limen_fit` <- function(x, i, ..., exact = TRUE) {
  held <- .subset2(x, i, exact = exact)
  name <- if (is.character(i)) names(x)[(if (isTRUE(exact)) match else pmatch)(i, names(x))] else names(x)[i]
  if (!is.null(held) || !identical(name, "figures")) {
    return(held)
  }
  figures <- texts_of(run_on_fit("figures", x))
  figures[order(names(figures))]
}

`$.limen_fit` <- function(x, name) {
  x[[name, exact = FALSE]]
}

as_column <- function(cells, name) {
  if (name %in% c("interpolated", "bin", "tie") || endsWith(name, "_open")) {
    return(as.logical(cells))
  }
  numbers <- suppressWarnings(as.numeric(cells))
  if (!name %in% text_columns && !any(is.na(numbers) & nzchar(cells))) {
    return(numbers)
  }
  # The apostrophe only keeps a spreadsheet from running the text.
  sub("^'(?=\\s*[-=+@])", "", cells, perl = TRUE)
}

typed_table <- function(...) {
  table <- utils::read.csv(..., colClasses = "character", na.strings = NULL, check.names = FALSE, encoding = "UTF-8")
  table[] <- Map(as_column, table, names(table))
  table
}
