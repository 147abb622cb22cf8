// Cox's partial likelihood on start–stop rows, and the robust standard error of the treatment's slope.
import { quickExp } from '../../math/special.js';
import { dot, sum } from '../../math/statistics.js';
import { climb, columnsOf, combined, crossProducts, times, treatmentColumn, type Fit } from './newton.js';
import { RiskSets, type WeightedSpell } from './risk-sets.js';

/** The fit, seen along the one direction of the covariates that moves the treatment's slope: z = x'I⁻¹e. */
export interface Influence {
  /** Of each participant on the slope. */
  ofPeople: number[];
  /** Of each spell: exp(β'x), and z. */
  risk: Float64Array;
  z: Float64Array;
  /** Of each event: its time, the step of the baseline, and the mean of z among those at risk. */
  eventTimes: Float64Array;
  hazard: Float64Array;
  meanZ: Float64Array;
}

export const rootSumOfSquares = (values: ArrayLike<number>): number => Math.sqrt(dot(values, values));

/** `people` holds each participant's spells. */
export function cox(
  people: readonly (readonly WeightedSpell[])[],
  start?: Float64Array,
  fading?: (time: number) => number,
): Fit & { influence(): Influence } {
  const spells: WeightedSpell[] = [];
  for (const own of people) for (const spell of own) spells.push(spell);
  const sets = new RiskSets(spells, fading);
  const columns = columnsOf(spells);
  const observed = new Float64Array(spells.map(({ event }) => Number(event)));
  const totals = columns.map((column) => dot(column, observed));

  function evaluate(slopes: Float64Array) {
    const risk = combined(columns, slopes);
    for (let i = 0; i < risk.length; i++) risk[i] = quickExp(risk[i]);
    const hazard = sets.overSpells(risk);
    let value = dot(totals, slopes);
    for (let e = 0; e < hazard.length; e++) {
      hazard[e] = 1 / hazard[e];
      value += Math.log(hazard[e]);
    }
    const expected = times(risk, sets.overEvents(hazard));
    const meanAtRisk = (column: Float64Array): Float64Array => times(sets.overSpells(times(risk, column)), hazard);
    return {
      value,
      gradient: Float64Array.from(columns, (column, j) => totals[j] - dot(column, expected)),
      information() {
        const ofMeans = crossProducts(columns.map(meanAtRisk));
        return crossProducts(columns, expected).map((row, j) => row.map((value, k) => value - ofMeans[j][k]));
      },
      ...{ risk, hazard, expected, meanAtRisk },
    };
  }

  const { slopes, at, unbounded } = climb(evaluate, start ?? new Float64Array(columns.length));

  /** From the score residuals, ∫ (z − mean z) dM (Lin and Wei, 1989). */
  function influence(): Influence {
    const { risk, hazard, expected } = at;
    const z = combined(columns, treatmentColumn(at.information()));
    const meanZ = at.meanAtRisk(z);
    const [ownMean, expectedMean] = [sets.atOwnEvent(meanZ), sets.overEvents(times(meanZ, hazard))];
    const residuals = z.map((own, i) => (observed[i] - expected[i]) * own - ownMean[i] + risk[i] * expectedMean[i]);
    let taken = 0;
    const ofPeople = people.map(({ length }) => {
      taken += length;
      return sum(residuals.subarray(taken - length, taken));
    });
    return { ofPeople, risk, z, eventTimes: sets.eventTimes, hazard, meanZ };
  }

  const standardError = (): number => rootSumOfSquares(influence().ofPeople);
  return { logRatio: slopes.at(-1)!, slopes, unbounded, influence, standardError };
}
