// A posterior of any trial and model, made by hand.
import { Random } from '../../lib/math/random.js';
import { compileDesign } from '../../lib/model/compile.js';
import { Posterior } from '../../lib/posterior/posterior.js';
import { knownDraw } from './known-posterior.js';

/** Each draw is the known one, passed to `change(draw, random)`. */
export function fixedPosterior(trial, { spec }, change = () => {}, draws = 20) {
  const design = compileDesign(trial, spec);
  const random = new Random('fixed posterior');
  const values = Float64Array.from(
    Array.from({ length: draws }, () => {
      const draw = knownDraw(design);
      change(draw, random);
      return [...draw.values];
    }).flat(),
  );
  const chains = [{ values, transitions: draws, divergences: 0, gradients: 0 }];
  return new Posterior({ trial, spec, design, samples: { chains, seed: 1, warmup: 0, warnings: [] } });
}
