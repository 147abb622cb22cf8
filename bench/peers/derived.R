# LPML, structural-zero probabilities and counterfactual rates of docs/model.md from Stan's draws,
# by brute force on fine grids. Slow on purpose: this is the plain version to check against.
derived <- function(post, d, treatment, horizon, keep = 500) {
  draws <- round(seq(1, length(post$xi1), length.out = keep))
  z <- seq(-7, 7, by = 0.2); z_weight <- dnorm(z) * 0.2
  n <- rowSums(d$counts)
  row <- function(name, s) if (is.null(post[[name]])) numeric() else post[[name]][s, ]
  under <- function(block, arm) {
    k <- match(treatment, block$names)
    if (!is.na(k) && !is.na(arm)) block$x[, k] <- if (arm == 1) max(block$x[, k]) else min(block$x[, k])
    block$x
  }
  state <- function(s, arm = NA) {
    stick <- row("stick", s); mu <- row("mu", s)[d$cluster]
    list(pi = c(stick, 1) * cumprod(c(1, 1 - stick)), theta = row("theta", s), tau = row("tau", s)[d$cluster], lambda = row("lambda", s),
         lin = drop(under(d$X, arm) %*% row("beta", s)) + mu, xi1 = post$xi1[s],
         loc = post$alpha0[s] + drop(under(d$Z, arm) %*% row("alpha", s)) + post$xi2[s] * mu,
         p = plogis(post$zeta0[s] + drop(under(d$U, arm) %*% row("zeta", s))))
  }
  mix <- function(v, f) Reduce(`+`, Map(function(pi, theta) pi * f(theta), v$pi, v$theta))

  log_lik <- zero <- matrix(0, keep, d$N); rate <- matrix(0, keep, 2)
  edges <- sort(unique(c(seq(0, horizon, length.out = 41), d$cuts[d$cuts < horizon])))
  middle <- (head(edges, -1) + edges[-1]) / 2
  for (i in seq_len(keep)) {
    v <- state(draws[i]); w <- outer(v$tau, z); e <- log(d$time) - v$loc - v$xi1 * w
    terminal <- mix(v, function(theta) exp(d$death * (log(theta) + theta * e - log(d$time)) - exp(theta * e)))
    active <- (1 - v$p) * exp(drop(d$counts %*% log(v$lambda)) + n * (v$lin + w) - drop(d$exposure %*% v$lambda) * exp(v$lin + w))
    inactive <- (n == 0) * v$p * drop(terminal %*% z_weight)
    total <- inactive + drop((active * terminal) %*% z_weight)
    log_lik[i, ] <- log(total); zero[i, ] <- inactive / total
    own <- v$tau * post$z[draws[i], ]
    for (arm in 0:1) {
      a <- state(draws[i], arm); e <- outer(-a$loc - a$xi1 * own, log(middle), `+`)
      alive <- mix(a, function(theta) exp(-exp(theta * e)))
      rate[i, arm + 1] <- mean((1 - a$p) * exp(a$lin + own) * drop(alive %*% (a$lambda[findInterval(middle, d$cuts)] * diff(edges))))
    }
  }
  brief <- function(x) list(mean = mean(x), median = median(x), sd = sd(x), q2.5 = unname(quantile(x, .025)), q97.5 = unname(quantile(x, .975)))
  loo <- suppressWarnings(loo::loo(log_lik, r_eff = rep(1, d$N)))
  first <- head(which(n == 0), 8)
  list(lpml = list(value = loo$estimates["elpd_loo", 1], se = loo$estimates["elpd_loo", 2], maxParetoK = max(loo$diagnostics$pareto_k)),
       structuralZeros = list(mean = mean(zero), byId = as.list(setNames(colMeans(zero)[first], d$id[first]))),
       counterfactual = list(control = brief(rate[, 1]), treated = brief(rate[, 2]),
                             difference = brief(rate[, 2] - rate[, 1]), ratio = brief(rate[, 2] / rate[, 1])))
}
