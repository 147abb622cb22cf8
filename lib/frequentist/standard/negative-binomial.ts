// Counts with mean μ = time at risk · exp(β'x) and variance μ + αμ². The parameters are log α, the intercept and the slopes.
import { quickExp } from '../../math/special.js';
import { dot, sum } from '../../math/statistics.js';
import { eventCount } from '../../trial/history.js';
import { climb, columnsOf, combined, crossProducts, NoAnswer, treatmentColumn } from './newton.js';
import type { Evaluation, Fit } from './newton.js';
import type { Member } from './people.js';

const timeAtRisk = ({ participant }: Member): number => sum(participant.atRisk.map(([from, to]) => to - from));

/** The likelihood is flat in log α near Poisson's, so a search that started there would not leave. */
const LOWEST_START = -3;

export function negativeBinomial(everyone: readonly Member[], start?: Float64Array): Fit {
  const members = everyone.filter((one) => one.participant.atRisk.length > 0);
  if (everyone.some(({ participant }) => participant.atRisk.length === 0 && eventCount(participant) > 0))
    throw new NoAnswer('someone has events but no time at risk');
  const counts = new Float64Array(members.map(({ participant }) => eventCount(participant)));
  const exposure = new Float64Array(members.map(timeAtRisk));
  const crudeRate = sum(counts) / sum(exposure);
  const columns = [new Float64Array(members.length).fill(1), ...columnsOf(members)];
  /** How many have more than j events. */
  const above: number[] = [];
  for (const count of counts) for (let j = 0; j < count; j++) above[j] = (above[j] ?? 0) + 1;

  function evaluate(parameters: Float64Array): Evaluation & { fisherWeights(): Float64Array } {
    const alpha = Math.exp(parameters[0]);
    const linear = combined(columns, parameters.subarray(1));
    const [means, residuals, weights] = [0, 1, 2].map(() => new Float64Array(counts.length));
    let [value, slope, curvature] = [0, 0, 0];
    above.forEach((people, j) => {
      value += people * Math.log1p(alpha * j);
      slope += (people * alpha * j) / (1 + alpha * j);
      curvature += (people * alpha * j) / (1 + alpha * j) ** 2;
    });
    for (let i = 0; i < counts.length; i++) {
      const mean = crudeRate * exposure[i] * quickExp(linear[i]);
      const spread = 1 + alpha * mean;
      const logSpread = Math.log1p(alpha * mean) / alpha;
      const size = 1 + alpha * counts[i];
      means[i] = mean;
      residuals[i] = (counts[i] - mean) / spread;
      weights[i] = (size * mean) / spread ** 2;
      value += counts[i] * linear[i] - size * logSpread;
      slope += logSpread - (size * mean) / spread;
      curvature += (2 * mean) / spread - logSpread - weights[i];
    }
    // α and β are orthogonal in expectation. Where log α is not concave, this still steps uphill, by at most 1.
    const ofAlpha = Float64Array.of(Math.max(Math.abs(curvature), Math.abs(slope)));
    return {
      value,
      gradient: Float64Array.of(slope, ...columns.map((column) => dot(column, residuals))),
      information: () => [ofAlpha, ...crossProducts(columns, weights).map((row) => Float64Array.of(0, ...row))],
      fisherWeights: () => means.map((mean) => mean / (1 + alpha * mean)),
    };
  }

  const first = start?.with(0, Math.max(start[0], LOWEST_START)) ?? new Float64Array(1 + columns.length);
  const { slopes, at, unbounded } = climb(evaluate, first);
  return {
    logRatio: slopes.at(-1)!,
    slopes,
    unbounded: unbounded.map((j) => j - 2).filter((j) => j >= 0),
    // As in glm.nb: from the expected information, with α taken as known.
    standardError: () => Math.sqrt(treatmentColumn(crossProducts(columns, at.fisherWeights())).at(-1)!),
  };
}
