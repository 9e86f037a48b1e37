# Turns a data frame into the engine's table.

# A smaller frame is sent whole, so that a refusal can name any of its columns.
many_cells <- 2e6
# Of a larger one, the first columns are sent too, since they usually say who a row is.
first_columns <- 20

column_of <- function(data, name) {
  position <- match(tolower(name[1]), tolower(names(data)))
  if (isTRUE(position > 0)) data[[position]]
}

as_table <- function(data, options, coded) {
  columns <- seq_along(data)
  if (prod(dim(data)) >= many_cells && is.null(options$plan)) {
    plain <- function(text) tolower(gsub("[[:space:]_]+", " ", trimws(text)))
    words <- unlist(lapply(as_plan(options), function(entry) c(entry$column, entry$values)))
    mentioned <- plain(paste(c(words, "usubjid subjid siteid studyid"), collapse = " "))
    columns <- which(columns <= first_columns | vapply(plain(names(data)), grepl, NA, x = mentioned, fixed = TRUE))
  }
  by_label <- outcome_by_label(column_of(data, options[["outcome"]]), options)
  roles <- c("marker", "time", "censor", "observed", "weights", if (!by_label) "outcome")
  counted <- c(coded, unlist(options[roles]))
  ends <- if (!is.null(options$start)) tolower(c(options$start, options[["time"]]))
  c(raw(), unlist(lapply(columns, function(column) {
    name <- names(data)[column]
    label <- attr(data[[column]], "label", exact = TRUE)
    values <- data[[column]]
    # A start and an end must be in one unit.
    if (inherits(values, "difftime") && tolower(name) %in% ends) {
      units(values) <- "days"
    }
    cells <- as_cells(values, tolower(name) %in% tolower(counted))
    wire_column(name, cells, utils::head(as.character(label), 1), zone_of(values))
  })))
}

# NULL unless the column holds dates.
zone_of <- function(column) {
  if (inherits(column, c("Date", "POSIXt"))) {
    own <- c(attr(column, "tzone", exact = TRUE), if (inherits(column, "Date")) "UTC", "")[1]
    if (nzchar(own)) own else c(setdiff(suppressWarnings(Sys.timezone()), NA), "UTC")[1]
  }
}

# Doubles, a factor, or NULL for a column that is neither. Dates are days since 1970.
as_cells <- function(column, counted) {
  if (inherits(column, "POSIXt")) {
    return(as.numeric(as.POSIXct(column)) / 86400)
  }
  if (typeof(column) %in% c("list", "complex", "raw") || NCOL(column) > 1) {
    return(NULL)
  }
  if (inherits(column, "haven_labelled")) {
    return(from_labelled(column, counted))
  }
  if (is.factor(column)) {
    return(factor(column, exclude = NA))
  }
  if (inherits(column, "integer64")) {
    return(from_long(column))
  }
  values <- as.vector(unclass(column))
  if (is.numeric(values)) as.double(values) else factor(values, unique(values))
}

# Long ids would lose digits as doubles, and merge.
from_long <- function(column) {
  text <- as.character(column)
  if (all(abs(as.double(text)) < 2^53, na.rm = TRUE)) as.double(text) else factor(text)
}

# The levels of the factors that are the groups or a marker, under their names in the call.
wire_factors <- function(data, view, options) {
  unlist(Map(function(own, given) {
    column <- column_of(data, own)
    if (is.factor(column)) {
      wire_field(9, c(wire_texts(1, given), wire_texts(2, levels(column)), wire_count(3, is.ordered(column))))
    }
  }, as.character(c(view$by, view$marker)), as.character(c(options$by, options$marker))), use.names = FALSE)
}
