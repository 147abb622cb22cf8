// First pass: the linear predictors. Single precision cannot hold the exponential of just any predictor, so two are
// capped. A cap must act on a number and on its exponential alike, or the likelihood would grow without bound.
import { CLUSTER_RATE, CLUSTER_RESIDUAL, COLUMNS, EVENTS, LOG_TIME, TERMS } from './data';
import { clusterValue, coefficients, groupBytes, recurrentEnd, terminalEnd, zeroEnd } from './data';
import { hasEpisodes } from './episodes';
import { add, addTo, all, atLeast, atMost, div, exp, log, mul, mulAdd, sub } from './vector';
import * as w from './work';

/** At these log odds 1 − p is e⁻⁶⁰. Beyond them it matters only to someone with an event, who is charged the excess. */
const MOST_LOG_ODDS: f32 = 60;
/** Beyond e⁴⁰ expected events, the likelihood of someone with an event is nil, and falls on in a straight line. */
const MOST_LOG_MEAN: f32 = 40;
/** Λ and Λe^η are at least this. Expecting too many events can only lower the likelihood. */
const LEAST_MEAN: f32 = 1e-18;

@inline export function combine(group: usize, from: usize, to: usize, start: v128): v128 {
  let coefficient = coefficients + ((from - COLUMNS) >> 2);
  for (let column = group + from; column < group + to; column += 16, coefficient += 4) {
    start = mulAdd(v128.load(column), v128.load32_splat(coefficient), start);
  }
  return start;
}

export function predict(cluster: usize, group: usize, work: usize, end: usize): void {
  const rate = all(<f32>clusterValue(cluster, CLUSTER_RATE)), residual = all(<f32>clusterValue(cluster, CLUSTER_RESIDUAL));
  const scale = all(w.scalar(w.SCALE)), zeroIntercept = all(w.scalar(w.ZERO_INTERCEPT));
  for (; work < end; work += w.WORK_BYTES, group += groupBytes) {
    const events = v128.load(group, EVENTS), noEvents = f32x4.eq(events, all(0));
    let logRate = combine(group, COLUMNS, recurrentEnd, rate), exposure = combine(group, zeroEnd, groupBytes, all(0));
    let logTime = sub(v128.load(group, LOG_TIME), combine(group, recurrentEnd, terminalEnd, all(0)));
    if (hasEpisodes) {
      logRate = add(logRate, v128.load(work, w.EPISODE_RATE));
      exposure = add(exposure, v128.load(work, w.EPISODE_EXPOSURE));
      logTime = add(logTime, v128.load(work, w.EPISODE_CLOCK));
    }
    let relativeRate = exp(logRate);
    if (zeroEnd == groupBytes) {
      let powerSlope = all(0);
      for (let term = load<usize>(group, TERMS); term < load<usize>(group, TERMS + 4); term += 32) {
        const termTime = v128.load(term, 16);
        const part = mul(mul(v128.load(term), all(w.scalar(w.POWER_SCALE))), exp(mul(termTime, all(w.scalar(w.POWER)))));
        exposure = add(exposure, part);
        powerSlope = mulAdd(part, termTime, powerSlope);
      }
      v128.store(work, powerSlope, w.POWER_SLOPE);
    }
    exposure = atLeast(exposure, all(LEAST_MEAN));
    if (v128.any_true(f32x4.gt(mul(exposure, relativeRate), all(1e15)))) {
      const logExposure = log(exposure), logMean = add(logRate, logExposure), capped = atMost(logMean, all(MOST_LOG_MEAN));
      relativeRate = div(exp(capped), exposure);
      logRate = sub(sub(capped, logExposure), sub(logMean, capped));
    }
    v128.store(work, relativeRate, w.RELATIVE_RATE);
    v128.store(work, atLeast(mul(exposure, relativeRate), all(LEAST_MEAN)), w.MEAN);
    v128.store(work, mulAdd(logTime, scale, residual), w.CENTRAL_RESIDUAL);
    const logOdds = combine(group, terminalEnd, zeroEnd, zeroIntercept), cappedOdds = atMost(logOdds, all(MOST_LOG_ODDS));
    v128.store(work, exp(cappedOdds), w.ODDS);
    v128.store(work, v128.bitselect(cappedOdds, all(-1e30), noEvents), w.LOG_ODDS);
    v128.store(work, v128.andnot(sub(mul(events, logRate), sub(logOdds, cappedOdds)), noEvents), w.EVENT_TERM);
    if (hasEpisodes) addTo(work + w.EVENT_TERM, v128.load(work, w.EPISODE_TERM));
  }
}
