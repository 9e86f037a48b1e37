trial <- limen::vaccine_trial
secret <- "a-token-for-these-tests"
fit <- limen::analyze(infected ~ age, trial, marker = c("titer", "binding"), log10 = TRUE, thresholds = c(300, 30, 100),
                      reference = c(arm = "placebo"), learner = "glm", ratios = TRUE, details = TRUE, token = secret)
main <- fit$results[fit$results$estimator == "srtmle", ]

test_that("a fit answers as a model does", {
  expect_equal(unname(coef(fit)), main$estimate)
  expect_named(coef(fit, marker = "titer"), c("titer>=30", "titer>=100", "titer>=300"))
  expect_equal(confint(fit, "titer>=100")[1, ], c(`2.5 %` = main$lower[2], `97.5 %` = main$upper[2]))
  expect_equal(unname(confint(fit, simultaneous = TRUE)[, 2]), main$band_upper)
  expect_error(confint(fit, level = 0.9), "update", class = "limen_error")
  expect_equal(nobs(fit), sum(trial$arm == "vaccine"))
  expect_equal(coef(summary(fit))[, "estimate"], coef(fit))
})

test_that("vcov is the covariance of the influence functions", {
  rows <- subset(fit$details$influence, marker == "titer" & estimator == "srtmle" & !bin)
  influence <- do.call(cbind, split(rows$influence, rows$threshold))
  covariance <- vcov(fit)
  expect_equal(unname(covariance[1:3, 1:3]), unname(crossprod(influence)) / nobs(fit)^2)
  expect_equal(unname(diag(covariance)), main$se^2)
  expect_true(all(is.na(covariance[1:3, 4:6])))
})

test_that("tidy and glance have broom's names", {
  need(requireNamespace("generics", quietly = TRUE), "generics")
  expect_equal(generics::tidy(fit, conf.int = TRUE)$conf.low, fit$results$lower)
  expect_equal(generics::tidy(fit, "ratios")$p.value, fit$ratios$p)
  expect_equal(generics::glance(fit)[c("nobs", "curves")], data.frame(nobs = 4000, curves = 2))
})

test_that("a fit prints on one screen, and its summary has the rest", {
  printed <- capture.output(print(fit))
  expect_lte(length(printed), 24)
  expect_lte(max(nchar(printed)), 80)
  expect_output(print(summary(fit)), "Hazard ratios|Odds ratios")
})

test_that("the report's call repeats the run, and holds no token", {
  page <- readLines(limen::save_report(fit, tempfile(fileext = ".html")), warn = FALSE)
  call <- xml2::xml_text(xml2::read_html(grep("<pre>", page, value = TRUE)))
  expect_identical(eval(str2lang(call))$results, fit$results)
  expect_false(any(grepl(secret, page, fixed = TRUE)))
})

test_that("plots hold the estimates and the reference arm, in percent", {
  need(requireNamespace("ggplot2", quietly = TRUE), "ggplot2")
  built <- ggplot2::ggplot_build(ggplot2::autoplot(fit))
  heights <- unlist(lapply(built$data, `[[`, "y"))
  placebo <- main$estimate[1] / (1 - main$efficacy[1])
  for (height in c(main$estimate, main$band_upper, placebo)) {
    expect_lt(min(abs(heights - height), na.rm = TRUE), 1e-12)
  }
  expect_equal(nrow(built$layout$layout), 2)
  expect_match(built$layout$panel_params[[1]]$y$get_labels(), "%$")
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  expect_silent(print(ggplot2::autoplot(fit, "ratios")))
  plot(fit, overlay = TRUE)
  expect_true(par("xlog") && par("usr")[4] >= placebo)
  expect_error(plot(fit, which = "bridge"), "risk, efficacy", class = "limen_error")
})

test_that("a report is written as its ending says, or refused", {
  folder <- tempfile()
  on.exit(unlink(folder, recursive = TRUE))
  expect_true("word/document.xml" %in% unzip(limen::save_report(fit, file.path(folder, "x.docx")), list = TRUE)$Name)
  expect_error(limen::save_report(fit, file.path(folder, "x.pdf")), "`export`", class = "limen_error")
  expect_equal(list.files(folder), "x.docx")
})

test_that("a warning for several markers comes once", {
  blank <- transform(made_trial(), age = replace(age, 1:10, NA), other = titer + 1)
  warned <- capture_warnings(
    both <- limen::analyze(y ~ age, blank, marker = c("titer", "other"), grid = 2, learner = "glm", folds = 1)
  )
  expect_length(warned, length(unique(both$notices$code)))
  expect_match(warned, "'titer'.*'other'|'other'.*'titer'")
})
