// The fast case of from-draw.ts: everyone has one row, exact times, and is at risk from 0 until their follow-up ends.
// It takes the same random numbers to the same histories, and writes them straight into columns.
import { linearPredictors } from '../likelihood/participant.js';
import type { Random } from '../math/random.js';
import { quickExp } from '../math/special.js';
import { timeToAccumulate } from '../model/baseline.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { hasOneRowEach } from '../model/extras.js';
import type { HistoryColumns } from '../trial/history-columns.js';
import { fates } from './fates.js';
import { MOST_EVENTS } from './person.js';

export const isPlain = (design: Design): boolean =>
  hasOneRowEach(design) &&
  design.subjects.every(({ atRisk, followUp, counts }) => !counts && atRisk[0]?.[0] === 0 && atRisk[0][1] === followUp);

export function plainSimulator(
  design: Design,
): (draw: Draw, censoring: Float64Array, random: Random) => HistoryColumns {
  const { subjects, baseline } = design;
  const [zeros, logRates, logTimes] = [0, 1, 2].map(() => new Float64Array(subjects.length));
  const clusters = Int32Array.from(subjects, ({ cluster }) => cluster);
  const everyone = Int32Array.from(subjects.keys());
  return (draw, censoring, random) => {
    const fateOf = fates(design, draw, random);
    linearPredictors(design.recurrent, draw.recurrent, logRates);
    linearPredictors(design.terminal, draw.terminal, logTimes);
    const [followUp, died] = [0, 1].map(() => new Float64Array(subjects.length));
    const [who, times]: number[][] = [[], []];
    for (let i = 0; i < followUp.length; i++) {
      const { logRate, unsusceptible, lifespan } = fateOf(i, clusters[i], 0);
      const death = lifespan * quickExp(logTimes[i]);
      followUp[i] = Math.min(death, censoring[i]);
      died[i] = +(death <= censoring[i]);
      if (unsusceptible) continue;
      const meanGap = quickExp(-logRate - logRates[i]);
      for (let count = 0, time = 0; ; count++) {
        time = timeToAccumulate(baseline, draw.baseline, time, random.exponential() * meanGap);
        if (!(time <= followUp[i]) || count === MOST_EVENTS) break;
        who.push(i);
        times.push(time);
      }
    }
    const atRisk = { who: everyone, from: zeros, to: followUp };
    const events = { who: new Int32Array(who), time: new Float64Array(times) };
    return { entry: zeros, followUp, died, events, atRisk, seen: atRisk };
  };
}
