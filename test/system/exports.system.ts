// Needs R with posterior, loo, rstan and jsonlite.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { model } from '../../lib/index.js';
import { readBladder, scratch } from '../trial/helpers.js';

const R = `
library(posterior)
draws <- as_draws_df(read.csv("draws.csv", check.names = FALSE))
summary <- summarise_draws(draws, mean, sd, median, lower = ~ unname(quantile(.x, 0.025)),
  upper = ~ unname(quantile(.x, 0.975)), mcse = mcse_mean, essBulk = ess_bulk, essTail = ess_tail, rhat)
log_lik <- as.matrix(read.csv("log-lik.csv", check.names = FALSE)[-(1:3)])
lpml <- suppressWarnings(loo::loo(log_lik, r_eff = rep(1, ncol(log_lik))))$estimates["elpd_loo", ]
stan <- as.array(rstan::read_stan_csv(Sys.glob("stan_*.csv")))
summary <- as.data.frame(lapply(summary, as.vector))
cat(jsonlite::toJSON(list(summary = summary, lpml = lpml, stan = stan[, 2, "baseline[3]"]), digits = 14))
`;

const close = (a, b, tolerance) => assert.ok(Math.abs(a - b) <= tolerance * Math.abs(b), `${a} is not ${b}`);

describe('exports, read by R', () => {
  let posterior, fromR;
  before(async () => {
    posterior = await model(await readBladder())
      .recurrent('treatment')
      .terminal('number')
      .fit({ draws: 600 });
    await posterior.exportDraws(join(scratch, 'draws.csv'));
    await posterior.exportDraws(join(scratch, 'stan.csv'), { format: 'cmdstan' });
    await posterior.exportLogLikelihood(join(scratch, 'log-lik.csv'));
    fromR = JSON.parse(execFileSync('Rscript', ['-'], { input: R, cwd: scratch, encoding: 'utf8', stdio: 'pipe' }));
  });

  it('give the same summary in posterior', () => {
    for (const [k, { name, ...values }] of posterior.summary().rows.entries()) {
      assert.equal(fromR.summary[k].variable, name);
      for (const key of Object.keys(values)) close(fromR.summary[k][key], values[key], 1e-6);
    }
  });

  it('give the same LPML in loo', async () => {
    const { lpml, se } = await posterior.cpo();
    close(fromR.lpml[0], lpml, 1e-6);
    close(fromR.lpml[1], se, 1e-6);
  });

  it("give the same draws in rstan's reader of CmdStan files", () =>
    posterior.draws('baseline[3]')[1].forEach((value, s) => close(fromR.stan[s], value, 1e-12)));
});
