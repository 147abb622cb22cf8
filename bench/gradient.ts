// The time for one gradient, at a point that a short warm-up reaches.
import { plainGradient } from '../lib/likelihood/plain-gradient.js';
import { quantile } from '../lib/math/statistics.js';
import { compileDesign } from '../lib/model/compile.js';
import { viewDraw } from '../lib/model/draw.js';
import { ChainRunner } from '../lib/sampler/chain.js';
import { JointTarget } from '../lib/sampler/joint/target.js';
import { strideModel, trialOfSize } from './cases.js';
import type { Measurement } from './fit.js';

function milliseconds(call: () => unknown): number {
  const start = performance.now();
  call();
  return performance.now() - start;
}

/** The median over 30 draws, since the number of nodes varies with the frailty SDs. */
export function timeGradient(participants: number): Measurement {
  const trial = trialOfSize(participants);
  const design = compileDesign(trial, strideModel(trial).spec);
  const target = new JointTarget(design);
  const runner = new ChainRunner(design, target);
  const leg = { draws: 1, thin: 1, seconds: Infinity };
  let result = runner.run({ ...leg, from: ['gradient'], warmup: { length: 60, acceptance: 0.8 } });
  const gradient = target.position.slice();
  const times = Array.from({ length: 30 }, () => {
    result = runner.run({ ...leg, from: result.to });
    return quantile(
      Array.from({ length: 5 }, () => milliseconds(() => target.logDensity(target.position, gradient))),
      0.5,
    );
  });
  const simd = quantile(times, 0.5);
  const plain = milliseconds(() => plainGradient(design, viewDraw(design, result.values)));
  return {
    clusters: design.clusters,
    'SIMD ms': simd,
    'ns a participant': (1e6 * simd) / participants,
    'plain ms': plain,
    'plain / SIMD': plain / simd,
  };
}
