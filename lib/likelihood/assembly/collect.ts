// Last pass: from the sums over nodes to the log likelihood and its derivatives.
import { COLUMNS, EVENTS, LATENT_BYTES, LOADING_SCORE, LOG_LIKELIHOOD, PRESENT, RATE_SCORE, RESIDUAL_SCORE, SD_SCORE, ZERO_PROBABILITY } from './data';
import { clusterValue, groupBytes, recurrentEnd, scores, setClusterValue, terminalEnd, zeroEnd } from './data';
import { hasEpisodes } from './episodes';
import { add, addTo, all, div, log, mul, mulAdd, sub, total } from './vector';
import * as w from './work';

@inline export function spread(group: usize, from: usize, to: usize, score: v128): void {
  let sum = scores + from - COLUMNS;
  for (let column = group + from; column < group + to; column += 16, sum += 16) addTo(sum, mul(v128.load(column), score));
}

@inline export function addToCluster(cluster: usize, field: usize, x: v128): void {
  setClusterValue(cluster, field, clusterValue(cluster, field) + total(x));
}

/** Returns the block's log likelihood, without the terms that need no integral. `keep` stores each participant's. */
export function collect(cluster: usize, group: usize, latent: usize, work: usize, end: usize, keep: bool): f64 {
  let logLikelihood = all(0), rates = all(0), residuals = all(0), sds = all(0), loadings = all(0);
  let zeros = all(0), zeroShifts = all(0), stretches = all(0), means = all(0), powers = all(0);
  for (; work < end; work += w.WORK_BYTES, group += groupBytes, latent += LATENT_BYTES) {
    const present = v128.load(group, PRESENT), events = v128.load(group, EVENTS), zeroMass = v128.load(work, w.ZERO_MASS);
    const mass = add(v128.load(work, w.SUSCEPTIBLE_MASS), zeroMass), share = div(present, mass);
    const odds = v128.load(work, w.ODDS), susceptible = div(all(1), add(odds, all(1)));
    const integral = mul(mul(mass, susceptible), mul(v128.load(work, w.STEP), all(0.39894228)));
    const own = add(add(v128.load(work, w.EVENT_TERM), v128.load(work, w.TOP)), log(integral));
    logLikelihood = mulAdd(own, present, logLikelihood);
    if (keep) {
      v128.store(latent, own, LOG_LIKELIHOOD);
      v128.store(latent, v128.and(mul(zeroMass, share), f32x4.eq(events, all(0))), ZERO_PROBABILITY);
    }

    const mean = mul(v128.load(work, w.MEAN_SUM), share), rate = sub(mul(events, present), mean);
    const residual = mul(v128.load(work, w.SLOPE_SUM), share);
    const zero = sub(mul(zeroMass, share), mul(mul(odds, susceptible), present));
    const perExposure = mul(mean, div(v128.load(work, w.RELATIVE_RATE), v128.load(work, w.MEAN)));
    spread(group, COLUMNS, recurrentEnd, rate);
    spread(group, recurrentEnd, terminalEnd, residual);
    spread(group, terminalEnd, zeroEnd, zero);
    spread(group, zeroEnd, groupBytes, perExposure);
    if (hasEpisodes) {
      v128.store(work, perExposure, w.PER_EXPOSURE);
      v128.store(work, residual, w.PER_RESIDUAL);
    }
    rates = add(rates, rate);
    residuals = add(residuals, residual);
    zeros = add(zeros, zero);
    means = add(means, mean);
    sds = mulAdd(v128.load(work, w.SD_SUM), share, sds);
    loadings = mulAdd(v128.load(work, w.SLOPE_Z_SUM), share, loadings);
    zeroShifts = mulAdd(v128.load(work, w.ZERO_SLOPE_SUM), share, zeroShifts);
    stretches = mulAdd(residual, v128.load(work, w.CENTRAL_RESIDUAL), stretches);
    powers = mulAdd(perExposure, v128.load(work, w.POWER_SLOPE), powers);
  }
  addToCluster(cluster, RATE_SCORE, rates);
  addToCluster(cluster, RESIDUAL_SCORE, residuals);
  addToCluster(cluster, SD_SCORE, sds);
  addToCluster(cluster, LOADING_SCORE, f32x4.neg(loadings));
  w.addToScalar(w.ZERO_INTERCEPT_SCORE, total(zeros));
  w.addToScalar(w.ZERO_SHIFT_SCORE, -total(zeroShifts));
  w.addToScalar(w.POWER_SCALE_SCORE, -total(means));
  w.addToScalar(w.POWER_SCORE, -total(powers));
  w.addToScalar(w.STRETCH_SCORE, total(stretches));
  return total(logLikelihood);
}
