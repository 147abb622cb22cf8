// The sampler's likelihood rests on a table and a short quadrature rule. This rechecks it on some of the final draws.
import { warning, type Warning } from '../base/warning.js';
import { integrandOf, subjectPredictors } from '../likelihood/participant.js';
import { integrate } from '../likelihood/plain.js';
import { Pointwise } from '../likelihood/pointwise.js';
import { mean, sd, sorted, sum } from '../math/statistics.js';
import type { Design } from '../model/design.js';
import { drawSize, viewDraw, type Draw } from '../model/draw.js';
import type { ChainDraws } from './types.js';

const DRAWS = 8;
/** At each of those draws, the plain rule integrates so many participants from each end of each measure. */
const EXTREMES = 3;
/** An error with this SD over the posterior can move a mean by at most as many posterior SDs. */
const TOLERANCE = 0.25;
/** An error that is the same at every draw moves no estimate, but it moves the LPML by as much. */
const STEADY_TOLERANCE = 1;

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

/** The indices of the lowest and the highest values. */
function extremes(values: ArrayLike<number>): number[] {
  const ascending = sorted(values);
  const ends = [...ascending.subarray(0, EXTREMES), ...ascending.subarray(-EXTREMES)];
  return ends.map((end) => Array.prototype.indexOf.call(values, end)).filter((index) => index >= 0);
}

/** Where the kernel is likeliest to be wrong: the least and most likely participants, and the most extreme predictors. */
function suspects(design: Design, draw: Draw, logLikelihoods: Float64Array): Set<number> {
  const own = design.subjects.map((_, i) => subjectPredictors(design, draw, i));
  const predictors = (['logRate', 'logTime', 'zeroLogOdds'] as const).map((key) => own.map((one) => one[key]));
  return new Set([logLikelihoods, ...predictors].flatMap(extremes));
}

/** The sampler's log likelihood less one from a finer rule and another table; and the part due to the suspects. */
function errorAt(design: Design, pointwise: Pointwise, draw: Draw): { total: number; ofSuspects: number } {
  const values = pointwise.evaluate(draw).logLikelihood;
  let ofSuspects = 0;
  for (const i of suspects(design, draw, values)) {
    const plain = integrate(design, draw, integrandOf(design, draw, i));
    ofSuspects += values[i] - plain.logLikelihood;
  }
  return { total: draw.logLikelihood[0] - sum(values) + ofSuspects, ofSuspects };
}

/** The size of the likelihood's error, or 0 where that is too small to matter. */
function likelihoodError(design: Design, chains: ChainDraws[]): number {
  const pointwise = new Pointwise(design);
  const draws = [...spreadDraws(design, chains), likeliestDraw(design, chains)];
  const errors = draws.map((draw) => errorAt(design, pointwise, draw));
  const varying = sd(errors.map(({ total }) => total));
  const steady = Math.abs(mean(errors.map(({ ofSuspects }) => ofSuspects)));
  return varying <= TOLERANCE && steady <= STEADY_TOLERANCE ? 0 : Math.max(varying, steady);
}

export function accuracyWarnings(design: Design, chains: ChainDraws[]): Warning[] {
  const error = design.structure.latentClasses ? 0 : likelihoodError(design, chains);
  if (error === 0) return [];
  return [
    warning(
      'inexactLikelihood',
      `The log likelihood differs from a finer calculation by about ${error.toPrecision(2)}, ` +
        'so the estimates may be slightly off. Extreme covariates, frailties or shapes cause this: look for mistyped values, times or ' +
        'counts, or tighten the `frailtyVariance`, `association` or `shapes` prior.',
    ),
  ];
}
