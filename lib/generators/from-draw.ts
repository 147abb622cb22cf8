import { shapeMixture, type Mixture } from '../likelihood/mixture.js';
import { clusterLogTime, clusterTerms, zeroLogOddsOf, type Predictors } from '../likelihood/participant.js';
import type { Random } from '../math/random.js';
import { log1pExp, logistic, power } from '../math/special.js';
import { quantile } from '../math/statistics.js';
import type { Design, Subject } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import type { Count, History } from '../trial/data.js';
import { countUpTo } from '../trial/estimators.js';
import { spreadEvenly } from '../trial/layouts/counted.js';
import { simulateDeath } from './person.js';
import { clockAt, timelines } from './timeline.js';

/** Someone who enters late is drawn again until they are alive then, up to so many times. */
const MOST_TRIES = 2000;
/** After that their frailty is chosen among these values of w/τ. */
const GRID = { nodes: 300, step: 0.1 };

/** What a person is born with. */
interface Fate {
  /** w + μ, or a class's a. */
  logRate: number;
  unsusceptible: boolean;
  /** What the clock C of the death model reads when they die. */
  lifespan: number;
}

function simulateShifts(random: Random, draw: Draw, frailtySd: number): { rateShift: number; timeShift: number } {
  if (draw.classWeights.length > 0) {
    const chosen = random.categorical(draw.classWeights);
    return { rateShift: draw.classRate[chosen], timeShift: draw.classTime[chosen] };
  }
  const frailty = frailtySd * random.normal();
  return { rateShift: frailty, timeShift: (draw.xi1[0] ?? 0) * frailty };
}

/** The fate of someone who was unlikely to live until their entry. The frailty comes from a fine grid at a random offset. */
function survivorFate(draw: Draw, mixture: Mixture, own: Predictors, reached: number, random: Random): Fate {
  const offset = random.uniform() - GRID.nodes / 2;
  const fates = Array.from({ length: GRID.nodes }, (_, node) => (node + offset) * GRID.step).flatMap((z) =>
    [false, true].flatMap((unsusceptible) => {
      const frailty = own.frailtySd * z;
      const logTime = own.logTime + draw.xi1[0] * frailty + (unsusceptible ? (draw.unsusceptible[0] ?? 0) : 0);
      const logPrior = -(z * z) / 2 - log1pExp(unsusceptible ? -own.zeroLogOdds : own.zeroLogOdds);
      return Array.from(mixture.shapes, (shape, k) => {
        const hazard = Math.exp(shape * (Math.log(reached) - logTime));
        return { frailty, unsusceptible, shape, hazard, logWeight: logPrior + Math.log(mixture.weights[k]) - hazard };
      });
    }),
  );
  const top = fates.reduce((most, { logWeight }) => Math.max(most, logWeight), -Infinity);
  const weights = Float64Array.from(fates, ({ logWeight }) => Math.exp(logWeight - top));
  const { frailty, unsusceptible, shape, hazard } = fates[random.categorical(weights)];
  const lifespan = reached * power(1 + random.exponential() / hazard, 1 / shape);
  return { logRate: own.logRate + frailty, unsusceptible, lifespan };
}

/** Given that the clock gets to `reached`. */
function simulateFate(design: Design, draw: Draw, mixture: Mixture, i: number, reached: number, random: Random): Fate {
  const cluster = clusterTerms(draw, design.subjects[i].cluster);
  const { effect: logRate, frailtySd } = cluster;
  const own = {
    logRate,
    logTime: clusterLogTime(draw, cluster),
    zeroLogOdds: zeroLogOddsOf(design, draw, i),
    frailtySd,
  };
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const { rateShift, timeShift } = simulateShifts(random, draw, frailtySd);
    const unsusceptible = random.uniform() < logistic(own.zeroLogOdds);
    const logTime = own.logTime + timeShift + (unsusceptible ? (draw.unsusceptible[0] ?? 0) : 0);
    const lifespan = design.structure.terminal
      ? simulateDeath(random, logTime, mixture.shapes[random.categorical(mixture.weights)])
      : Infinity;
    if (lifespan > reached) return { logRate: logRate + rateShift, unsusceptible, lifespan };
  }
  return survivorFate(draw, mixture, own, reached, random);
}

/** When a subject was at risk, and all the time after their follow-up. */
function watched({ atRisk, followUp }: History): History['atRisk'] {
  const last = atRisk.at(-1);
  return last?.[1] === followUp ? [...atRisk.slice(0, -1), [last[0], Infinity]] : [...atRisk, [followUp, Infinity]];
}

/** The events as counts in a subject's own rows, which go on after their follow-up at the trial's usual length. */
function counted(
  own: History,
  usual: number,
  { followUp, eventTimes }: History,
): Pick<History, 'counts' | 'eventTimes'> {
  const rows = own.counts!.map(({ from, to }) => [from, to]);
  for (let from = own.followUp; from < followUp; from += usual) rows.push([from, from + usual]);
  const counts = rows
    .filter(([from]) => from < followUp)
    .map(([from, to]): Count => {
      return { from, to: Math.min(to, followUp), count: countUpTo(eventTimes, to) - countUpTo(eventTimes, from) };
    });
  return { counts, eventTimes: counts.flatMap(spreadEvenly) };
}

/**
 * Gives new outcomes for a design's subjects under any draw, with fresh frailties or classes, susceptibility and shapes.
 * Subject i is followed until death or `censoring[i]`, and keeps their covariates' paths, their entry, their gaps and
 * the rows in which their events are counted. Pass the result to `withSubjects` to fit it.
 */
export function simulator(design: Design): (draw: Draw, censoring: ArrayLike<number>, random: Random) => Subject[] {
  const timelineOf = timelines(design);
  const people = design.subjects.map((subject) => ({ subject, timeline: timelineOf(subject), open: watched(subject) }));
  const lengths = design.subjects.flatMap(({ counts = [] }) => counts.map(({ from, to }) => to - from));
  const usual = lengths.length > 0 ? quantile(lengths, 0.5) : Infinity;
  // To most people nothing happens, time after time, and one record of that spares the garbage collector.
  const quiet = new Array<Subject | undefined>(people.length).fill(undefined);
  return (draw, censoring, random) => {
    const mixture = shapeMixture(design, draw);
    return people.map(({ subject, timeline, open }, i) => {
      const reached = subject.entry ? clockAt(timeline.run(draw, subject.entry), subject.entry) : 0;
      const { logRate, unsusceptible, lifespan } = simulateFate(design, draw, mixture, i, reached, random);
      const events = unsusceptible ? undefined : { atRisk: open, logRate, random };
      const { legs, eventTimes, died } = timeline.run(draw, censoring[i], events, lifespan);
      const followUp = legs[legs.length - 1].end;
      const isQuiet = !died && eventTimes.length === 0;
      if (isQuiet && quiet[i]?.followUp === followUp) return quiet[i];
      const atRisk: (readonly [number, number])[] = [];
      for (const window of open) if (window[0] < followUp) atRisk.push([window[0], Math.min(window[1], followUp)]);
      const simulated = { ...subject, followUp, died, eventTimes, atRisk };
      const outcome = subject.counts ? { ...simulated, ...counted(subject, usual, simulated) } : simulated;
      if (isQuiet) quiet[i] = outcome;
      return outcome;
    });
  };
}

export const simulateSubjects = (design: Design, draw: Draw, censoring: ArrayLike<number>, random: Random): Subject[] =>
  simulator(design)(draw, censoring, random);
