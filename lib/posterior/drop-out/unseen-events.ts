// The events that people are expected to have between their censoring R and a later time, given their history:
//   P(susceptible | w, history) · e^(μ + w) · ∫ λ₀(u)·e^(β'X(u)) · H(u) / H(R) du,
// at one draw of their frailty w. With history terms, X(u) follows a simulated future.
import { clockAt, timelines, type Path } from '../../generators/timeline.js';
import { logSurvival, shapeMixture, type Mixture } from '../../likelihood/mixture.js';
import {
  clusterLogTime,
  clusterTerms,
  expectedEvents,
  logClockAt,
  subjectPredictors,
} from '../../likelihood/participant.js';
import type { Random } from '../../math/random.js';
import { logistic } from '../../math/special.js';
import { cumulativeBaseline, ofStratum } from '../../model/baseline.js';
import type { Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { episodesAtRisk } from '../../model/episodes.js';
import { hasExtra } from '../../model/extras.js';
import type { Latents } from '../counterfactual/arm.js';
import { SurvivalTable } from '../curves/survival-table.js';

/**
 * H is taken at the middle of cells, which widen from R on, since H can fall steeply at first. There is one for each
 * 2% that it falls in all, within these bounds.
 */
const CELLS = { perFall: 50, least: 2, most: 16 };
/** With history terms, each draw simulates at least so many futures in all. */
const FEWEST_FUTURES = 200;

/** Gives a subject's chance of being susceptible. Only someone without events can be a structural zero. */
function chanceSusceptible(design: Design, i: number): (draw: Draw, mixture: Mixture, latents: Latents) => number {
  if (design.structure.zeros.kind === 'none' || design.subjects[i].eventTimes.length > 0) return () => 1;
  const atRisk = episodesAtRisk(design, i);
  return (draw, mixture, latents) => {
    const own = subjectPredictors(design, draw, i);
    const expected = expectedEvents(design, draw, atRisk, own.logRate);
    const logOdds = -own.zeroLogOdds - expected * Math.exp(latents.rateShift[i]);
    const { followUp } = design.subjects[i];
    if (!design.structure.survivalBySusceptibility || followUp === 0) return logistic(logOdds);
    const e = logClockAt(design, draw, i, followUp) - own.logTime - latents.timeShift[i];
    return logistic(logOdds + logSurvival(mixture, e) - logSurvival(mixture, e - draw.unsusceptible[0]));
  };
}

/** ∫ λ₀(u)·e^(β'X(u)) · alive(C(u)) du along a path, from `from` to its end. */
function eventsAlong(
  { baseline }: Design,
  draw: Draw,
  path: Path,
  from: number,
  alive: (clock: number) => number,
): number {
  const { legs } = path;
  const until = legs[legs.length - 1].end;
  const span = until - from;
  const fall = 1 - alive(clockAt(path, until));
  const cells = Math.max(CELLS.least, Math.min(CELLS.most, Math.ceil(CELLS.perFall * fall)));
  let time = from;
  let clock = clockAt(path, from);
  let cell = 1;
  let total = 0;
  for (const { end, rate, stratum, speed } of legs) {
    const parameters = ofStratum(baseline, draw.baseline, stratum);
    while (time < end) {
      const edge = from + span * (cell / cells) ** 2;
      const stop = Math.min(end, edge);
      const ticks = speed * (stop - time);
      total += rate * cumulativeBaseline(baseline, parameters, time, stop) * alive(clock + ticks / 2);
      clock += ticks;
      time = stop;
      if (stop === edge) cell++;
    }
  }
  return total;
}

/** Gives, for a draw, the expected events until `until` of each of these subjects, who were censored before it. */
export function unseenEvents(
  design: Design,
  people: readonly number[],
  until: number,
  random: Random,
): (draw: Draw, latents: Latents) => number[] {
  const timelineOf = timelines(design);
  const courses = people.map((i) => timelineOf(design.subjects[i], design.subjects[i].eventTimes));
  const chances = people.map((i) => chanceSusceptible(design, i));
  const hasHistory = hasExtra(design, 'history');
  const futures = hasHistory ? Math.ceil(FEWEST_FUTURES / people.length) : 1;
  return (draw, latents) => {
    const mixture = shapeMixture(design, draw);
    const table = new SurvivalTable(mixture);
    return people.map((i, m) => {
      const { followUp, cluster: index } = design.subjects[i];
      const cluster = clusterTerms(draw, index);
      const logRate = cluster.effect + latents.rateShift[i];
      const location = clusterLogTime(draw, cluster) + latents.timeShift[i];
      const events = hasHistory ? { atRisk: [[followUp, until]] as const, logRate, random } : undefined;
      let total = 0;
      for (let k = 0; k < futures; k++) {
        const path = courses[m].run(draw, until, events);
        const survival = table.from(Math.log(clockAt(path, followUp)) - location);
        total += eventsAlong(design, draw, path, followUp, (clock) => survival(Math.log(clock) - location));
      }
      return (chances[m](draw, mixture, latents) * Math.exp(logRate) * total) / futures;
    });
  };
}
