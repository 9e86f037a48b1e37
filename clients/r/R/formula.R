# Turns a formula into columns and the options that name them.

refuse_formula <- function(...) {
  fail(paste0(...), "WRONG_TYPE", option = "formula")
}

text_of <- function(term) {
  if (is.name(term)) as.character(term) else paste(trimws(deparse(term, 500L)), collapse = " ")
}

# The function that a term calls, without its package.
function_of <- function(term) {
  if (is.call(term)) sub("^.*:", "", text_of(term[[1]])) else ""
}

# R works out a term before the engine sees any column, so a code for a missing value must not enter it as a number.
without_codes <- function(term, draft) {
  data <- draft$data
  given <- draft$options$missing
  for (name in intersect(all.vars(term), names(data))) {
    if (inherits(data[[name]], "haven_labelled")) {
      data[[name]][is.na(from_labelled(data[[name]], TRUE))] <- NA
    }
    own <- if (is.null(names(given))) given else given[tolower(names(given)) %in% c("", tolower(name))]
    cells <- if (is.factor(data[[name]])) levels(data[[name]]) else as_text(unique(as.vector(unclass(data[[name]]))))
    codes <- intersect(trimws(unlist(strsplit(as_text(unlist(own)), "[,=]"))), cells)
    if (any(nzchar(codes))) {
      refuse_formula("the formula's ", text_of(term), " would take the missing code ", codes[nzchar(codes)][1], " in '",
                     name, "' for data. Set those cells to NA first")
    }
  }
  data
}

value_of <- function(term, draft, scope) {
  data <- without_codes(term, draft)
  value <- tryCatch(eval(term, data, scope), error = function(cause) {
    refuse_formula("the formula's ", text_of(term), " could not be worked out: ", conditionMessage(cause))
  })
  if (NROW(value) != nrow(data)) {
    refuse_formula("the formula's ", text_of(term), " has ", NROW(value), " values, but `data` has ", nrow(data),
                   " rows")
  }
  value
}

# `draft` is a list of the data and the options. The column joins the data, unless they hold it already.
with_column <- function(draft, option, name, values) {
  if (NCOL(values) > 1) {
    refuse_formula("the formula's ", name, " has several columns. Name the plain variable: the learners find its shape")
  }
  if (!identical(draft$data[[name]], values)) {
    name <- utils::tail(make.unique(c(names(draft$data), name), " "), 1)
    draft$data[[name]] <- if (is.matrix(values)) values[, 1] else values
  }
  with_option(draft, option, name)
}

with_option <- function(draft, option, value) {
  if (option != "covariates" && !is.null(draft$options[[option]])) {
    fail(paste0("the formula gives `", option, "` already"), "CONFLICTING_OPTIONS", option = option)
  }
  draft$options[[option]] <- c(draft$options[[option]], value)
  draft
}

# A name that R cannot find as a column or a vector is left to the engine: it may be a joined file's.
with_term <- function(draft, option, term, scope) {
  name <- text_of(term)
  if (is.name(term) && (name %in% names(draft$data) || NROW(get0(name, scope)) != nrow(draft$data))) {
    return(with_option(draft, option, name))
  }
  with_column(draft, option, name, value_of(term, draft, scope))
}

from_formula <- function(formula, data, options) {
  if (length(formula) != 3) {
    refuse_formula("the formula needs the outcome on its left, as in y ~ age")
  }
  draft <- list(data = as.data.frame(data), options = options)
  scope <- environment(formula)
  draft <- with_outcome(draft, formula[[2]], scope)
  for (term in terms_of(formula, options)) {
    draft <- if (function_of(term) == "cluster") {
      with_term(draft, "cluster", term[[2]], scope)
    } else {
      with_term(draft, "covariates", term, scope)
    }
  }
  groups <- column_of(draft$data, options$by)
  if (is.factor(groups) && is.null(options$group_order)) {
    draft$options$group_order <- levels(droplevels(groups))
  }
  draft
}

# A dot leaves out the columns that have another part.
without_dot <- function(formula, data, options) {
  parts <- c("marker", "by", "cluster", "weights", "observed", "fold_column", "id", "start")
  arm <- c(names(options$reference), sub("=.*", "", options$reference[is.null(names(options$reference))]))
  free <- data[!tolower(names(data)) %in% tolower(c(unlist(options[parts]), arm))]
  stats::formula(stats::terms(formula, data = free, simplify = "." %in% all.names(formula)))
}

# The right side's terms, less any that is a marker.
terms_of <- function(formula, options) {
  model <- stats::terms(formula)
  terms <- lapply(attr(model, "term.labels"), str2lang)
  if (any(attr(model, "order") > 1)) {
    refuse_formula("a formula takes no interactions: the default learners find them. Write a + b, and add ",
                   "I(a * b) for one that `learner = \"glm\"` or the ratios should have")
  }
  if (!is.null(attr(model, "offset")) || any(vapply(terms, function_of, "") %in% c("strata", "tt", "frailty", "|"))) {
    refuse_formula("a formula takes covariates and cluster(), but no strata(), offset or random effect. ",
                   "Name the variable as a covariate, or give `by` for a curve in each of its groups")
  }
  is_marker <- function(names) any(tolower(names) %in% tolower(options$marker))
  for (term in Filter(is.call, terms)) {
    if (is_marker(all.vars(term))) {
      refuse_formula("the formula's ", text_of(term), " would adjust for the marker itself. Leave it out; ",
                     "`log10 = TRUE` puts the marker on that scale")
    }
  }
  Filter(function(term) !is_marker(all.vars(term)), terms)
}
