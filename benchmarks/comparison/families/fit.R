# One timed fit by glmnet: FOLDER LOSS TOLERANCE OUTPUT LAMBDA...
# LOSS is multinomial, grouped or cox.
# OUTPUT gets doubles: the processor's seconds, then (point, output, column, value) for every non-zero.
# An intercept has the column -1.
suppressMessages(library(glmnet))
arguments <- commandArgs(trailingOnly = TRUE)
lambdas <- as.numeric(arguments[-(1:4)])
tolerance <- as.numeric(arguments[3])

part <- function(name, type, bytes) {
  path <- file.path(arguments[1], name)
  readBin(path, type, file.size(path) / bytes)
}
y <- part("labels", "double", 8)
starts <- part("starts", "integer", 4)
x <- new("dgCMatrix", i = part("rows", "integer", 4), p = starts, x = part("values", "double", 8),
         Dim = c(length(y), length(starts) - 1L))
grouped <- arguments[2] == "grouped"
family <- if (grouped) "multinomial" else arguments[2]
if (family == "multinomial") y <- factor(y)
if (family == "cox") {
  x <- as.matrix(x)
  y <- cbind(time = y, status = scan(file.path(arguments[1], "events.txt"), quiet = TRUE))
}

# The path must not end early, and pmax keeps glmnet from reserving every column for every lambda.
glmnet.control(fdev = 0, devmax = 1, epsnr = tolerance, mxitnr = 100)
seconds <- system.time(fit <- suppressWarnings(
  glmnet(x, y, family = family, lambda = lambdas, standardize = FALSE, thresh = tolerance, maxit = 1e8,
         pmax = min(ncol(x), 5000), type.multinomial = if (grouped) "grouped" else "ungrouped")))
stopifnot(length(fit$lambda) == length(lambdas))
betas <- if (is.list(fit$beta)) fit$beta else list(fit$beta)
intercepts <- matrix(if (is.null(fit$a0)) 0 else fit$a0, length(betas), length(lambdas))
numbers <- lapply(seq_along(betas), function(k) {
  found <- summary(betas[[k]])
  c(rbind(seq_along(lambdas) - 1, k - 1, -1, intercepts[k, ]),
    if (nrow(found) > 0) rbind(found$j - 1, k - 1, found$i - 1, found$x))
})
writeBin(c(seconds[["user.self"]] + seconds[["sys.self"]], unlist(numbers)), arguments[4])
