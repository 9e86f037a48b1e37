# The two forms of a call to analyze(), and the call that repeats it.

values_of <- function(arguments, frame) {
  sapply(arguments, simplify = FALSE, function(name) {
    tryCatch(get(name, frame), simpleError = function(cause) {
      fail(paste0("`", name, "`: ", conditionMessage(cause), ". A column's name or a filter goes in quotes"),
           "WRONG_TYPE", option = name)
    })
  })
}

# A variable may have changed by the time of update(), and what came through a wrapper's dots has no name there. So
# only data frames stay as they were written.
lasting_call <- function(call, values) {
  for (name in intersect(names(call), names(values))) {
    if (!holds_frame(values[[name]]) || (is.name(call[[name]]) && startsWith(as.character(call[[name]]), ".."))) {
      call[name] <- values[name]
    }
  }
  call
}

holds_frame <- function(value) {
  is.data.frame(value) || (is.list(value) && any(vapply(value, is.data.frame, NA)))
}

# `typed` is the names that the caller wrote.
run_call <- function(call, typed, data, formula, options, token) {
  if (is.character(call$token)) {
    # A fit may be saved and shared.
    call$token <- NULL
  }
  leading <- c(list(data = data), options[c("marker", "outcome", "covariates")], list(formula = formula))
  if (any(vapply(leading, inherits, NA, "formula"))) {
    places <- formula_places(leading, typed)
    call <- as.call(c(call[[1]], stats::setNames(as.list(call)[places], names(places)),
                      as.list(call)[-1][!names(call)[-1] %in% names(leading)]))
    formula <- leading[[places[["formula"]]]]
    data <- leading[[places[["data"]]]]
    marker <- if ("marker" %in% names(places)) leading[[places[["marker"]]]]
    options[c("marker", "outcome", "covariates")] <- list(marker, NULL, NULL)
    formula <- without_dot(formula, data, options)
  } else if (!is.null(formula)) {
    fail("`formula` must be a formula, such as y ~ age", "WRONG_TYPE")
  }
  call <- lasting_call(call, c(list(data = data, formula = formula), options))
  repeating <- repeating_call(call, data, formula, options)
  plain <- if (is.null(formula)) list(data = data, options = options) else from_formula(formula, data, options)
  answer <- run_analysis(plain$data, plain$options, token, repeating)
  if (inherits(answer, "limen_fit")) {
    answer[c("call", "formula")] <- list(call, formula)
  }
  answer
}

# R gave the unnamed arguments to the first free places. This finds which of those hold the formula, the data and the
# marker.
formula_places <- function(leading, typed) {
  given <- names(leading)[!vapply(leading, is.null, NA)]
  formula <- given[vapply(leading[given], inherits, NA, "formula")]
  data <- given[vapply(leading[given], is.data.frame, NA)]
  marker <- setdiff(given, c(formula, data))
  if (length(formula) > 1 || any(c("marker", "outcome", "covariates") %in% intersect(typed, formula))) {
    fail("give one formula, as in analyze(y ~ age, data, marker = \"titer\")", "CONFLICTING_OPTIONS")
  }
  if (length(data) != 1) {
    fail("with a formula, `data` must be a data frame", "WRONG_TYPE")
  }
  if (length(marker) > 1 || any(c("outcome", "covariates") %in% intersect(typed, given))) {
    fail("the formula gives the outcome and the covariates; name any other argument after `marker`",
         "CONFLICTING_OPTIONS")
  }
  c(formula = formula, data = data, marker = marker)
}

# With each argument's value, and not the variable that held it. Data frames go by their names in the call.
repeating_call <- function(call, data, formula, options) {
  code <- function(value) {
    lines <- deparse(value, 500L, control = c("keepNA", "niceNames", "showAttributes", "digits17"))
    paste(trimws(lines), collapse = " ")
  }
  values <- c(list(data = data), options[!names(options) %in% run_options])
  values <- values[lengths(values) > 0]
  texts <- vapply(names(values), function(name) {
    if (!holds_frame(values[[name]])) {
      return(code(values[[name]]))
    }
    # Anything but plain names might spell out rows.
    written <- call[[name]]
    parts <- if (is.call(written) && identical(written[[1]], quote(list))) as.list(written)[-1] else list(written)
    if (all(vapply(parts, function(part) is.name(part) || is.character(part), NA))) code(written) else name
  }, "")
  sides <- if (!is.null(formula)) code(as.call(as.list(formula)))
  paste0("limen::analyze(", paste(c(sides, sprintf("%s = %s", names(values), texts)), collapse = ", "), ")")
}
