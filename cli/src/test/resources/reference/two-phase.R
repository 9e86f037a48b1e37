# Writes a stratified case-control sample, and survey::twophase's risk above each threshold.
library(survey)
set.seed(1)
n <- 2000
site <- sample(c("north", "south"), n, replace = TRUE)
marker <- round(rnorm(n) - 0.4 * (site == "north"), 3)
y <- rbinom(n, 1, plogis(-2.4 - 0.5 * marker + 0.5 * (site == "north")))
chance <- ifelse(y == 1, 0.9, ifelse(site == "north", 0.4, 0.15))
sampled <- runif(n) < chance
cohort <- data.frame(site, A = ifelse(sampled, marker, NA), Y = y)
write.csv(cohort, "two-phase.csv", row.names = FALSE, quote = FALSE, na = "")

cohort$stratum <- interaction(cohort$Y, cohort$site)
design <- twophase(
  id = list(~1, ~1), strata = list(NULL, ~stratum),
  subset = ~ !is.na(A), data = cohort
)
risks <- lapply(c(-9, -0.5, 0, 0.5), function(v) {
  fit <- svyratio(~ I(Y * (A >= v)), ~ I(1 * (A >= v)), design)
  data.frame(threshold = v, estimate = coef(fit)[[1]], se = SE(fit)[[1]])
})
write.csv(do.call(rbind, risks), "two-phase-survey.csv", row.names = FALSE)
