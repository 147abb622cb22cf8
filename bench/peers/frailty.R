# The joint frailty model with Weibull baselines on readmission-coded.csv, by plain maximum likelihood
# with a fine grid over the log frailty.   Rscript frailty.R data=readmission-coded.csv out=F.json
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "prepare.R"))
opt <- options_from(list(terms = "treated,female,dukesC,dukesD", out = "frailty.json"))
rows <- read.csv(opt$data); people <- rows[!duplicated(rows$id, fromLast = TRUE), ]
terms <- strsplit(opt$terms, ",")[[1]]; x <- as.matrix(people[terms]); P <- length(terms)
per_person <- function(v) as.vector(tapply(v, factor(rows$id, people$id), sum))
n <- per_person(rows$event); log_times <- per_person(rows$event * log(rows$stop)); log_end <- log(people$stop)
w <- seq(-25, 8, by = 0.1)
log_lik <- function(par, family) {
  rest <- par[-(1:(2 * P))]; shape <- exp(rest[1:2]); log_scale <- rest[3:4]; variance <- exp(rest[5]); power <- rest[6]
  r <- outer(drop(x %*% par[1:P]) - shape[1] * log_scale[1], w, `+`)
  h <- outer(drop(x %*% par[P + 1:P]) - shape[2] * log_scale[2], power * w, `+`)
  each <- n * (log(shape[1]) + r) + (shape[1] - 1) * log_times - exp(r + shape[1] * log_end) +
    people$death * (log(shape[2]) + h + (shape[2] - 1) * log_end) - exp(h + shape[2] * log_end)
  density <- if (family == "gamma") dgamma(exp(w), 1 / variance, 1 / variance) * exp(w) else dnorm(w, 0, sqrt(variance))
  sum(log(exp(each) %*% (0.1 * density)))
}
fits <- lapply(c(gamma = "gamma", logNormal = "logNormal"), function(family) {
  fit <- optim(c(rep(0, 2 * P), 0, 0, 7, 8, 0, 1), log_lik, family = family, method = "BFGS", hessian = TRUE,
               control = list(fnscale = -100, maxit = 1000, reltol = 1e-13))
  rest <- fit$par[-(1:(2 * P))]
  list(logLikelihood = fit$value, frailtyVariance = exp(rest[5]), frailtyPower = rest[6], recurrentShape = exp(rest[1]), deathShape = exp(rest[2]),
       parameters = data.frame(name = c(sprintf("recurrent[%s]", terms), sprintf("hazard[%s]", terms)),
                               estimate = fit$par[1:(2 * P)], se = sqrt(diag(solve(-fit$hessian)))[1:(2 * P)]))
})
print(fits, digits = 4)
write_json(fits, opt$out, auto_unbox = TRUE, pretty = TRUE, digits = I(7))
