# The full BMZ-DP model of docs/model.md in JAGS, every latent variable sampled.
# Needs Debian's jags, r-cran-rjags, r-cran-posterior and r-cran-jsonlite.
#   Rscript jags.R data=F.csv cluster=practice recurrent=x1,x2 terminal=x1 zero= priors=default out=F.json
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "prepare.R"))
suppressMessages(library(rjags))
opt <- options_from(list(cluster = "practice", zero = "", priors = "default", shapeAtoms = "5", clusterAtoms = "10",
                         chains = "2", warmup = "2000", draws = "10000", out = "jags.json"))
d <- prepare(opt)
paper <- opt$priors == "paper"
has_zero_terms <- ncol(d$U$x) > 0

sticks <- function(w, n, phi) sprintf("
  %3$s ~ dgamma(1, 1)
  for (k in 1:(%2$s - 1)) { %1$s_v[k] ~ dbeta(1, %3$s) T(1e-12, 0.999999999999) }
  %1$s_left[1] <- 1
  for (k in 1:(%2$s - 1)) { %1$s[k] <- %1$s_left[k] * %1$s_v[k]; %1$s_left[k + 1] <- %1$s_left[k] * (1 - %1$s_v[k]) }
  %1$s[%2$s] <- %1$s_left[%2$s]", w, n, phi)

# The likelihood uses uncentred atoms, so that a label touches one cluster only;
# the priors of lambda and alpha0 apply to the centred quantities, as in docs/model.md.
model <- paste("model {
  for (i in 1:N) {
    w[i] ~ dnorm(0, frailty_precision[cluster[i]])
    D[i] ~ dbern(", if (has_zero_terms) "ilogit(zeta0 + inprod(U[i, ], zeta))" else "ilogit(zeta0)", ")
    rate[i] <- (1 - D[i]) * exp(inprod(X[i, ], beta) + mu[cluster[i]] + w[i])
    v[i] ~ dcat(pi)
    weibull_rate[i] <- exp(-theta[v[i]] * (a0 + inprod(Z[i, ], alpha) + xi1 * w[i] + xi2 * mu[cluster[i]]))
  }
  for (c in 1:length(count)) { count[c] ~ dpois(rate[who[c]] * raw_lambda[piece[c]] * exposure[c]) }
  for (c in 1:length(dead)) { death_time[c] ~ dweib(theta[v[dead[c]]], weibull_rate[dead[c]]) }
  for (c in 1:length(alive)) { none[c] ~ dpois(weibull_rate[alive[c]] * pow(last_seen[c], theta[v[alive[c]]])) }
  for (j in 1:J) { m[j] ~ dcat(omega); mu[j] <- eta[m[j]]; log_tau[j] <- -0.5 * log(frailty_precision[j]) }
  for (l in 1:L) { eta[l] ~ dnorm(0, 1) }
  for (k in 1:K) { theta[k] ~ dgamma(1, 1) }", sticks("pi", "K", "phi0"), sticks("omega", "L", "phi"), "
  for (k in 1:length(X[1, ])) { beta[k] ~ dnorm(0, beta_precision) }
  for (k in 1:length(Z[1, ])) { alpha[k] ~ dnorm(0, alpha_precision) }
  beta_precision ~ dgamma(0.5, 0.5); alpha_precision ~ dgamma(0.5, 0.5)
  level <- mean(mu); alpha0 <- a0 + xi2 * level
  for (g in 1:G) { raw_lambda[g] <- exp(log_lambda[g]); lambda[g] <- exp(log_lambda[g] + level) }
  clusterSd <- sqrt(mean((mu - level)^2)); frailtySd <- exp(mean(log_tau))",
  if (has_zero_terms) sprintf("\n for (k in 1:length(U[1, ])) { zeta[k] ~ dnorm(0, %s) }", if (paper) 0.1 else 1),
  if (paper) "
  zeta0 ~ dnorm(0, 0.1); xi1 ~ dnorm(0, 0.1); xi2 ~ dnorm(0, 0.1); a0 ~ dnorm(-xi2 * level, 0.01)
  for (j in 1:J) { frailty_precision[j] ~ dgamma(0.5, 0.5) }
  for (g in 1:G) { log_lambda[g] ~ dunif(-30, 30) }
  flat ~ dpois(1000 - sum(log_lambda) - G * level)" else "
  zeta0 ~ dnorm(0, 1 / 2.25); xi1 ~ dnorm(0, 1); xi2 ~ dnorm(0, 1); a0 ~ dnorm(log_life - xi2 * level, 1 / 25)
  tau_bar ~ dnorm(0, 1) T(0, ); tau_spread ~ dnorm(0, 4) T(0, )
  for (j in 1:J) { t[j] ~ dnorm(0, 1); frailty_precision[j] <- pow(tau_bar * exp(tau_spread * t[j]), -2) }
  for (g in 1:G) { log_lambda[g] ~ dnorm(log_rate - level, 1 / 6.25) }", "}")

cells <- which(d$exposure > 0, arr.ind = TRUE)
dead <- which(d$death == 1); alive <- which(d$death == 0)
K <- as.integer(opt$shapeAtoms); L <- as.integer(opt$clusterAtoms); J <- max(d$cluster)
data <- c(list(N = d$N, G = d$G, J = J, K = K, L = L, cluster = d$cluster, X = d$X$x, Z = d$Z$x,
               count = d$counts[cells], exposure = d$exposure[cells], who = cells[, 1], piece = cells[, 2],
               dead = dead, death_time = d$time[dead], alive = alive, last_seen = d$time[alive], none = 0 * alive),
          if (has_zero_terms) list(U = d$U$x), if (paper) list(flat = 0) else d[c("log_rate", "log_life")])
start <- function(chain) {
  set.seed(chain)
  list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = chain, D = rep(0, d$N), a0 = d$log_life, xi1 = 0, xi2 = 0,
       log_lambda = rep(d$log_rate, d$G), theta = runif(K, 1, 3), eta = rnorm(L, 0, .2), m = sample(L, J, TRUE))
}
fit <- jags.model(textConnection(model), data, lapply(seq_len(as.integer(opt$chains)), start),
                  n.chains = as.integer(opt$chains), n.adapt = as.integer(opt$warmup), quiet = TRUE)
watched <- c("beta", "alpha", "zeta0", "alpha0", "xi1", "xi2", "lambda", "clusterSd", "frailtySd", if (has_zero_terms) "zeta")
draws <- as_draws_array(coda.samples(fit, watched, as.integer(opt$draws), progress.bar = "none"))
report(draws, d, opt, paste("JAGS", jags.version()), sum(proc.time()[1:2]))
