# A fit on the screen, in a notebook, and in files.

# A fit that was asked for in a format, or was saved by an earlier release, has only its whole text.
brief_of <- function(fit) {
  if (length(fit$digest$text) > 0) strsplit(fit$digest$text, "\n", fixed = TRUE)[[1]] else fit$printed
}

print.limen_fit <- function(x, ...) {
  writeLines(brief_of(x))
  invisible(x)
}

summary.limen_fit <- function(object, ...) {
  rows <- curve_rows(object)
  coefficients <- as.matrix(rows[c("estimate", "se", "lower", "upper", "band_lower", "band_upper")])
  structure(class = "summary.limen_fit", list(
    coefficients = coefficients, status = stats::setNames(rows$status, rownames(rows)), notices = object$notices,
    printed = object$printed
  ))
}

print.summary.limen_fit <- function(x, ...) {
  warnings <- if (nrow(x$notices) > 0) c("", "Warnings:", strwrap(paste("-", x$notices$message), 110, exdent = 2))
  writeLines(c(x$printed, warnings))
  invisible(x)
}

as.data.frame.limen_fit <- function(x, ...) {
  x$results
}

html_of_fit <- function(obj, ...) {
  figures <- obj$figures
  figure <- figures[intersect(c("figure-overview.svg", "figure-1-risk.svg"), names(figures))]
  text <- gsub("<", "&lt;", gsub("&", "&amp;", paste(brief_of(obj), collapse = "\n"), fixed = TRUE), fixed = TRUE)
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
                        figure_size = NULL, export = NULL) {
  stopifnot(inherits(fit, "limen_fit"), is.character(path), length(path) == 1)
  inside <- run_on_fit("save", fit, list(label = label, x_limits = x_limits, y_limits = y_limits, export = export,
                                         assay_limits = assay_limits, figure_size = figure_size, out = path))$output
  invisible(if (length(inside) > 0) file.path(path, inside) else path)
}
