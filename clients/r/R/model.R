# What R asks of any fitted model. The coefficients are the threshold curve's estimates.

curve_keys <- c("group", "marker", "horizon", "estimator")

# Such as "titer>=100", after whatever else tells the curves apart.
term_names <- function(fit, rows) {
  places <- if (is.null(rows$threshold_natural)) rows$threshold else rows$threshold_natural
  terms <- paste0(rows$marker, c(fit$digest$sign, ":")[1], sprintf("%.7g", places))
  if (length(unique(fit$results[["horizon"]])) > 1) {
    terms <- paste0(terms, ", by ", rows$horizon)
  }
  if (is.null(rows[["group"]])) terms else paste0(rows$group, ": ", terms)
}

# The rows whose columns have the `chosen` values.
chosen_rows <- function(rows, chosen) {
  for (key in names(chosen)[lengths(chosen) > 0]) {
    if (!all(chosen[[key]] %in% rows[[key]])) {
      choices <- if (is.null(rows[[key]])) "NULL for this fit" else paste("among", toString(unique(rows[[key]])))
      fail(paste0("`", key, "` must be ", choices), "OUT_OF_RANGE", option = key)
    }
    rows <- rows[rows[[key]] %in% chosen[[key]], ]
  }
  rows
}

# One estimator's rows, named by their terms. Interpolated rows are no estimates of their own. R's own functions may
# pass `complete`.
curve_rows <- function(fit, estimator = NULL, marker = NULL, group = NULL, horizon = NULL, complete = NULL) {
  rows <- fit$results
  if (!is.null(rows$interpolated)) {
    rows <- rows[!rows$interpolated, ]
  }
  main <- intersect(c("srtmle", "bintmle", "unadjusted"), rows$estimator)
  rows <- chosen_rows(rows, list(estimator = c(estimator, main)[1], marker = marker, group = group, horizon = horizon))
  rownames(rows) <- make.unique(term_names(fit, rows))
  rows
}

# A bare number has nowhere to carry its status.
warn_of_doubts <- function(rows) {
  doubted <- rows$status != "OK" & !is.na(rows$estimate)
  if (any(doubted)) {
    message("Not OK: ", toString(paste0(rownames(rows), " (", rows$status, ")")[doubted], 200), ". See `results`.")
  }
}

require_level <- function(fit, level) {
  if (!is.null(level) && !isTRUE(all.equal(level, fit$digest$level))) {
    fail(paste0("this fit's limits are not at that level; use update(fit, level = ", level, ")"), "OUT_OF_RANGE",
         option = "level")
  }
}

coef.limen_fit <- function(object, ...) {
  rows <- curve_rows(object, ...)
  warn_of_doubts(rows)
  stats::setNames(rows$estimate, rownames(rows))
}

confint.limen_fit <- function(object, parm, level = NULL, simultaneous = FALSE, ...) {
  require_level(object, level)
  rows <- curve_rows(object, ...)
  rows <- if (missing(parm)) rows else rows[stats::setNames(seq_len(nrow(rows)), rownames(rows))[parm], ]
  if (anyNA(rows$status)) {
    fail("`parm` must be names or positions in coef()", "OUT_OF_RANGE")
  }
  warn_of_doubts(rows)
  limits <- as.matrix(rows[paste0(if (simultaneous) "band_", c("lower", "upper"))])
  if (!simultaneous && !is.null(object$digest)) {
    colnames(limits) <- paste(signif(50 * (1 + c(-1, 1) * object$digest$level), 4), "%")
  }
  limits
}

vcov.limen_fit <- function(object, ...) {
  rows <- curve_rows(object, ...)
  pairs <- typed_table(text = run_on_fit("covariance", object)$output)
  position <- function(threshold) {
    key <- function(table, places) do.call(paste, c(table[intersect(curve_keys, names(rows))], list(as_text(places))))
    match(key(pairs, threshold), key(rows, rows$threshold))
  }
  cells <- cbind(position(pairs$threshold), position(pairs$other_threshold))
  own <- !is.na(cells[, 1])
  covariance <- matrix(NA_real_, nrow(rows), nrow(rows), dimnames = list(rownames(rows), rownames(rows)))
  covariance[rbind(cells[own, ], cells[own, 2:1])] <- pairs$covariance[own]
  covariance[is.na(rows$se), ] <- covariance[, is.na(rows$se)] <- NA
  covariance
}

nobs.limen_fit <- function(object, ...) {
  c(object$digest$rows, NA_integer_)[1]
}

formula.limen_fit <- function(x, ...) {
  if (is.null(x$formula)) {
    fail("this fit was made without a formula; update it by its arguments, such as `covariates`", "MISSING_FIELD")
  }
  x$formula
}

tidy_names <- c(se = "std.error", lower = "conf.low", upper = "conf.high", band_lower = "band.low",
                band_upper = "band.high", p = "p.value")

tidy_fit <- function(x, table = "results", ...) {
  require_level(x, list(...)$conf.level)
  present <- Filter(function(name) NROW(x[[name]]) > 0, result_tables)
  if (!isTRUE(table %in% present)) {
    fail(paste("`table` must be one of", toString(present)), "OUT_OF_RANGE", option = "table")
  }
  rows <- chosen_rows(x[[table]], list(...)[intersect(names(list(...)), curve_keys)])
  if (table == "results") {
    rows <- cbind(term = term_names(x, rows), rows)
  }
  renamed <- names(rows) %in% names(tidy_names)
  names(rows)[renamed] <- tidy_names[names(rows)[renamed]]
  rows
}

glance_fit <- function(x, ...) {
  rows <- curve_rows(x)
  curves <- x$markers[x$markers$estimator == rows$estimator[1], ]
  alone <- function(values) if (nrow(curves) == 1) values else NA_real_
  data.frame(
    estimator = rows$estimator[1], nobs = nobs.limen_fit(x), n.reference = c(x$digest$reference_rows, NA)[1],
    n.marker = alone(curves$n), events = alone(curves$events), p.value = alone(curves$p), curves = nrow(curves),
    thresholds = nrow(rows), thresholds.ok = sum(rows$status == "OK"), warnings = nrow(x$notices)
  )
}
