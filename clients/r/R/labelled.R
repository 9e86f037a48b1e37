# Haven's labelled columns, which have both codes and labels.

# Codes that all have labels are categories, unless the column's part needs numbers.
from_labelled <- function(column, counted) {
  values <- as.vector(unclass(column))
  range <- attr(column, "na_range", exact = TRUE)
  values[values %in% attr(column, "na_values", exact = TRUE)] <- NA
  if (!is.null(range)) {
    values[which(values >= range[1] & values <= range[2])] <- NA
  }
  labels <- attr(column, "labels", exact = TRUE)
  labels <- labels[!is.na(labels)]
  if (!counted && length(labels) > 0 && all(values %in% c(labels, NA))) {
    values <- names(labels)[match(values, labels)]
  }
  as_cells(values, counted)
}

# Yes and No say which is the event, whatever their codes. Other labels do not, so the user is told.
outcome_by_label <- function(column, options) {
  labels <- attr(column, "labels", exact = TRUE)
  labels <- labels[labels %in% as.vector(unclass(column)) & !labels %in% attr(column, "na_values", exact = TRUE)]
  if (!is.null(options$event)) {
    return(any(c(options$event, options$competing) %in% names(labels)))
  }
  if (setequal(tolower(names(labels)), c("yes", "no"))) {
    return(TRUE)
  }
  if (setequal(labels, 0:1)) {
    message("The event is code 1, labelled '", names(labels)[labels == 1], "'. Give `event` to choose the other.")
  }
  FALSE
}

# The fully labelled columns that a filter compares by order, or with a number that is no label.
filtered_by_code <- function(data, options) {
  filters <- as.character(unlist(lapply(as_plan(options[c("where", "reference")]), function(entry) {
    if (is.null(entry$column)) entry$values else paste0(entry$column, "=", paste(entry$values, collapse = ","))
  })))
  Filter(function(name) {
    labels <- attr(data[[name]], "labels", exact = TRUE)
    tests <- trimws(substring(filters[startsWith(tolower(filters), tolower(name))], nchar(name) + 1))
    tests <- grep("^([<>]=?|!?=|(not +)?in )[-0-9., \"]+$", tests, value = TRUE)
    values <- unlist(regmatches(tests, gregexpr("-?[0-9.]+", tests)))
    !is.null(labels) && all(as.vector(unclass(data[[name]])) %in% c(labels, NA)) &&
      (any(grepl("^[<>]", tests)) || !all(values %in% names(labels)))
  }, names(data)[nzchar(names(data))])
}
