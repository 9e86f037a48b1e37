root <- normalizePath(file.path("..", "..", "..", ".."))

need <- function(present, what) {
  if (!present) {
    (if (nzchar(Sys.getenv("LIMEN_REQUIRE_ALL"))) stop else testthat::skip)(paste("needs", what))
  }
}

command <- function(...) system2(file.path(root, "limen"), shQuote(c(...)), stdout = TRUE, stderr = FALSE)

made_trial <- function() {
  set.seed(1)
  trial <- data.frame(age = runif(600, 20, 70), site = sample(c("01", "1", "NA", "Z\u00fcrich"), 600, TRUE))
  trial$titer <- rnorm(600, 1 + trial$age / 50)
  trial$y <- as.numeric(runif(600) < 0.4 - 0.05 * trial$titer)
  trial
}

quick <- function(data, thresholds = 1:2, ...) {
  limen::analyze(data, marker = "titer", outcome = "y", thresholds = thresholds, learner = "glm", folds = 1, ...)
}

eventually <- function(holds) {
  for (attempt in 1:300) {
    if (holds()) {
      return(TRUE)
    }
    Sys.sleep(0.1)
  }
  FALSE
}
