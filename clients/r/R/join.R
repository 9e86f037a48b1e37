# The data frames and files of an analysis.

# The values of `join`, and its data frames by name.
as_joins <- function(join) {
  entries <- if (is.data.frame(join)) list(join) else as.list(join)
  labels <- if (is.null(names(entries))) character(length(entries)) else names(entries)
  framed <- vapply(entries, is.data.frame, NA)
  if (!all(ifelse(framed, nzchar(labels), vapply(entries, is.character, NA) & lengths(entries) == 1))) {
    fail("`join` takes paths, or data frames by name, as list(lab = frame)", "WRONG_TYPE", option = "join")
  }
  paths <- vapply(entries, function(entry) if (is.data.frame(entry)) "-" else entry, "")
  inline <- !nzchar(labels) & !file.exists(paths) & grepl("^[^=/\\\\]+=.", paths)
  labels[inline] <- sub("=.*", "", paths[inline])
  paths <- absolute(replace(paths, inline, sub("^[^=]*=", "", paths[inline])))
  list(words = paste0(labels, ifelse(nzchar(labels), "=", ""), paths), frames = entries[framed])
}

# The options as one data frame sees them, with no "NAME." before its own columns. The cohort's name is "data".
seen_from <- function(name, options) {
  if (length(options$join) == 0) {
    return(options)
  }
  prefix <- paste0(if (nzchar(name)) name else "data", ".")
  own <- function(texts) substring(texts, 1 + nchar(prefix) * startsWith(tolower(texts), tolower(prefix)))
  lapply(options, function(value) {
    if (is.character(value)) value[] <- own(value)
    if (!is.null(names(value))) names(value) <- own(names(value))
    value
  })
}
