// The sampler's likelihood rests on a table and a short quadrature rule. This rechecks it on some of the final draws.
import { warning, type Warning } from '../base/warning.js';
import { integrate, subjectPredictors } from '../likelihood/plain.js';
import { Pointwise } from '../likelihood/pointwise.js';
import { sd, sum } from '../math/statistics.js';
import type { Design } from '../model/design.js';
import { drawSize, viewDraw, type Draw } from '../model/draw.js';
import type { ChainDraws } from './types.js';

const DRAWS = 8;
/** At each of those draws, so many of the least likely participants are integrated by the plain rule. */
const HARDEST = 8;
/** An error with this SD over the posterior can move a mean by at most as many posterior SDs. */
const TOLERANCE = 0.25;

function spreadDraws(design: Design, chains: ChainDraws[]): Draw[] {
  const size = drawSize(design);
  return Array.from({ length: DRAWS }, (_, k) => {
    const { values } = chains[k % chains.length];
    const start = size * Math.floor(((k + 0.5) / DRAWS) * (values.length / size));
    return viewDraw(design, values.subarray(start, start + size));
  });
}

/** An error that overstates the likelihood draws a chain in, and then shows at this draw, however short the stay. */
function likeliestDraw(design: Design, chains: ChainDraws[]): Draw {
  const size = drawSize(design);
  const first = viewDraw(design, chains[0].values.subarray(0, size));
  const place = (first.logLikelihood.byteOffset - first.values.byteOffset) / Float64Array.BYTES_PER_ELEMENT;
  let best = first.values;
  for (const { values } of chains) {
    for (let start = 0; start < values.length; start += size) {
      if (values[start + place] > best[place]) best = values.subarray(start, start + size);
    }
  }
  return viewDraw(design, best);
}

/** The SD, over draws, of the sampler's log likelihood less one from a finer rule and another table. */
function likelihoodError(design: Design, chains: ChainDraws[]): number {
  const pointwise = new Pointwise(design);
  const errors = [...spreadDraws(design, chains), likeliestDraw(design, chains)].map((draw) => {
    const values = pointwise.evaluate(draw).logLikelihood;
    for (const i of [...values.keys()].sort((a, b) => values[a] - values[b]).slice(0, HARDEST)) {
      values[i] = integrate(design, draw, subjectPredictors(design, draw, i), design.subjects[i]).logLikelihood;
    }
    return draw.logLikelihood[0] - sum(values);
  });
  return sd(errors);
}

export function accuracyWarnings(design: Design, chains: ChainDraws[]): Warning[] {
  const error = design.structure.latentClasses ? 0 : likelihoodError(design, chains);
  if (error <= TOLERANCE) return [];
  return [
    warning(
      'inexactLikelihood',
      `The log likelihood differs from a finer calculation by about ${error.toPrecision(2)} from draw to draw, ` +
        'so the estimates may be slightly off. Extreme frailties or shapes cause this: look for mistyped times or ' +
        'counts, or tighten the `frailtyVariance`, `association` or `shapes` prior.',
    ),
  ];
}
