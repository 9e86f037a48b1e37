# Writes a simulated table with competing events and tied times, and survival's Aalen-Johansen estimates for it.
set.seed(1)
n <- 300
w <- round(rnorm(n), 2)
marker <- round(rnorm(n, -0.4 * w), 2)
times <- cbind(infection = rexp(n, 0.03 * exp(0.4 * w - 0.5 * marker)), death = rexp(n, 0.03 * exp(0.5 * w)),
               other = rexp(n, 0.01), censored = pmin(rexp(n, 0.02), 25))
trial <- data.frame(marker, w, time = ceiling(apply(times, 1, min)),
                    status = colnames(times)[apply(times, 1, which.min)])
write.csv(trial, "competing.csv", row.names = FALSE, quote = FALSE)
wanted <- expand.grid(threshold = c(-9, 0.5), horizon = c(12, 20))
found <- t(mapply(function(threshold, horizon) {
  fit <- survival::survfit(survival::Surv(time, factor(status)) ~ 1, trial[trial$marker >= threshold, ])
  at <- summary(fit, times = horizon)
  c(estimate = at$pstate[, fit$states == "infection"], se = at$std.err[, fit$states == "infection"])
}, wanted$threshold, wanted$horizon))
write.csv(cbind(wanted, found), "competing-survival.csv", row.names = FALSE, quote = FALSE)
