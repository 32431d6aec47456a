# One timed fit by glmnet: FOLDER LOSS L1_RATIO INTERCEPT SETTING TOLERANCE OUTPUT LAMBDA...
# OUTPUT gets doubles: the seconds by the clock and on the processor, then (point, column, value) for every non-zero.
# The intercept has the column -1.
suppressMessages(library(glmnet))
arguments <- commandArgs(trailingOnly = TRUE)
setting <- strsplit(arguments[5], ", ")[[1]]
lambdas <- as.numeric(arguments[-(1:7)])
alpha <- as.numeric(arguments[3])
family <- c(squared = "gaussian", logistic = "binomial", poisson = "poisson")[[arguments[2]]]

part <- function(name, type, bytes) {
  path <- file.path(arguments[1], name)
  readBin(path, type, file.size(path) / bytes)
}
y <- part("labels", "double", 8)
starts <- part("starts", "integer", 4)
x <- new("dgCMatrix", i = part("rows", "integer", 4), p = starts, x = part("values", "double", 8),
         Dim = c(length(y), length(starts) - 1L))
if ("dense" %in% setting) x <- as.matrix(x)

# The path must not end early, and pmax keeps glmnet from reserving every column for every lambda.
glmnet.control(fdev = 0, devmax = 1)
solve <- function(x, lambdas) {
  glmnet(x, y, family = family, alpha = alpha, lambda = lambdas, intercept = as.logical(arguments[4]),
         standardize = FALSE, thresh = as.numeric(arguments[6]), maxit = 1e8, pmax = min(ncol(x), 50000),
         type.gaussian = if ("covariance" %in% setting) "covariance" else "naive")
}
# R loads and compiles functions on their first calls.
for (turn in 1:2) solve(x[, ncol(x) - 0:19], lambdas[1] * 2:1)
seconds <- system.time(fit <- solve(x, lambdas))
stopifnot(length(fit$lambda) == length(lambdas))
found <- summary(fit$beta)
writeBin(c(seconds[["elapsed"]], seconds[["user.self"]] + seconds[["sys.self"]],
           rbind(seq_along(lambdas) - 1, -1, fit$a0), rbind(found$j - 1, found$i - 1, found$x)), arguments[7])
