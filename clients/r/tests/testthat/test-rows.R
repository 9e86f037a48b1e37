rows_file <- function(name) file.path(root, "cli/src/test/resources/rows", name)

risks <- function(data, ...) {
  limen::analyze(data, thresholds = c(10, 40), learner = "glm", folds = 1, estimator = "unadjusted",
                 ...)$results$estimate
}

test_that("data frames and files are joined", {
  joined <- function(join) {
    risks(read.csv(rows_file("adsl.csv")), join = join, marker = "lab.AVAL", censor = "CNSR", time = "adtte.AVAL",
          horizon = 300, covariates = "AGE", where = c(adtte.PARAMCD = "INFECT", lab.AVISIT = "Day 57"))
  }
  assays <- read.csv(rows_file("adis.csv"))
  expect_equal(joined(list(rows_file("adtte.csv"), lab = assays)), c(0.279322, 0.158595), tolerance = 1e-5)
  expect_error(joined(assays), "by name", class = "limen_error")
})

test_that("dates are read on their own clock, and a horizon may have a unit", {
  data <- read.csv(rows_file("dates.csv"))
  data$start <- as.POSIXct(data$start, tz = "Europe/Berlin")
  data$end <- as.Date(data$end)
  found <- risks(data, marker = "titer", outcome = "y", start = "start", time = "end",
                 horizon = as.difftime(7200, units = "hours"))
  expect_equal(found, c(0.279249, 0.164568), tolerance = 1e-5)
})

test_that("a name may hold a comma", {
  data <- read.csv(rows_file("redcap-labels.csv"), check.names = FALSE)
  found <- risks(data, marker = "titer", outcome = "Illness (choice=Fever, confirmed)",
                 covariates = c("Age, years", "sex"))
  expect_equal(found, c(0.305, 0.176471), tolerance = 1e-5)
})
