# Runs model.stan. Needs Debian's r-cran-rstan, r-cran-posterior and r-cran-jsonlite.
#   Rscript stan.R data=F.csv cluster=practice recurrent=x1,x2 terminal=x1 zero= priors=default out=F.json
# treatment=COLUMN (coded 0 and 1) with horizon=T adds the quantities of derived.R.
# deathEffects=yes adds the clusters' own effects on death.
# cpuSeconds counts warm-up and sampling, not compilation.
here <- dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE)))
source(file.path(here, "prepare.R"))
opt <- options_from(list(cluster = "practice", zero = "", priors = "default", shapeAtoms = "5", deathEffects = "no",
                         chains = "4", cores = "1", warmup = "500", draws = "1000", adaptDelta = "0.8", out = "stan.json"))
d <- prepare(opt)
data <- stan_data(d, opt)
J <- data$J

cache <- file.path(dirname(tempdir()), paste0("stan-", tools::md5sum(file.path(here, "model.stan")), ".rds"))
if (!file.exists(cache)) saveRDS(rstan::stan_model(file.path(here, "model.stan"), boost_lib = "/usr/include"), cache)
watched <- stan_watched(data)
# Chains may run in child processes, and so did the compiler.
children <- function() sum(proc.time()[4:5], na.rm = TRUE)
compiling <- children()
fit <- rstan::sampling(readRDS(cache), cores = as.integer(opt$cores), data, pars = c(watched, "theta", "stick", "tau", "mu", "z", "xi2"), chains = as.integer(opt$chains), seed = 1, refresh = 100,
                       warmup = as.integer(opt$warmup), iter = as.integer(opt$warmup) + as.integer(opt$draws),
                       init = function() list(alpha0 = d$log_life, log_lambda = rep(d$log_rate, d$G), t = array(-1.5 * data$paper, J)), init_r = 0.5,
                       control = list(adapt_delta = as.numeric(opt$adaptDelta)))
cat("divergences:", rstan::get_num_divergent(fit), " gradients a draw:", mean(rstan::get_num_leapfrog_per_iteration(fit)), "\n")
opt$divergences <- rstan::get_num_divergent(fit)
opt$gradientsPerDraw <- mean(rstan::get_num_leapfrog_per_iteration(fit))
Sys.sleep(1)
cpu <- sum(proc.time()[1:2]) + children() - compiling
draws <- as_draws_array(as.array(fit, pars = watched))
report(draws, d, opt, paste("Stan", rstan::stan_version()), cpu)
if (!is.null(opt$treatment)) {
  source(file.path(here, "derived.R"))
  result <- c(read_json(opt$out), derived(rstan::extract(fit), d, opt$treatment, as.numeric(opt$horizon)))
  write_json(result, opt$out, auto_unbox = TRUE, pretty = TRUE, digits = I(6))
}
