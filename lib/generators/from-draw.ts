import { shapeMixture } from '../likelihood/mixture.js';
import { subjectPredictors } from '../likelihood/participant.js';
import type { Random } from '../math/random.js';
import { logistic } from '../math/special.js';
import type { Design, Subject } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { simulateDeath, simulateEvents } from './person.js';

function simulateShifts(random: Random, draw: Draw, frailtySd: number): { rateShift: number; timeShift: number } {
  if (draw.classWeights.length > 0) {
    const chosen = random.categorical(draw.classWeights);
    return { rateShift: draw.classRate[chosen], timeShift: draw.classTime[chosen] };
  }
  const frailty = frailtySd * random.normal();
  return { rateShift: frailty, timeShift: (draw.xi1[0] ?? 0) * frailty };
}

/**
 * New outcomes for a design's subjects under one draw, with fresh frailties or classes, susceptibility and shapes.
 * Subject i is at risk from 0 until death or `censoring[i]`. Pass the result to `withSubjects` to fit it.
 */
export function simulateSubjects(design: Design, draw: Draw, censoring: ArrayLike<number>, random: Random): Subject[] {
  const { shapes, weights } = shapeMixture(design, draw);
  return design.subjects.map((subject, i) => {
    const { logRate, logTime, zeroLogOdds, frailtySd } = subjectPredictors(design, draw, i);
    const { rateShift, timeShift } = simulateShifts(random, draw, frailtySd);
    const unsusceptible = random.uniform() < logistic(zeroLogOdds);
    const delta = unsusceptible ? (draw.unsusceptible[0] ?? 0) : 0;
    const death = design.structure.terminal
      ? simulateDeath(random, logTime + timeShift + delta, shapes[random.categorical(weights)])
      : Infinity;
    const followUp = Math.min(death, censoring[i]);
    const atRisk = [[0, followUp]] as const;
    const eventTimes = unsusceptible
      ? []
      : simulateEvents(random, design.baseline, draw.baseline, logRate + rateShift, atRisk);
    return { ...subject, followUp, died: death <= censoring[i], eventTimes, atRisk };
  });
}
