# An analysis's answer.

text_columns <- c(
  "group", "marker", "estimator", "contrast", "baseline", "nuisance", "status", "ratio_status", "all_statuses",
  "arm", "people", "statistic", "covariate", "level", "term", "quantity", "effect", "reason"
)

as_source <- function(data) {
  if (is.data.frame(data)) {
    "-"
  } else if (is.character(data) && length(data) == 1) {
    normalizePath(data, mustWork = FALSE)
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
    options$bridge <- path.expand(options$bridge)
  }
  views <- lapply(names(frames), seen_from, options)
  options["horizon"] <- list(horizon_of(frames, views, options))
  coded <- Map(filtered_by_code, frames, views)
  labelled <- Map(function(view, names) options$covariates[view$covariates %in% names], views, coded)
  options["categorical"] <- list(c(options$categorical, unlist(labelled)))
  scratch <- private_folder()
  on.exit(unlink(scratch, recursive = TRUE))
  detach <- isTRUE(options$detach)
  if (length(options$export) > 0 && is.null(options$out)) {
    fail("`export` needs `out`, the folder to write to", "MISSING_FIELD", option = "export")
  }
  options$out <- if (is.null(options$out) && !detach) file.path(scratch, "out") else options$out
  options$details <- if (isTRUE(options$details)) scratch else if (!isFALSE(options$details)) options$details
  answer <- run_engine(
    "analyze", source, options,
    Map(as_table, frames, views, coded),
    token,
    isTRUE(options$quiet),
    c(wire_texts(8, repeating), unlist(Map(wire_factors, frames, views, list(options)), use.names = FALSE))
  )
  if (detach) {
    return(do.call(job, c(list(answer$output, token = token), options[server_options])))
  }
  read_fit(options$out, options$details, answer)
}

read_fit <- function(folder, details, answer) {
  tables <- function(place, names) sapply(names, read_table, folder = place, simplify = FALSE)
  whole <- function(name) paste(read_text(file.path(folder, name)), collapse = "\n")
  digest <- messages_field(answer$events, event_numbers[["digest"]])[[1]]
  structure(class = "limen_fit", gateway = answer$gateway, c(
    tables(folder, result_tables),
    list(
      notices = answer$notices,
      methods = whole("methods.txt"),
      figures = vapply(list.files(folder, "^figure-.*\\.svg$"), whole, ""),
      details = if (!is.null(details)) tables(details, c("folds", "weights", "nuisances", "influence", "covariance")),
      json = whole("result.json"),
      printed = answer$output,
      digest = list(text = texts_field(digest, 1), rows = count_field(digest, 2), level = number_field(digest, 4),
                    reference_rows = max(0L, count_field(digest, 3), na.rm = TRUE), sign = text_field(digest, 5))
    )
  ))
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

# Empty if the analysis has no such table.
read_table <- function(name, folder) {
  file <- file.path(folder, paste0(gsub("_", "-", name), ".csv"))
  if (!file.exists(file)) {
    return(data.frame())
  }
  typed_table(file)
}

typed_table <- function(...) {
  table <- utils::read.csv(..., colClasses = "character", na.strings = NULL, check.names = FALSE, encoding = "UTF-8")
  table[] <- Map(as_column, table, names(table))
  table
}
