// First pass: the linear predictors, and a trapezoid rule in z = w/τ placed for each participant.
import { CLUSTER_RATE, CLUSTER_RESIDUAL, CLUSTER_SD, COLUMNS, EVENTS, FRAILTY, LATENT_BYTES, LOG_TIME, PHASE, TERMS } from './data';
import { clusterValue, coefficients, groupBytes, recurrentEnd, terminalEnd, zeroEnd } from './data';
import { add, all, atLeast, atMost, div, exp, largest, log, mul, mulAdd, roughLog, sub } from './vector';
import * as w from './work';

/** The rule first spans so many SDs on each side of the peak; `integrate` extends it where that is too few. */
const REACH: f32 = 4.6;
export const MAX_COUNT: i32 = 400;

@inline function combine(group: usize, from: usize, to: usize, start: v128): v128 {
  let coefficient = coefficients + ((from - COLUMNS) >> 2);
  for (let column = group + from; column < group + to; column += 16, coefficient += 4) {
    start = mulAdd(v128.load(column), v128.load32_splat(coefficient), start);
  }
  return start;
}

@inline function fraction(x: v128): v128 { return sub(x, f32x4.floor(x)); }

export function predict(cluster: usize, group: usize, work: usize, end: usize): void {
  const rate = all(<f32>clusterValue(cluster, CLUSTER_RATE)), residual = all(<f32>clusterValue(cluster, CLUSTER_RESIDUAL));
  const scale = all(w.scalar(w.SCALE)), zeroIntercept = all(w.scalar(w.ZERO_INTERCEPT));
  for (; work < end; work += w.WORK_BYTES, group += groupBytes) {
    const logRate = combine(group, COLUMNS, recurrentEnd, rate), relativeRate = exp(logRate);
    let exposure = combine(group, zeroEnd, groupBytes, all(0));
    if (zeroEnd == groupBytes) {
      let powerSlope = all(0);
      for (let term = load<usize>(group, TERMS); term < load<usize>(group, TERMS + 4); term += 32) {
        const logTime = v128.load(term, 16);
        const part = mul(mul(v128.load(term), all(w.scalar(w.POWER_SCALE))), exp(mul(logTime, all(w.scalar(w.POWER)))));
        exposure = add(exposure, part);
        powerSlope = mulAdd(part, logTime, powerSlope);
      }
      v128.store(work, powerSlope, w.POWER_SLOPE);
    }
    v128.store(work, logRate, w.LOG_RATE);
    v128.store(work, relativeRate, w.RELATIVE_RATE);
    v128.store(work, atLeast(mul(exposure, relativeRate), all(1e-18)), w.MEAN);
    const logTime = sub(v128.load(group, LOG_TIME), combine(group, recurrentEnd, terminalEnd, all(0)));
    v128.store(work, mulAdd(logTime, scale, residual), w.CENTRAL_RESIDUAL);
    const logOdds = combine(group, terminalEnd, zeroEnd, zeroIntercept);
    v128.store(work, exp(logOdds), w.ODDS);
    v128.store(work, v128.bitselect(logOdds, all(-1e30), f32x4.eq(v128.load(group, EVENTS), all(0))), w.LOG_ODDS);
  }
}

/** With `anchor`, each phase is reset so that a node falls on the participant's drawn frailty. */
export function placeNodes(cluster: usize, group: usize, latent: usize, work: usize, end: usize, anchor: bool): void {
  const sd = max(<f32>clusterValue(cluster, CLUSTER_SD), <f32>1e-6), tau = all(sd), variance = all(sd * sd);
  const hasZeros = w.scalar(w.HAS_ZEROS) > 0, turn = all(w.scalar(w.TURN));
  // 1/step² joins what the peak's curvature needs with what the cliffs of exp(−Λe^η) and of B need.
  const cliff = sd * w.scalar(w.LOADING) * w.scalar(w.SHARPNESS);
  const cliffs = all(<f32>0.55 * sd * sd + <f32>0.7 * cliff * cliff), span = all(2 * REACH * w.scalar(w.FINENESS));
  for (; work < end; work += w.WORK_BYTES, group += groupBytes, latent += LATENT_BYTES) {
    // The recurrent part peaks at w = nτ² − W, with curvature (1 + W)/τ², where W is Lambert's W of Λe^η·τ²·exp(nτ²).
    const events = v128.load(group, EVENTS), mean = v128.load(work, w.MEAN), argument = atLeast(mul(mean, variance), all(1e-30));
    let lambert: v128, peak: v128;
    if (v128.any_true(events) || !hasZeros) {
      const pull = mul(events, variance), logArgument = log(argument), y = add(logArgument, pull);
      const small = exp(f32x4.neg(f32x4.abs(y)));
      const softplus = add(atLeast(y, all(0)), div(small, mulAdd(small, all(0.45), all(1))));
      lambert = mul(softplus, sub(all(1), div(roughLog(add(softplus, all(1))), add(softplus, all(2)))));
      const guess = sub(log(lambert), logArgument);
      peak = div(mulAdd(lambert, sub(guess, all(1)), pull), mul(add(lambert, all(1)), tau));
    } else {
      lambert = mul(roughLog(add(argument, all(1))), all(0.85));
      peak = all(0);
    }
    const curvature = add(lambert, all(1));
    // Someone who may be a structural zero needs the prior's whole range.
    const wide = hasZeros ? f32x4.eq(events, all(0)) : all(0);
    const width = v128.bitselect(all(1), div(all(1), f32x4.sqrt(curvature)), wide), centre = v128.andnot(peak, wide);
    const bell = mul(curvature, all(0.43));
    const density = f32x4.sqrt(f32x4.sqrt(mulAdd(bell, bell, mulAdd(cliffs, cliffs, mul(mul(bell, cliffs), all(0.5))))));
    const count = f32x4.ceil(all(largest(atMost(mul(mul(width, span), density), all(<f32>MAX_COUNT)))));
    const step = div(mul(width, all(2 * REACH)), count), start = mulAdd(width, all(-REACH), centre);
    if (anchor) v128.store(group, fraction(div(sub(v128.load(latent, FRAILTY), start), step)), PHASE);
    const first = mulAdd(fraction(add(v128.load(group, PHASE), turn)), step, start);
    v128.store(work, first, w.FIRST);
    v128.store(work, step, w.STEP);
    v128.store(work, mul(mean, exp(mul(first, tau))), w.FIRST_MEAN);
    v128.store(work, exp(mul(step, tau)), w.GROWTH);
    store<i32>(work, <i32>f32x4.extract_lane(count, 0), w.COUNT);
  }
}
