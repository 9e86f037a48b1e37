timed_trial <- function() {
  trial <- made_trial()
  transform(trial, day = ceiling(rexp(600, 0.01)), state = sample(0:2, 600, TRUE))
}

by_formula <- function(formula, data, ...) {
  limen::analyze(formula, data, marker = "titer", thresholds = c(-9, 2), learner = "glm", folds = 1, ...)
}

test_that("a formula gives the released call's numbers, wherever it stands", {
  trial <- transform(made_trial(), logged = log(age))
  expected <- quick(trial, c(-9, 2), covariates = "logged")$results
  expect_identical(by_formula(y ~ titer + log(age), trial)$results, expected)
  expect_identical(by_formula(y ~ ., trial[c("y", "titer", "logged")])$results, expected)
  fit <- limen::analyze(I(y > 0) ~ logged, data = trial, "titer", thresholds = c(-9, 2), learner = "glm", folds = 1)
  expect_identical(fit$results, expected)
  expect_identical(update(fit, . ~ . - logged + age)$results, quick(trial, c(-9, 2), covariates = "age")$results)
  trial$y <- factor(trial$y, 0:1, c("well", "ill"))
  expect_message(fit <- by_formula(y ~ logged, trial), "'ill'")
  expect_identical(fit$results, expected)
})

test_that("Surv's codings give survival's own estimates", {
  need(requireNamespace("survival", quietly = TRUE), "survival")
  trial <- transform(timed_trial(), two = y + 1, cause = factor(state, 0:2, c("lost", "relapse", "death")))
  risk <- function(formula, ...) coef(by_formula(formula, trial, horizon = 100, estimator = "unadjusted", ...))[[1]]
  at_horizon <- function(formula) summary(survival::survfit(formula, trial), times = 100)
  expected <- 1 - at_horizon(survival::Surv(day, y) ~ 1)$surv
  expect_equal(risk(Surv(day, two) ~ 1), expected)
  expect_equal(risk(survival::Surv(event = y == 1, time = day * 1) ~ 1), expected)
  states <- at_horizon(survival::Surv(day, cause) ~ 1)$pstate
  expect_message(expect_equal(risk(Surv(day, cause) ~ 1), states[2]), "'relapse'")
  expect_equal(risk(Surv(day, cause) ~ 1, event = "death"), states[3])
})

test_that("a formula that would mean something else is refused", {
  need(requireNamespace("survival", quietly = TRUE), "survival")
  trial <- timed_trial()
  refused <- function(formula, words, ...) expect_error(by_formula(formula, trial, ...), words, class = "limen_error")
  refused(Surv(day, state) ~ age, "status == 2")
  refused(Surv(age, age + day, y) ~ 1, "late entry")
  refused(y ~ age * site, "interactions")
  refused(y ~ poly(age, 2), "several columns")
  refused(y ~ exp(titer), "marker itself")
  refused(Surv(day, y) ~ strata(site), "strata")
  refused(y ~ age, "covariates", covariates = "site")
  refused(~age, "outcome")
})

test_that("missing codes and reversed answers do not pass through a term", {
  need(requireNamespace("survival", quietly = TRUE) && requireNamespace("haven", quietly = TRUE), "survival and haven")
  trial <- transform(timed_trial(), coded = replace(y, 1:100, 9), blank = replace(y, 1:100, NA))
  expect_error(by_formula(I(coded > 0) ~ 1, trial, missing = c(coded = 9)), "missing code 9", class = "limen_error")
  trial$coded <- haven::labelled_spss(trial$coded, c(Lost = 9), na_values = 9)
  expect_identical(coef(by_formula(I(coded > 0) ~ 1, trial)), coef(by_formula(blank ~ 1, trial)))
  for (status in list(haven::labelled(2 - trial$y, c(Yes = 1, No = 2)), factor(trial$y, 1:0, c("Yes", "No")))) {
    trial$status <- status
    expect_error(by_formula(Surv(day, status) ~ 1, trial, horizon = 100), "take 'No'", class = "limen_error")
  }
  expect_error(by_formula(Surv(day, y) ~ 1, trial, horizon = "28d"), "not a number", class = "limen_error")
})

test_that("update keeps the values that a wrapper gave, and knows a dot", {
  wrapper <- function(...) limen::analyze(..., thresholds = c(-9, 2), learner = "glm", folds = 1)
  trial <- made_trial()[c("y", "titer", "age")]
  name <- "titer"
  fit <- wrapper(y ~ ., trial, marker = name)
  name <- "age"
  expect_identical(update(fit, . ~ . - age)$results, quick(trial, c(-9, 2))$results)
})

test_that("a factor's order holds with a formula, and is warned of without one", {
  trial <- transform(made_trial(), dose = factor(rep(c("low", "high"), 300), c("unused", "low", "high")))
  expect_equal(unique(by_formula(y ~ 1, trial, by = "dose", contrast = "groups")$contrasts$baseline), "dose=low")
  expect_warning(fit <- quick(trial, by = "dose", contrast = "groups"), "'high' and not 'low'.*`baseline_group`")
  expect_equal(unique(fit$contrasts$baseline), "dose=high")
  expect_equal(unique(quick(trial, by = "dose", baseline_group = "low")$contrasts$baseline), "dose=low")
})

test_that("an ordered factor as a marker is told the way on", {
  trial <- transform(made_trial(), titer = cut(titer, 3, c("low", "mid", "high"), ordered_result = TRUE))
  expect_error(quick(trial), "low < mid < high.*as.integer", class = "limen_error")
})
