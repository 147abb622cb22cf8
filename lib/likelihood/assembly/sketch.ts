// The sum that lib/sampler/joint/sketch.ts walks on, for four clusters at a time. `Sketch.condition` has the algebra.
import { MAX_ATOMS } from './table';
import { add, all, atLeast, div, exp, expOfBounded, log, mul, mulAdd, sub, total } from './vector';

/** A cluster's slopes in the log rate and in log time; its curvatures in the rate, across, and in time; and its centre. */
export const SKETCH_TERMS: usize = 7;
/** Input: the growth, slope and height of the skew in the log rate, and of that in log time. */
export const SKETCH_SKEWS: usize = memory.data(24, 16);
/** Input: each atom's weight and value. */
export const SKETCH_ATOMS: usize = memory.data(8 * <i32>MAX_ATOMS, 16);
const terms: usize = memory.data(16 * <i32>MAX_ATOMS, 16);

@inline function skew(at: usize, mean: v128, halfVariance: v128): v128 {
  const growth = v128.load32_splat(at), rise = sub(exp(mul(growth, mulAdd(growth, halfVariance, mean))), all(1));
  return sub(mulAdd(mean, mulAdd(mean, all(0.5), v128.load32_splat(at, 4)), halfVariance), mul(rise, v128.load32_splat(at, 8)));
}

/** The log likelihood of the clusters whose terms lie from `from` to `to`, with their labels and normal parts summed out. */
export function mixSketches(from: usize, to: usize, atoms: usize, xi2: f32, offset: f32, spread: f32, deathSd: f32): f64 {
  const xi = all(xi2), shift = all(offset), variance = all(spread * spread), deathVariance = all(deathSd * deathSd);
  const one = all(1), half = all(0.5);
  let sum: f64 = 0;
  for (; from < to; from += 16 * SKETCH_TERMS) {
    const inRate = v128.load(from, 32), across = v128.load(from, 48), inTime = v128.load(from, 64);
    const timeSlope = sub(v128.load(from, 16), mul(shift, inTime)), coupling = mulAdd(xi, inTime, across);
    const deathGain = mulAdd(deathVariance, inTime, one), give = div(deathVariance, deathGain), net = sub(xi, mul(give, coupling));
    const slope = mulAdd(timeSlope, net, sub(v128.load(from), mul(shift, across)));
    const curvature = mulAdd(coupling, net, mulAdd(xi, across, inRate));
    const kept = div(one, mulAdd(variance, curvature, one)), linear = mul(slope, kept), quadratic = mul(mul(curvature, half), kept);
    const pull = mul(variance, linear), timeBase = sub(mulAdd(give, timeSlope, shift), v128.load(from, 96));
    const rateHalf = mul(mul(variance, kept), half), timeHalf = mulAdd(mul(net, net), rateHalf, mul(give, half));
    let top = all(-1e30), mass = all(0);
    for (let k: usize = 0; k < atoms; k++) {
      const atom = v128.load32_splat(SKETCH_ATOMS + 8 * k, 4), rate = mulAdd(atom, kept, pull);
      let term = mul(atom, sub(linear, mul(quadratic, atom)));
      term = mulAdd(skew(SKETCH_SKEWS, sub(rate, v128.load(from, 80)), rateHalf), inRate, term);
      term = mulAdd(skew(SKETCH_SKEWS + 12, mulAdd(net, rate, timeBase), timeHalf), inTime, term);
      v128.store(terms + 16 * k, term);
      top = atLeast(term, top);
    }
    for (let k: usize = 0; k < atoms; k++) {
      mass = mulAdd(expOfBounded(sub(v128.load(terms + 16 * k), top)), v128.load32_splat(SKETCH_ATOMS + 8 * k), mass);
    }
    const twice = mulAdd(shift, add(v128.load(from, 16), timeSlope), mulAdd(mul(give, timeSlope), timeSlope, mul(slope, pull)));
    sum += total(add(mulAdd(twice, half, top), log(mul(mass, f32x4.sqrt(div(kept, deathGain))))));
  }
  return sum;
}
