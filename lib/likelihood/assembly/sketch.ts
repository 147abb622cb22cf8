// A mixture over atoms of the clusters' sketched likelihoods: see lib/sampler/joint/sketch.ts.
import { MAX_ATOMS } from './table';
import { add, all, atLeast, expOfBounded, log, mulAdd, sub, total } from './vector';

/** A cluster's log likelihood on an atom is a sum of so many products, of a number of its own and one of the atom's. */
export const SKETCH_TERMS: usize = 5;
/** Input: each atom's log weight, and then its numbers. */
export const SKETCH_ATOMS: usize = memory.data(24 * <i32>MAX_ATOMS, 16);
const terms: usize = memory.data(16 * <i32>MAX_ATOMS, 16);

/** Σ_j log Σ_k weight_k·exp(sketch_jk). From `from` to `to` lie the clusters' numbers, four clusters at a time. */
export function mixSketches(from: usize, to: usize, atoms: usize): f64 {
  let sum = all(0);
  for (; from < to; from += 16 * SKETCH_TERMS) {
    let top = all(-1e30), mass = all(0);
    for (let k: usize = 0; k < atoms; k++) {
      const atom = SKETCH_ATOMS + 24 * k;
      const rate = mulAdd(v128.load(from), v128.load32_splat(atom, 4), mulAdd(v128.load(from, 16), v128.load32_splat(atom, 8), v128.load32_splat(atom)));
      const time = mulAdd(v128.load(from, 32), v128.load32_splat(atom, 12), mulAdd(v128.load(from, 48), v128.load32_splat(atom, 16), rate));
      const term = mulAdd(v128.load(from, 64), v128.load32_splat(atom, 20), time);
      v128.store(terms + 16 * k, term);
      top = atLeast(term, top);
    }
    for (let k: usize = 0; k < atoms; k++) mass = add(mass, expOfBounded(sub(v128.load(terms + 16 * k), top)));
    sum = add(sum, add(top, log(mass)));
  }
  return total(sum);
}
