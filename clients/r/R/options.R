# Turns arguments into the command's words.

path_options <- c("plan", "out", "details", "token_file", "tls_trust", "tls_certificate", "tls_key")
switch_options <- c("log10", "marker_is_log10", "common_population", "calibrate_weights", "quiet", "tls", "detach")
filter_options <- c("where", "reference")
by_column_options <- c(filter_options, "cut", "label", "missing", "lower_limit", "upper_limit", "assay_limits")

# Each flag is joined to its value, so that no value can pass for a flag.
as_words <- function(options) {
  options <- options[lengths(options) > 0]
  unlist(Map(function(name, value) paste0("--", gsub("_", "-", name), "=", option_words(name, value)),
             names(options), options), use.names = FALSE)
}

option_words <- function(name, value) {
  if (name %in% path_options) {
    return(path.expand(value))
  }
  if (name %in% switch_options) {
    return(tolower(as_text(value)))
  }
  if (name %in% by_column_options && !is.null(names(value))) {
    return(unlist(Map(for_column, name, names(value), as.list(value)), use.names = FALSE))
  }
  texts <- if (is.list(value)) unlist(lapply(value, as_text), use.names = FALSE) else as_text(value)
  if (name %in% filter_options || any(grepl("=", texts, fixed = TRUE))) texts else paste(texts, collapse = ",")
}

for_column <- function(name, column, values) {
  texts <- as_text(values)
  if (column == "") {
    option_words(name, values)
  } else if (name %in% filter_options && length(texts) != 1) {
    paste(column, "in", paste0("\"", gsub("\"", "\"\"", texts), "\"", collapse = ","))
  } else {
    paste0(column, "=", paste(texts, collapse = ","))
  }
}

# A number gets the fewest digits that read back as itself.
as_text <- function(values) {
  if (inherits(values, c("Date", "difftime"))) {
    values <- as.numeric(values)
  }
  if (inherits(values, "integer64")) {
    values <- as.character(values)
  }
  texts <- if (is.numeric(values)) sprintf("%.15g", values) else as.character(values)
  texts[is.na(values)] <- ""
  if (is.numeric(values)) {
    rounded <- which(as.numeric(texts) != values)
    texts[rounded] <- sprintf("%.17g", values[rounded])
  }
  texts
}

# Spells the command's flags as this package's arguments, and leaves quoted text alone.
as_arguments <- function(message) {
  message <- sub("; see 'limen analyze --help'", "", message, fixed = TRUE)
  found <- gregexpr("(?<!\\w)'[^']*'(*SKIP)(*FAIL)|(?<![\\w-])--[a-z][a-z0-9-]*", message, perl = TRUE)
  regmatches(message, found) <- lapply(regmatches(message, found), function(flags) {
    sprintf("`%s`", gsub("-", "_", substring(flags, 3)))
  })
  message
}

# The command would split these at a comma. With a time, it takes several events too.
refuse_commas <- function(options) {
  lists <- c("marker", "covariates", "categorical", "competing", "weights", "sampling_strata", "phase_two_covariates",
             "blank_is_no", if (!is.null(options[["time"]])) "event")
  for (name in lists) {
    for (item in grep(",", unlist(options[[name]]), fixed = TRUE, value = TRUE)) {
      advice <- "give several as a vector, and rename a column or label that has one"
      fail(sprintf("`%s`: '%s' holds a comma; %s", name, item, advice), "OUT_OF_RANGE")
    }
  }
}

# A horizon with a unit is put in that of the time column.
horizon_of <- function(data, options) {
  if (!inherits(options$horizon, "difftime")) {
    return(options$horizon)
  }
  time <- if (is.data.frame(data)) column_of(data, options[["time"]])
  if (!inherits(time, "difftime")) {
    fail("`horizon` has a unit, but the `time` column has none; give a number in that column's unit", "WRONG_TYPE")
  }
  as.numeric(options$horizon, units = units(time))
}
