# From a data frame to a curve and its figure. Usage: Rscript analyze.R simulated-trial.csv FIGURE.pdf

paths <- commandArgs(trailingOnly = TRUE)
stopifnot("give the data's file and the figure's" = length(paths) == 2)

fit <- limen::analyze(
  read.csv(paths[1]),
  marker = "titer", log10 = TRUE, outcome = "infection", covariates = c("age", "sex", "high_risk"),
  reference = c(arm = "placebo")
)
print(fit)

pdf(paths[2], width = 10, height = 4.5)
par(mfrow = c(1, 2))
plot(fit)
plot(fit, efficacy = TRUE)
invisible(dev.off())
