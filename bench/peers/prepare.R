# Turns a start-stop CSV (id, start, stop, event, death, covariates) into the
# per-participant arrays of docs/model.md. Shared by the peers' scripts.
suppressMessages({library(posterior); library(jsonlite)})

options_from <- function(defaults) {
  for (arg in strsplit(commandArgs(TRUE), "=", fixed = TRUE)) defaults[[arg[1]]] <- if (length(arg) > 1) arg[2] else ""
  defaults
}

# Centres every column; under the default priors it also scales them.
design <- function(people, terms, scaled) {
  if (terms == "") return(list(x = matrix(0, nrow(people), 0), scale = numeric(), names = character()))
  x <- model.matrix(reformulate(strsplit(terms, ",")[[1]]), people)[, -1, drop = FALSE]
  spread <- function(v) if (!scaled) 1 else if (length(unique(v)) == 2) diff(range(v)) else sd(v)
  s <- apply(x, 2, spread)
  list(x = unclass(scale(x, scale = s))[, , drop = FALSE], scale = s, names = colnames(x))
}

prepare <- function(opt, pieces = 5) {
  rows <- read.csv(opt$data)
  rows <- rows[order(rows$id, rows$stop), ]
  people <- rows[!duplicated(rows$id, fromLast = TRUE), ]
  events <- rows[rows$event == 1, ]
  cuts <- c(0, quantile(events$stop, seq_len(pieces - 1) / pieces), Inf)
  counts <- table(factor(events$id, people$id), cut(events$stop, cuts))
  exposure <- sapply(seq_len(pieces), function(g) pmax(0, pmin(people$stop, cuts[g + 1]) - cuts[g]))
  scaled <- opt$priors == "default"
  list(
    id = people$id, N = nrow(people), G = pieces, cuts = unname(cuts), time = people$stop, death = people$death,
    cluster = if (opt$cluster == "") rep(1L, nrow(people)) else as.integer(factor(people[[opt$cluster]])),
    counts = matrix(counts, ncol = pieces), exposure = exposure,
    log_rate = log(nrow(events) / sum(people$stop)), log_life = log(sum(people$stop) / sum(people$death)),
    X = design(people, opt$recurrent, scaled), Z = design(people, opt$terminal, scaled),
    U = design(people, opt$zero, scaled)
  )
}

# The data of model.stan.
stan_data <- function(d, opt) {
  J <- max(d$cluster)
  vectors <- list(cluster = d$cluster, log_time = log(d$time), death = d$death, n = rowSums(d$counts), piece_events = colSums(d$counts))
  c(list(N = d$N, G = d$G, J = J, K = as.integer(opt$shapeAtoms), P = ncol(d$X$x), Q = ncol(d$Z$x), R = ncol(d$U$x),
         exposure = d$exposure, X = d$X$x, Z = d$Z$x, U = d$U$x, log_rate = d$log_rate, log_life = d$log_life,
         paper = as.integer(opt$priors == "paper"), V = if (opt$deathEffects == "yes") J else 0L),
    lapply(vectors, unname))
}

# The parameters of model.stan that the toolkit reports too.
stan_watched <- function(data) {
  c("beta", "alpha", "zeta0", "alpha0", "xi1", "lambda", "frailtySd", if (data$R > 0) "zeta", if (data$J > 1) c("xi2", "clusterSd"),
    if (data$V > 0) "clusterDeathSd")
}

# Puts coefficients back on the data's own scale, names them as the toolkit does, and writes JSON.
report <- function(draws, d, opt, engine, cpu) {
  blocks <- list(beta = list("recurrent", d$X), alpha = list("terminal", d$Z), zeta = list("zero", d$U))
  out <- list()
  for (b in names(blocks)) for (k in seq_along(blocks[[b]][[2]]$names)) {
    columns <- blocks[[b]][[2]]
    name <- if (sprintf("%s[%d]", b, k) %in% variables(draws)) sprintf("%s[%d]", b, k) else b
    out[[sprintf("%s[%s]", blocks[[b]][[1]], columns$names[k])]] <- extract_variable_matrix(draws, name) / columns$scale[k]
  }
  extra <- c(zeta0 = "zero[intercept]", alpha0 = "terminal[intercept]", xi1 = "xi1", xi2 = "xi2", clusterSd = "clusterSd",
             clusterDeathSd = "clusterDeathSd", frailtySd = "frailtySd",
             setNames(sprintf("baseline[%d]", 1:d$G), sprintf("lambda[%d]", 1:d$G)))
  for (v in intersect(names(extra), variables(draws))) out[[extra[[v]]]] <- extract_variable_matrix(draws, v)
  summary <- do.call(rbind, lapply(names(out), function(v) {
    x <- out[[v]]
    data.frame(name = v, mean = mean(x), sd = sd(x), q2.5 = unname(quantile(x, .025)), q97.5 = unname(quantile(x, .975)),
               mcse = mcse_mean(x), essBulk = ess_bulk(x), rhat = rhat(x))
  }))
  print(summary, digits = 3)
  cat(engine, "cpu seconds:", cpu, "\n")
  settings <- opt[setdiff(names(opt), "out")]
  settings$data <- basename(opt$data)
  write_json(list(engine = engine, settings = settings, cuts = head(d$cuts, -1), cpuSeconds = cpu, parameters = summary),
             opt$out, auto_unbox = TRUE, pretty = TRUE, digits = I(6))
}
