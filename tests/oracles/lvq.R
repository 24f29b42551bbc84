# Train R's LVQ1 or LVQ3 from given prototypes. See r_class.py.
arguments <- commandArgs(trailingOnly = TRUE)
setwd(arguments[1])
rule <- getExportedValue("class", arguments[2])
n_steps <- as.integer(arguments[3])
rate <- as.numeric(arguments[4])
n_fits <- as.integer(arguments[5])

read_labelled <- function(file) {
  table <- unname(as.matrix(read.table(file)))
  list(x = table[, -1, drop = FALSE], cl = factor(table[, 1]))
}
trials <- read_labelled("trials.txt")
start <- read_labelled("start.txt")

# The rules draw their trials by this very call, so the same seed gives the same order.
set.seed(1)
write(sample(nrow(trials$x), n_steps, TRUE) - 1, "order.txt", ncolumns = 1)
fit <- function() rule(trials$x, trials$cl, start, niter = n_steps, alpha = rate)
set.seed(1)
write(sprintf("%.17g", t(fit()$x)), "prototypes.txt", ncolumns = ncol(start$x))
cat(sum(system.time(for (i in seq_len(n_fits)) fit())[c("user.self", "sys.self")]))
