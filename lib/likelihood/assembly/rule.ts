// Second pass: a trapezoid rule in z = w/τ, placed for each participant. The loops are short so that the processor can
// overlap their turns.
import { CLUSTER_SD, EVENTS, FRAILTY, LATENT_BYTES, PHASE } from './data';
import { clusterValue, groupBytes } from './data';
import { add, all, atLeast, atMost, div, exp, largest, log, mul, mulAdd, roughLog, sub } from './vector';
import * as w from './work';

/** The rule first spans so many SDs on each side of the peak; `integrate` extends it where that is too few. */
const REACH: f32 = 4.5;
export const MAX_COUNT: i32 = 400;

@inline function fraction(x: v128): v128 { return sub(x, f32x4.floor(x)); }

/**
 * The recurrent part peaks at w = nτ² − W, with curvature (1 + W)/τ², where W is Lambert's W of Λe^η·τ²·exp(nτ²).
 * Rough values serve. Someone who may be a structural zero needs the prior's whole range instead.
 */
@inline function findPeaks(group: usize, work: usize, end: usize, tau: v128): void {
  const variance = mul(tau, tau), hasZeros = w.scalar(w.HAS_ZEROS) > 0;
  for (; work < end; work += w.WORK_BYTES, group += groupBytes) {
    const events = v128.load(group, EVENTS), argument = mul(v128.load(work, w.MEAN), variance);
    let curvature: v128, centre = all(0), reach = all(REACH);
    if (v128.any_true(events) || !hasZeros) {
      const pull = mul(events, variance), logArgument = log(argument), y = add(logArgument, pull);
      const small = exp(f32x4.neg(f32x4.abs(y)));
      const softplus = add(atLeast(y, all(0)), div(small, mulAdd(small, all(0.45), all(1))));
      const lambert = mul(softplus, sub(all(1), div(roughLog(add(softplus, all(1))), add(softplus, all(2)))));
      const wide = hasZeros ? f32x4.eq(events, all(0)) : all(0);
      curvature = add(lambert, all(1));
      // One Newton step, from w = log W − log(Λe^η·τ²).
      centre = v128.andnot(div(mulAdd(lambert, sub(sub(log(lambert), logArgument), all(1)), pull), mul(curvature, tau)), wide);
      reach = v128.bitselect(reach, div(reach, f32x4.sqrt(curvature)), wide);
    } else curvature = mulAdd(roughLog(add(argument, all(1))), all(0.85), all(1));
    v128.store(work, sub(centre, reach), w.FIRST);
    v128.store(work, add(reach, reach), w.STEP);
    v128.store(work, curvature, w.GROWTH);
  }
}

/** With `anchor`, each phase is reset so that a node falls on the participant's drawn frailty. */
export function placeNodes(cluster: usize, group: usize, latent: usize, first: usize, end: usize, anchor: bool): void {
  const sd = max(<f32>clusterValue(cluster, CLUSTER_SD), <f32>1e-6), tau = all(sd);
  findPeaks(group, first, end, tau);

  // So far FIRST holds the start of the range, STEP its length, and GROWTH the curvature.
  // 1/step² joins what that curvature needs with what the cliffs of exp(−Λe^η) and of B need.
  const cliff = sd * w.scalar(w.LOADING) * w.scalar(w.SHARPNESS);
  // Where B's cliff rules the step, the error of a coarser rule would vary so fast that NUTS had to crawl.
  const square = cliff * cliff, care = <f32>1 + square / (square + 2);
  const cliffs = <f32>0.3 * sd * sd + <f32>0.65 * square * care, fineness = all(w.scalar(w.FINENESS));
  for (let work = first; work < end; work += w.WORK_BYTES) {
    const bell = mul(v128.load(work, w.GROWTH), all(0.36)), length = v128.load(work, w.STEP);
    const squared = mul(mul(length, length), f32x4.sqrt(mulAdd(bell, bell, all(cliffs * cliffs))));
    const count = ceil(largest(atMost(mul(f32x4.sqrt(squared), fineness), all(<f32>MAX_COUNT))));
    v128.store(work, div(length, all(count)), w.STEP);
    store<f32>(work, count, w.COUNT);
  }
  const turn = all(w.scalar(w.TURN));
  for (let work = first; work < end; work += w.WORK_BYTES, group += groupBytes, latent += LATENT_BYTES) {
    const start = v128.load(work, w.FIRST), step = v128.load(work, w.STEP);
    if (anchor) v128.store(group, fraction(div(sub(v128.load(latent, FRAILTY), start), step)), PHASE);
    const z = mulAdd(fraction(add(v128.load(group, PHASE), turn)), step, start);
    v128.store(work, z, w.FIRST);
    v128.store(work, mul(v128.load(work, w.MEAN), exp(mul(z, tau))), w.FIRST_MEAN);
    v128.store(work, exp(mul(step, tau)), w.GROWTH);
  }
}
