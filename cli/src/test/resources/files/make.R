# Writes the simulated table of the file reader's tests in each format. Needs the haven package.
set.seed(1)
n <- 80
age <- round(runif(n, 20, 70), 1)
titer <- round(exp(rnorm(n, 4 - 0.01 * age)), 2)
small <- data.frame(id = sprintf("P%03d", 1:n), titer, sick = rbinom(n, 1, plogis(1 - 0.4 * log(titer))), age,
                    site = sample(c("Nord", "Süd", "West"), n, TRUE), change = round(rnorm(n), 3))
small$age[7] <- NA
small$sick[c(3, 11)] <- NA
write.csv(small, "small.csv", row.names = FALSE, quote = FALSE, na = "")
haven::write_sas(small, "small.sas7bdat")
haven::write_xpt(small, "small-v5.xpt", version = 5, name = "SMALL")
haven::write_xpt(small, "small-v8.xpt", version = 8, name = "SMALL")
