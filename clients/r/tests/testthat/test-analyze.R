test_that("every option of the command is an argument", {
  help <- command("analyze", "--help")
  flags <- regmatches(help, regexpr("^ {2}(-\\w,| {3}) --\\K[a-z0-9-]+", help, perl = TRUE))
  expect_gt(length(flags), 80)
  expect_setequal(c(gsub("-", "_", flags), "data", "token", "formula"),
                  c(names(formals(limen::analyze)), "help", "version"))
  expect_equal(command("--version"), paste("limen", packageVersion("limen")))
})

test_that("NHEFS gives the numbers of the command", {
  path <- file.path(root, "..", "shared", "data", "nhefs.csv")
  need(file.exists(path), "../shared/data")
  fit <- limen::analyze(read.csv(path), marker = "smokeintensity", outcome = "death",
                        covariates = c("age", "sex", "wt71"), grid = 4)
  printed <- read.csv(text = command("analyze", path, "--marker=smokeintensity", "--outcome=death",
                                     "--covariates=age,sex,wt71", "--grid=4", "--format=csv"))
  expect_named(fit$results, names(printed))
  kept <- c("threshold", "estimate", "se", "band_lower", "band_upper", "status")
  expect_equal(fit$results[kept], printed[kept], tolerance = 0)
})

test_that("the odds ratio is glm's, and the risk at a value its prediction", {
  trial <- made_trial()
  fit <- quick(trial, ratios = TRUE, risk_at = c(2, "grid"), covariates = "age")
  model <- glm(y ~ titer + age, binomial, trial)
  expect_equal(fit$ratios$estimate[1], exp(coef(model)[["titer"]]), tolerance = 1e-6)
  expect_equal(fit$risk_at$estimate[fit$risk_at$value == 2][1],
               mean(predict(model, transform(trial, titer = 2), type = "response")), tolerance = 1e-6)
})

test_that("a whole paper's tables keep their labels as text", {
  trial <- transform(made_trial(), older = as.integer(age > median(age)))
  fit <- quick(trial, correlates = TRUE, covariates = "older")
  expect_identical(fit$characteristics$level, c("0", "1"))
  expect_type(fit$summaries$estimate, "double")
  expect_type(fit$risk_at$tie, "logical")
})

test_that("a data frame can be the other study", {
  trial <- made_trial()
  fit <- quick(trial, covariates = "age", hidden_confounding = 1, bridge = trial[c("age", "titer")])
  expect_equal(fit$bridge$estimate, mean(trial$y), tolerance = 1e-2)
  expect_equal(fit$bounds$bound_upper, fit$results$estimate[1:2])
})

test_that("numbers arrive exactly", {
  trial <- made_trial()
  at <- sort(trial$titer)[300] * c(1, 1 + .Machine$double.eps)
  results <- quick(trial, at, estimator = "unadjusted")$results
  expect_identical(results$threshold, at)
  expect_equal(results$n_above, c(301, 300))
})

test_that("text, factors and labelled columns keep their labels", {
  need(requireNamespace("haven", quietly = TRUE), "haven")
  trial <- made_trial()
  expected <- c(with(trial[trial$titer >= 1, ], tapply(y, site, mean)))
  sites <- factor(trial$site, c("unused", rev(names(expected))))
  labelled <- haven::labelled(as.integer(sites), setNames(seq_along(levels(sites)), levels(sites)))
  for (column in list(trial$site, sites, labelled)) {
    trial$site <- column
    expect_warning(results <- quick(trial, 1, by = "site", estimator = "unadjusted")$results, "look alike")
    expect_equal(results$estimate[match(names(expected), results$group)], unname(expected))
  }
})

test_that("each kind of missing value is missing, and dates are days", {
  need(requireNamespace("haven", quietly = TRUE), "haven")
  trial <- transform(made_trial(), y = replace(y, seq(1, 600, 7), NA), day = 18000 + round(age))
  plain <- quick(trial, covariates = "day")$results
  expect_equal(plain$estimate[4], mean(trial$y[trial$titer >= 2], na.rm = TRUE))
  trial$day <- as.Date(trial$day, origin = "1970-01-01")
  coded <- haven::labelled_spss(replace(trial$y, is.na(trial$y), 9), c(No = 0, Yes = 1, Lost = 9), na_values = 9)
  for (column in list(as.logical(trial$y), factor(trial$y), coded)) {
    trial$y <- column
    expect_identical(quick(trial, covariates = "day")$results, plain)
  }
})

test_that("labelled columns and durations mean what they do in R", {
  need(requireNamespace("haven", quietly = TRUE), "haven")
  trial <- transform(made_trial(), dose = rep(1:4, 150))
  plain <- quick(trial[trial$dose >= 2, ], covariates = "dose", categorical = "dose")$results
  labelled <- transform(trial, y = haven::labelled(1 - y, c(Yes = 0, No = 1)),
                        dose = haven::labelled(dose, c(none = 1, low = 2, mid = 3, high = 4)))
  for (filter in c("dose>=2", "dose!=1", "dose!=none")) {
    expect_equal(quick(labelled, covariates = "dose", where = filter)$results$estimate, plain$estimate)
  }
  trial$days <- as.difftime(trial$age, units = "days")
  weeks <- as.difftime(7, units = "weeks")
  expect_equal(unique(quick(trial, time = "days", horizon = weeks, estimator = "unadjusted")$results$horizon), 49)
  expect_error(quick(trial, time = "age", horizon = weeks), "unit", class = "limen_error")
  expect_error(quick(trial, covariates = "a,b"), "comma", class = "limen_error")
})

test_that("bad input is a condition with its reason, column and row", {
  trial <- made_trial()
  expect_error(quick(trial, time = "age"), "`horizon`", class = "limen_error")
  expect_equal(tryCatch(quick(trial, level = 2), limen_error = function(e) e$option), "level")
  expect_error(quick("options.csv"), "options.csv", class = "limen_error")
  trial$titer[42] <- Inf
  failure <- tryCatch(quick(trial), limen_error = identity)
  expect_equal(unclass(failure)[c("reason", "column", "row")], list(reason = "NOT_FINITE", column = "titer", row = 42))
})

test_that("notices are warnings, and details give the standard errors", {
  trial <- transform(made_trial(), age = replace(age, 1:10, NA))
  expect_warning(fit <- quick(trial, covariates = "age", estimator = "srtmle", details = TRUE), "age",
                 class = "limen_warning")
  expect_equal(fit$notices$column, "age")
  spread <- with(fit$details$influence, tapply(influence, threshold, sd)) / sqrt(600)
  expect_equal(unname(c(spread)), fit$results$se, tolerance = 2e-3)
})

test_that("a result prints and saves its report, and no other file is left", {
  before <- list.files(tempdir())
  fit <- quick(made_trial())
  expect_output(print(fit), "srTMLE")
  report <- limen::save_report(fit, tempfile(fileext = ".html"), label = c(titer = "ID50 $(x)"))
  expect_true(any(grepl("ID50 $(x)", readLines(report, warn = FALSE), fixed = TRUE)))
  expect_setequal(list.files(tempdir()), c(before, basename(report)))
})

test_that("the example runs", {
  figure <- tempfile(fileext = ".pdf")
  words <- c(file.path(root, "examples", c("r/analyze.R", "simulated-trial.csv")), figure)
  printed <- system2(file.path(R.home("bin"), "Rscript"), shQuote(words), stdout = TRUE, stderr = FALSE)
  expect_match(printed, "srTMLE", all = FALSE)
  expect_gt(file.size(figure), 5000)
})
