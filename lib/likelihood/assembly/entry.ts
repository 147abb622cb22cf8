// Late entry: the likelihood is divided by the chance of being alive at entry, ∫ S(entry | z)·N(z) dz. The reciprocal of
// an unbiased estimate is biased, so this integral has a rule of its own, with fixed nodes, good to about 10⁻⁵.
import { addToCluster, spread } from './collect';
import { CLUSTER_DOUBLES, CLUSTER_RESIDUAL, CLUSTER_SD, END_GROUP, LATENT_BYTES, LOADING_SCORE, LOG_LIKELIHOOD, PATH, RESIDUAL_SCORE } from './data';
import { clusters, clustersEnd, clusterValue, groupBytes, groups, recurrentEnd, terminalEnd, zeroEnd } from './data';
import { ENTRY_EPISODES, pullClock, runClock } from './episodes';
import { combine } from './predict';
import { lookUp, slope } from './table';
import { add, all, div, expOfBounded, log, mul, mulAdd, roughLog, sub, total } from './vector';
import * as w from './work';

/** A path's fields, after its lists. 1 for someone who enters late, and the log of when, centred as LOG_TIME is. */
export const IS_LATE: usize = 32;
export const LOG_ENTRY: usize = 48;
/** As the frailties were last drawn: the table's argument at entry and z = 0, the odds of a structural zero, and the log chance. */
const ENTRY_RESIDUAL: usize = 64;
const ENTRY_ODDS: usize = 80;
const LOG_CHANCE: usize = 96;
export const PATH_BYTES: usize = 112;

/** Added to the sum over nodes. Too large a divisor can only lower the likelihood. */
const LEAST_MASS: f32 = 1e-22;
/** The rule ends where no further node's log term can come within this of the log of the sum. */
const NEGLIGIBLE: f32 = 13;
const LEAST_STEP: f32 = 0.02;

export let hasLateEntry: bool = false;
export function setLateEntry(): void { hasLateEntry = true; }

/** Set by `chooseRule`: the step in z, signed so that survival rises along it, and the residual's fall per unit of z. */
let step: f32 = 0, loading: f32 = 0;
/** Set by `survival` and `chance`: the derivative in the residual, and the same with each node weighted by its z. */
let slopes: v128 = all(0), slopesZ: v128 = all(0);
/** Set by `chance`: the derivative in the log odds of a structural zero, and the part of `slopes` due to those zeros. */
let inLogOdds: v128 = all(0), zeroSlopes: v128 = all(0);

/** The trapezoid rule errs by about exp(−2π²/step²) on the normal, and by exp(−π²/(θ·loading·step)) on a Weibull's cliff. */
function chooseRule(cluster: usize): void {
  loading = <f32>clusterValue(cluster, CLUSTER_SD) * w.scalar(w.LOADING);
  const cliff = loading * w.scalar(w.ENTRY_SHARPNESS);
  step = copysign(max(LEAST_STEP, <f32>1 / sqrt(<f32>0.83 + <f32>1.8 * cliff * cliff)), loading);
}

function survival(x: v128): v128 {
  let mass = all(LEAST_MASS), sum = all(0), sumZ = all(0);
  for (let side = 1; side >= -1; side -= 2) {
    for (let node = side > 0 ? 0 : -1; ; node += side) {
      const z = <f32>node * step, prior = all(<f32>-0.5 * z * z);
      const term = add(lookUp(sub(x, all(loading * z)), i32x4.splat(0)), prior), weight = expOfBounded(term);
      const weightedSlope = mul(weight, slope);
      mass = add(mass, weight);
      sum = add(sum, weightedSlope);
      sumZ = mulAdd(weightedSlope, all(z), sumZ);
      // Where survival rises it stays below 1, and where it falls so do the terms.
      const beyond = sub(side > 0 ? prior : term, all(abs(z * step)));
      if (!v128.any_true(f32x4.gt(beyond, sub(roughLog(mass), all(NEGLIGIBLE))))) break;
    }
  }
  const width = all(abs(step) * <f32>0.39894228);
  slopes = mul(sum, width);
  slopesZ = mul(sumZ, width);
  return mul(mass, width);
}

/** Mixed over susceptibility, where survival depends on that. */
function chance(x: v128, odds: v128): v128 {
  const own = survival(x), shift = w.scalar(w.ZERO_SHIFT);
  const susceptible = div(all(1), add(odds, all(1))), zero = mul(odds, susceptible);
  inLogOdds = all(0);
  zeroSlopes = mul(slopes, zero);
  if (shift == 0) return own;
  const ownSlopes = mul(slopes, susceptible), ownSlopesZ = mul(slopesZ, susceptible);
  const ofZeros = survival(sub(x, all(shift)));
  inLogOdds = mul(mul(sub(ofZeros, own), zero), susceptible);
  zeroSlopes = mul(slopes, zero);
  slopes = add(ownSlopes, zeroSlopes);
  slopesZ = mulAdd(slopesZ, zero, ownSlopesZ);
  return mulAdd(own, susceptible, mul(ofZeros, zero));
}

/** After `collect`. Returns what the divisors add to the block's log likelihood, and adds their derivatives. */
export function divideByEntry(cluster: usize, group: usize, latent: usize, work: usize, end: usize, keep: bool): f64 {
  const scale = all(w.scalar(w.SCALE)), residual = all(<f32>clusterValue(cluster, CLUSTER_RESIDUAL));
  let logChances = all(0), residuals = all(0), loadings = all(0), zeros = all(0), zeroShifts = all(0), stretches = all(0);
  chooseRule(cluster);
  for (; work < end; work += w.WORK_BYTES, group += groupBytes, latent += LATENT_BYTES) {
    const path = load<usize>(group, PATH), late = v128.load(path, IS_LATE);
    if (!v128.any_true(late)) continue;
    const logTime = sub(v128.load(path, LOG_ENTRY), combine(group, recurrentEnd, terminalEnd, all(0)));
    const x = mulAdd(add(logTime, runClock(path + ENTRY_EPISODES)), scale, residual), odds = v128.load(work, w.ODDS);
    const alive = chance(x, odds), logChance = mul(log(alive), late), share = f32x4.neg(div(late, alive));
    if (keep) {
      v128.store(latent, sub(v128.load(latent, LOG_LIKELIHOOD), logChance), LOG_LIKELIHOOD);
      v128.store(path, x, ENTRY_RESIDUAL);
      v128.store(path, odds, ENTRY_ODDS);
      v128.store(path, logChance, LOG_CHANCE);
    }
    const inResidual = mul(slopes, share), inZero = mul(inLogOdds, share);
    spread(group, recurrentEnd, terminalEnd, inResidual);
    spread(group, terminalEnd, zeroEnd, inZero);
    pullClock(path + ENTRY_EPISODES, inResidual);
    logChances = add(logChances, logChance);
    residuals = add(residuals, inResidual);
    zeros = add(zeros, inZero);
    loadings = mulAdd(slopesZ, share, loadings);
    zeroShifts = mulAdd(zeroSlopes, share, zeroShifts);
    stretches = mulAdd(inResidual, x, stretches);
  }
  addToCluster(cluster, RESIDUAL_SCORE, residuals);
  addToCluster(cluster, LOADING_SCORE, f32x4.neg(loadings));
  w.addToScalar(w.ZERO_INTERCEPT_SCORE, total(zeros));
  w.addToScalar(w.ZERO_SHIFT_SCORE, -total(zeroShifts));
  w.addToScalar(w.STRETCH_SCORE, total(stretches));
  return -total(logChances);
}

/**
 * What one cluster's divisors have added to the log likelihood since the frailties were drawn, under the present table
 * and with `change` added to the residuals. With `commit`, that change is for good.
 */
export function shiftEntries(cluster: usize, group: usize, end: usize, change: f32, commit: bool): f64 {
  let sum = all(0);
  chooseRule(cluster);
  for (; group < end; group += groupBytes) {
    const path = load<usize>(group, PATH), late = v128.load(path, IS_LATE);
    if (!v128.any_true(late)) continue;
    const x = add(v128.load(path, ENTRY_RESIDUAL), all(change));
    sum = add(sum, sub(v128.load(path, LOG_CHANCE), mul(log(chance(x, v128.load(path, ENTRY_ODDS))), late)));
    if (commit) v128.store(path, x, ENTRY_RESIDUAL);
  }
  return total(sum);
}

/** The same for the whole trial, after another mixture has been tabulated. */
export function reweighEntries(): f64 {
  let sum: f64 = 0, group = groups;
  for (let cluster = clusters; cluster < clustersEnd; cluster += 8 * CLUSTER_DOUBLES) {
    const end = groups + <usize>clusterValue(cluster, END_GROUP) * groupBytes;
    sum += shiftEntries(cluster, group, end, 0, false);
    group = end;
  }
  return sum;
}
