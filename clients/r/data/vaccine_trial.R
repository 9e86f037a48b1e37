# The package's example trial, which is simulated when the package is built or installed.

vaccine_trial <- local({
  set.seed(2024, "Mersenne-Twister", "Inversion", "Rejection")
  n <- 8000
  arm <- factor(rep(c("placebo", "vaccine"), n / 2))
  age <- round(stats::runif(n, 18, 80))
  sex <- factor(sample(c("female", "male"), n, TRUE))
  response <- 2.9 - 0.012 * age + stats::rnorm(n, sd = 0.55)
  protection <- ifelse(arm == "vaccine", -0.7 - 1.2 * (response - 2.3), 0)
  infected_at <- stats::rexp(n, 0.0004 * exp(0.015 * (age - 50) + protection))
  followed_to <- pmin(210, stats::rexp(n, 0.0005))
  infected <- as.integer(infected_at <= followed_to)
  measured <- arm == "vaccine" & (infected == 1 | stats::runif(n) < 0.2)
  data.frame(
    arm, age, sex,
    titer = ifelse(measured, round(10^response), NA),
    binding = ifelse(measured, signif(10^(1 + 0.8 * response + stats::rnorm(n, sd = 0.35)), 3), NA),
    day = ceiling(pmin(infected_at, followed_to)),
    infected
  )
})
