import type { Random } from '../math/random.js';
import { quantile } from '../math/statistics.js';
import type { Design, Subject } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import type { Count, History } from '../trial/data.js';
import { countUpTo } from '../trial/estimators.js';
import { spreadEvenly } from '../trial/layouts/counted.js';
import { fates } from './fates.js';
import { clockAt, timelines } from './timeline.js';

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
    const fateOf = fates(design, draw, random);
    return people.map(({ subject, timeline, open }, i) => {
      const reached = subject.entry ? clockAt(timeline.run(draw, subject.entry), subject.entry) : 0;
      const { logRate, unsusceptible, lifespan } = fateOf(i, subject.cluster, reached);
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
