# Turns arguments into the engine's plan, which gives the values their meaning and makes every check.

# Each entry has an option's name, its values as text, and perhaps the column that they are for.
as_plan <- function(options) {
  options <- options[lengths(options) > 0]
  unlist(Map(plan_entries, names(options), options), recursive = FALSE, use.names = FALSE)
}

plan_entries <- function(name, value) {
  entry <- function(column, values) {
    texts <- if (is.list(values)) unlist(lapply(values, as_text), use.names = FALSE) else as_text(values)
    list(name = name, values = texts, column = if (nzchar(column)) column)
  }
  if (name %in% by_column_options && !is.null(names(value))) {
    return(Map(entry, names(value), as.list(value)))
  }
  list(entry("", if (name %in% path_options) absolute(value) else value))
}

# The engine keeps the folder that it was started in.
absolute <- function(paths) {
  paths <- path.expand(paths)
  relative <- !grepl("^([/\\\\]|[A-Za-z]:|-?$)", paths)
  replace(paths, relative, file.path(getwd(), paths[relative]))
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

# A horizon with a unit is put in that of the time column. With a start, that is days.
horizon_of <- function(frames, views, options) {
  if (!inherits(options$horizon, "difftime")) {
    return(options$horizon)
  }
  time <- Find(Negate(is.null), Map(function(data, view) column_of(data, view[["time"]]), frames, views))
  if (!is.null(options$start) && !is.numeric(time)) {
    return(as.numeric(options$horizon, units = "days"))
  }
  if (!inherits(time, "difftime")) {
    fail("`horizon` has a unit, but the `time` column has none; give a number in that column's unit", "WRONG_TYPE",
         option = "horizon")
  }
  as.numeric(options$horizon, units = units(time))
}
