# Prints the median seconds of ten small calls from R, after a first. Usage: calls.R DATA
trial <- utils::read.csv(commandArgs(TRUE))
seconds <- replicate(11, system.time(suppressWarnings(
  limen::analyze(trial, marker = "A", outcome = "Y", covariates = c("W1", "W2", "W3"), learner = "glm", quiet = TRUE)
))[["elapsed"]])
cat(stats::median(seconds[-1]))
