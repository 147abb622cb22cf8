// Third pass: the integral over z for four participants at a time, and on request a draw of their latent variables.
import { CLUSTER_SD, EVENTS, EXPECTED, FRAILTY, LATENT_BYTES, LOG_B, RATE_GIVE, RESIDUAL, RESIDUAL_GIVE, TABLE, UNIFORM } from './data';
import { clusterValue, groupBytes } from './data';
import { MAX_COUNT } from './rule';
import { lookUp, slope } from './table';
import { add, all, atLeast, atMost, div, exp, expOfBounded, mul, mulAdd, sub } from './vector';
import * as w from './work';

/** A node's fields: z, Λe^η, the log terms of the susceptible and the unsusceptible, and the slopes of their log B. */
const Z: usize = 0, MEAN: usize = 16, TERM: usize = 32, ZERO_TERM: usize = 48, SLOPE: usize = 64, ZERO_SLOPE: usize = 80;
const NODE: usize = 96;
const ROOM: usize = NODE * <usize>MAX_COUNT;
const firstNode: usize = memory.data(3 * <i32>ROOM, 64) + ROOM;
/** The rule ends where the next node's log term would be this far below the largest. */
const NEGLIGIBLE: f32 = 9.3;

/** Loaded, as in vector.ts: the prior's factor on z², and the cap on Λe^η. */
const NUMBERS: usize = memory.data<f32>([-0.5, 1e20]);

/** Fills a node, and returns the larger of its log terms. */
@inline function evaluate(node: usize, z: v128, mean: v128, pull: v128, x: v128, table: v128, logOdds: v128, shift: f32): v128 {
  const prior = mul(mul(z, z), v128.load32_splat(NUMBERS));
  let shared = add(lookUp(x, table), prior);
  const term = add(shared, sub(mul(pull, z), mean));
  v128.store(node, slope, SLOPE);
  if (shift != 0) shared = add(lookUp(sub(x, all(shift)), table), prior);
  const zeroTerm = add(shared, logOdds);
  v128.store(node, slope, ZERO_SLOPE);
  v128.store(node, z, Z);
  v128.store(node, mean, MEAN);
  v128.store(node, term, TERM);
  v128.store(node, zeroTerm, ZERO_TERM);
  return atLeast(term, zeroTerm);
}

/** Whether the node beyond `edge` may matter, going by the parabola that the prior alone would give. */
@inline function isCutShort(edge: usize, inner: usize, step: v128, top: v128): bool {
  const term = v128.load(edge, TERM), zeroTerm = v128.load(edge, ZERO_TERM);
  const next = atLeast(add(term, sub(term, v128.load(inner, TERM))), add(zeroTerm, sub(zeroTerm, v128.load(inner, ZERO_TERM))));
  return v128.any_true(f32x4.gt(next, mulAdd(step, step, sub(top, all(NEGLIGIBLE)))));
}

/**
 * For four survivors with no event, as most people are. No term can overflow, so one pass gives the sums. It returns
 * false if someone's likelihood is so small that nodes beyond the first rule may matter.
 */
@inline function sumUneventful(work: usize, high: usize, loading: v128, keep: bool): bool {
  const step = v128.load(work, w.STEP), odds = v128.load(work, w.ODDS);
  let z = v128.load(work, w.FIRST), mean = v128.load(work, w.FIRST_MEAN);
  for (let node = firstNode; node <= high; node += NODE) {
    const shared = mulAdd(mul(z, z), v128.load32_splat(NUMBERS), lookUp(mulAdd(z, loading, v128.load(work, w.CENTRAL_RESIDUAL)), all(0)));
    v128.store(node, shared, ZERO_TERM);
    v128.store(node, slope, SLOPE);
    v128.store(node, z, Z);
    v128.store(node, mean, MEAN);
    z = add(z, step);
    mean = atMost(mul(mean, v128.load(work, w.GROWTH)), v128.load32_splat(NUMBERS + 4));
  }
  let mass = all(0), zeroMass = all(0), means = all(0), meansZ = all(0), slopes = all(0), slopesZ = all(0);
  for (let node = firstNode; node <= high; node += NODE) {
    const shared = v128.load(node, ZERO_TERM), term = sub(shared, v128.load(node, MEAN));
    const weight = expOfBounded(term), zeroWeight = mul(expOfBounded(shared), odds);
    const weightedMean = mul(weight, v128.load(node, MEAN)), weightedSlope = mul(add(weight, zeroWeight), v128.load(node, SLOPE));
    mass = add(mass, weight);
    zeroMass = add(zeroMass, zeroWeight);
    means = add(means, weightedMean);
    meansZ = mulAdd(weightedMean, v128.load(node, Z), meansZ);
    slopes = add(slopes, weightedSlope);
    slopesZ = mulAdd(weightedSlope, v128.load(node, Z), slopesZ);
    if (keep) {
      v128.store(node, term, TERM);
      v128.store(node, add(shared, v128.load(work, w.LOG_ODDS)), ZERO_TERM);
    }
  }
  v128.store(work, all(0), w.TOP);
  v128.store(work, mass, w.SUSCEPTIBLE_MASS);
  v128.store(work, zeroMass, w.ZERO_MASS);
  v128.store(work, means, w.MEAN_SUM);
  v128.store(work, slopes, w.SLOPE_SUM);
  v128.store(work, all(0), w.ZERO_SLOPE_SUM);
  v128.store(work, slopesZ, w.SLOPE_Z_SUM);
  v128.store(work, f32x4.neg(meansZ), w.SD_SUM);
  return i32x4.all_true(f32x4.gt(mul(add(mass, zeroMass), step), mul(add(odds, all(1)), all(0.5))));
}

export function integrate(cluster: usize, group: usize, latent: usize, work: usize, end: usize, draw: bool): void {
  const tau = all(<f32>clusterValue(cluster, CLUSTER_SD)), loading = mul(tau, all(-w.scalar(w.LOADING)));
  const shift = w.scalar(w.ZERO_SHIFT), hasZeros = w.scalar(w.HAS_ZEROS) > 0;
  for (; work < end; work += w.WORK_BYTES, group += groupBytes, latent += LATENT_BYTES) {
    const events = v128.load(group, EVENTS), pull = mul(events, tau), table = v128.load(group, TABLE);
    const step = v128.load(work, w.STEP), residual = v128.load(work, w.CENTRAL_RESIDUAL), logOdds = v128.load(work, w.LOG_ODDS);
    let low = firstNode, high = low + NODE * <usize>(<i32>(load<f32>(work, w.COUNT)) - 1);
    if (hasZeros && shift == 0 && !v128.any_true(v128.or(events, table)) && sumUneventful(work, high, loading, draw)) {
      if (draw) drawLatent(group, latent, work, low, high, tau, loading);
      continue;
    }
    let z = v128.load(work, w.FIRST), mean = v128.load(work, w.FIRST_MEAN), top = all(-1e30);
    for (let node = low; node <= high; node += NODE) {
      top = atLeast(evaluate(node, z, mean, pull, mulAdd(z, loading, residual), table, logOdds, shift), top);
      z = add(z, step);
      mean = atMost(mul(mean, v128.load(work, w.GROWTH)), v128.load32_splat(NUMBERS + 4));
    }
    while (true) {
      let node = low;
      if (low > firstNode - ROOM && isCutShort(low, low + NODE, step, top)) {
        z = sub(v128.load(low, Z), step);
        node = low -= NODE;
      } else if (high < firstNode + 2 * ROOM - NODE && isCutShort(high, high - NODE, step, top)) {
        z = add(v128.load(high, Z), step);
        node = high += NODE;
      } else break;
      mean = atMost(mul(v128.load(work, w.MEAN), exp(mul(z, tau))), v128.load32_splat(NUMBERS + 4));
      top = atLeast(evaluate(node, z, mean, pull, mulAdd(z, loading, residual), table, logOdds, shift), top);
    }

    let mass = all(0), means = all(0), slopes = all(0), slopesZ = all(0), sds = all(0);
    for (let node = low; node <= high; node += NODE) {
      const weight = expOfBounded(sub(v128.load(node, TERM), top));
      const weightedMean = mul(weight, v128.load(node, MEAN)), weightedSlope = mul(weight, v128.load(node, SLOPE));
      mass = add(mass, weight);
      means = add(means, weightedMean);
      slopes = add(slopes, weightedSlope);
      slopesZ = mulAdd(weightedSlope, v128.load(node, Z), slopesZ);
      sds = mulAdd(sub(mul(weight, events), weightedMean), v128.load(node, Z), sds);
    }
    let zeroMass = all(0), zeroSlopes = all(0);
    if (hasZeros && !i32x4.all_true(events)) {
      for (let node = low; node <= high; node += NODE) {
        const weight = expOfBounded(sub(v128.load(node, ZERO_TERM), top)), weightedSlope = mul(weight, v128.load(node, ZERO_SLOPE));
        zeroMass = add(zeroMass, weight);
        zeroSlopes = add(zeroSlopes, weightedSlope);
        slopesZ = mulAdd(weightedSlope, v128.load(node, Z), slopesZ);
      }
    }
    v128.store(work, top, w.TOP);
    v128.store(work, mass, w.SUSCEPTIBLE_MASS);
    v128.store(work, zeroMass, w.ZERO_MASS);
    v128.store(work, means, w.MEAN_SUM);
    v128.store(work, add(slopes, zeroSlopes), w.SLOPE_SUM);
    v128.store(work, zeroSlopes, w.ZERO_SLOPE_SUM);
    v128.store(work, slopesZ, w.SLOPE_Z_SUM);
    v128.store(work, sds, w.SD_SUM);
    if (draw) drawLatent(group, latent, work, low, high, tau, loading);
  }
}

/** Picks susceptibility and a node by their weights, from one uniform variate. */
function drawLatent(group: usize, latent: usize, work: usize, low: usize, high: usize, tau: v128, loading: v128): void {
  const mass = v128.load(work, w.SUSCEPTIBLE_MASS), events = v128.load(group, EVENTS);
  let left = mul(v128.load(latent, UNIFORM), add(mass, v128.load(work, w.ZERO_MASS)));
  const isZero = f32x4.gt(left, mass);
  left = sub(left, v128.and(mass, isZero));
  let z = v128.load(low, Z), mean = v128.load(low, MEAN);
  for (let node = low; node < high && v128.any_true(f32x4.gt(left, all(0))); node += NODE) {
    const term = v128.bitselect(v128.load(node, ZERO_TERM), v128.load(node, TERM), isZero);
    const next = v128.bitselect(v128.load(node + NODE, ZERO_TERM), v128.load(node + NODE, TERM), isZero);
    left = sub(left, expOfBounded(sub(term, v128.load(work, w.TOP))));
    // Rounding can leave a sliver over at the end; it must not go to a node with no weight.
    const onward = v128.and(f32x4.gt(left, all(0)), f32x4.gt(next, sub(v128.load(work, w.TOP), all(30))));
    z = v128.bitselect(v128.load(node + NODE, Z), z, onward);
    mean = v128.bitselect(v128.load(node + NODE, MEAN), mean, onward);
  }
  const x = sub(mulAdd(z, loading, v128.load(work, w.CENTRAL_RESIDUAL)), v128.and(all(w.scalar(w.ZERO_SHIFT)), isZero));
  const sharpness = w.scalar(w.SHARPNESS), died = i32x4.ne(v128.load(group, TABLE), i32x4.splat(0));
  const byRate = mul(events, tau), byResidual = mul(v128.and(all(<f32>0.6 * sharpness * sharpness), died), loading);
  const precision = mulAdd(byRate, tau, mulAdd(byResidual, loading, all(1)));
  v128.store(latent, z, FRAILTY);
  v128.store(latent, x, RESIDUAL);
  v128.store(latent, lookUp(x, v128.load(group, TABLE)), LOG_B);
  v128.store(latent, v128.andnot(mean, isZero), EXPECTED);
  v128.store(latent, div(byRate, precision), RATE_GIVE);
  v128.store(latent, div(byResidual, precision), RESIDUAL_GIVE);
}
