# A formula's left side, read as glm() and the survival package read it.

# Labels that say by themselves which is the event: the second of each.
answers <- list(c("0", "1"), c("no", "yes"), c("n", "y"), c("false", "true"))

with_outcome <- function(draft, side, scope) {
  if (function_of(side) == "Surv" || (is.name(side) && inherits(stored_as(side, draft$data, scope), "Surv"))) {
    return(with_survival(draft, side, scope))
  }
  draft <- with_term(draft, "outcome", side, scope)
  outcome <- draft$data[[draft$options$outcome]]
  if (is.null(draft$options$event) && nlevels(outcome) == 2 &&
        !any(vapply(answers, setequal, NA, tolower(levels(outcome))))) {
    draft$options$event <- levels(outcome)[2]
    message("The event is '", draft$options$event, "', the second level. Give `event` to choose the other.")
  }
  draft
}

stored_as <- function(name, data, scope) {
  if (text_of(name) %in% names(data)) data[[text_of(name)]] else get0(text_of(name), scope)
}

with_survival <- function(draft, side, scope) {
  if (!requireNamespace("survival", quietly = TRUE)) {
    refuse_formula("Surv() needs the survival package; install it, or give `time` and `outcome`")
  }
  parts <- if (is.call(side)) as.list(match.call(survival::Surv, side))
  follow_up <- surv_of(side, draft, list2env(list(Surv = survival::Surv), parent = scope))
  # With two arguments, Surv() takes the second for the status.
  status <- c(parts$event, parts$time2, quote(event))[[1]]
  draft <- if (is.name(parts[["time"]]) && is.null(parts$origin)) {
    with_term(draft, "time", parts[["time"]], scope)
  } else {
    with_column(draft, "time", text_of(c(parts[["time"]], quote(time))[[1]]), unclass(follow_up)[, "time"])
  }
  codes <- unclass(follow_up)[, "status"]
  words <- if (is.name(status)) stored_as(status, draft$data, scope)
  refuse_inverted(status, words, codes)
  states <- attr(follow_up, "states")
  if (is.null(states)) {
    return(with_status(draft, status, codes))
  }
  censored <- utils::tail(make.unique(c(states, "censored")), 1)
  if (is.factor(words) && !grepl("cens|^(0|no?|false)$", levels(words)[1], ignore.case = TRUE)) {
    message("'", levels(words)[1], "', the first level of ", text_of(status), ", is censoring.")
  }
  with_states(draft, status, factor(codes, seq(0, length(states)), c(censored, states)))
}

# Surv() goes by codes and levels, and would take No for the event where Yes comes first.
refuse_inverted <- function(status, words, codes) {
  if (inherits(words, "haven_labelled")) {
    words <- from_labelled(words, FALSE)
  }
  if (is.factor(words) && any(tolower(words[codes %in% 0]) %in% vapply(answers, `[`, "", 2)) &&
        any(tolower(words[codes %in% 1]) %in% vapply(answers, `[`, "", 1))) {
    refuse_formula("Surv() would take '", words[codes %in% 1][1], "' in '", text_of(status), "' for the event. ",
                   "Give a test that is TRUE for the event as the status")
  }
}

# Surv() only warns of a code that it cannot read, and then takes the others for something else.
surv_of <- function(side, draft, scope) {
  follow_up <- withCallingHandlers(value_of(side, draft, scope), warning = function(cause) {
    refuse_formula(text_of(side), " gave the warning \"", conditionMessage(cause), "\". Its status must be 0 and 1, ",
                   "1 and 2, or a test such as status == 2; with competing events, a factor whose first level is ",
                   "censoring")
  })
  if (!attr(follow_up, "type") %in% c("right", "mright")) {
    refuse_formula("only Surv(time, status) can be analysed: everyone is followed from the time of their marker, ",
                   "with no late entry or interval censoring. To count from each person's own start, use their ",
                   "difference as the time; or, without a formula, `start` and `time`")
  }
  follow_up
}

with_status <- function(draft, status, codes) {
  if (!is.null(draft$options$event) || !is.null(draft$options$competing)) {
    refuse_formula("`event` and `competing` need a status that is a factor, whose first level is censoring")
  }
  own <- draft$data[[text_of(status)]]
  if (is.numeric(own) && isTRUE(all.equal(as.vector(unclass(own)), unname(codes))) && !is.object(own)) {
    return(with_option(draft, "outcome", text_of(status)))
  }
  with_column(draft, "outcome", paste0(text_of(status), if (is.numeric(own) && any(own %in% 2)) " == 2"), codes)
}

# Every state but the event competes with it, unless `competing` names those that do.
with_states <- function(draft, status, ending) {
  states <- levels(ending)[-1]
  if (is.null(draft$options$event)) {
    draft$options$event <- states[1]
    if (length(states) > 1) {
      message("The event is '", states[1], "', the first after censoring. Give `event` to choose another.")
    }
  }
  event <- as_text(draft$options$event)
  if (!all(event %in% states)) {
    fail(paste("`event` must be among", toString(states)), "OUT_OF_RANGE", option = "event")
  }
  if (is.null(draft$options$competing)) {
    draft$options["competing"] <- list(setdiff(intersect(states, ending), event))
  }
  name <- if (is.name(status)) text_of(status) else c(all.vars(status), "status")[1]
  with_column(draft, "outcome", paste0(name, " (", paste(event, collapse = " or "), ")"), ending)
}
