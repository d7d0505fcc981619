# Fits a Weibull to each sample of a file with the columns sample,time,status,count.
# Prints the seconds for a fit, as the median of three passes, and the first sample's shape.
library(survival)
table <- read.csv(commandArgs(trailingOnly = TRUE)[1])
samples <- split(table, table$sample)
fit <- function(rows) survreg(Surv(time, status) ~ 1, data = rows, weights = count)
seconds <- replicate(3, system.time(lapply(samples, fit))[["elapsed"]])
cat(median(seconds) / length(samples), 1 / fit(samples[[1]])$scale, "\n")
