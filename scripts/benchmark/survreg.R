# Fits a family to each sample of a file with the columns sample,time,status,count[,stress].
# Prints the CPU seconds of a fit, as the median of three passes, and the first log-likelihood.
library(survival)
given <- commandArgs(trailingOnly = TRUE)
table <- read.csv(given[1])
samples <- split(table, table$sample)
model <- if (is.null(table$stress)) Surv(time, status) ~ 1 else Surv(time, status) ~ stress
fit <- function(rows) survreg(model, data = rows, weights = count, dist = given[2])
seconds <- replicate(3, sum(system.time(lapply(samples, fit))[1:2]))
cat(sprintf("%.12g", c(median(seconds) / length(samples), fit(samples[[1]])$loglik[2])), "\n")
