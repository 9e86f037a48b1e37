# Writes one follow-up with SAS's dates and datetimes. Needs the haven package.
start <- as.Date("2021-03-01") + 0:2
end <- start + c(30, 200, 365)
times <- data.frame(A = 1:3, Y = c(1, 0, 0), start, end, moment = as.POSIXct(paste(end, "10:30"), tz = "UTC"))
haven::write_sas(times, "times.sas7bdat")
haven::write_xpt(times, "times.xpt", version = 5, name = "TIMES")
