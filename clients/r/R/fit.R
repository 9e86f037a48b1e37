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

run_analysis <- function(data, options, token) {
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
  options$out <- if (is.null(options$out) && !detach) file.path(scratch, "out") else options$out
  options$details <- if (isTRUE(options$details)) scratch else if (!isFALSE(options$details)) options$details
  answer <- run_engine(
    "analyze", source, options,
    Map(as_table, frames, views, coded),
    token,
    isTRUE(options$quiet)
  )
  issue_notices(answer$notices)
  if (detach) {
    return(do.call(job, c(list(answer$output, token = token), options[server_options])))
  }
  read_fit(options$out, options$details, answer)
}

issue_notices <- function(notices) {
  for (k in seq_len(nrow(notices))) {
    warning(warningCondition(notices$message[k], code = notices$code[k], column = notices$column[k],
                             row = notices$row[k], options = strsplit(notices$options[k], ";")[[1]],
                             class = "limen_warning"))
  }
}

read_fit <- function(folder, details, answer) {
  tables <- function(place, names) sapply(names, read_table, folder = place, simplify = FALSE)
  whole <- function(name) paste(read_text(file.path(folder, name)), collapse = "\n")
  structure(class = "limen_fit", c(
    tables(folder, result_tables),
    list(
      notices = answer$notices,
      methods = whole("methods.txt"),
      figures = vapply(list.files(folder, "^figure-.*\\.svg$"), whole, ""),
      details = if (!is.null(details)) tables(details, c("folds", "weights", "nuisances", "influence", "covariance")),
      json = whole("result.json"),
      printed = answer$output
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
  table <- utils::read.csv(file, colClasses = "character", na.strings = NULL, check.names = FALSE, encoding = "UTF-8")
  table[] <- Map(as_column, table, names(table))
  table
}

print.limen_fit <- function(x, ...) {
  writeLines(x$printed)
  invisible(x)
}

as.data.frame.limen_fit <- function(x, ...) {
  x$results
}

html_of_fit <- function(obj, ...) {
  figure <- obj$figures[intersect(c("figure-overview.svg", "figure-1-risk.svg"), names(obj$figures))]
  text <- gsub("<", "&lt;", gsub("&", "&amp;", paste(obj$printed, collapse = "\n"), fixed = TRUE), fixed = TRUE)
  paste0("<div>", utils::head(figure, 1), "<pre>", text, "</pre></div>")
}

knit_fit <- function(x, ...) {
  knitr <- asNamespace("knitr")
  if (knitr$is_html_output()) {
    return(knitr$asis_output(knitr$raw_html(html_of_fit(x))))
  }
  plot(x)
  print(x)
}

save_report <- function(fit, path, label = NULL, x_limits = NULL, y_limits = NULL, assay_limits = NULL,
                        figure_size = NULL) {
  stopifnot(inherits(fit, "limen_fit"), is.character(path), length(path) == 1)
  scratch <- private_folder()
  on.exit(unlink(scratch, recursive = TRUE))
  saved <- file.path(scratch, "result.json")
  writeLines(fit$json, saved, useBytes = TRUE)
  alone <- grepl("\\.html?$", path, ignore.case = TRUE)
  style <- list(label = label, x_limits = x_limits, y_limits = y_limits, assay_limits = assay_limits,
                figure_size = figure_size, out = if (alone) scratch else path)
  run_engine("report", saved, style)
  if (alone && !file.copy(file.path(scratch, "report.html"), path, overwrite = TRUE)) {
    fail(paste("could not write", path), "NOT_WRITTEN")
  }
  invisible(if (alone) path else file.path(path, "report.html"))
}
