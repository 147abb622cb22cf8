// One person's time, run forward: their rows change with their covariates, with the periods and with their own events.
import type { Random } from '../math/random.js';
import { dot } from '../math/statistics.js';
import { cumulativeBaseline, ofStratum, timeToAccumulate } from '../model/baseline.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { changeTimesOf, columnsOverTime, rowsIn, situationAt, type Course, type Rows } from '../model/situation.js';
import { changesOf } from '../model/terms/columns.js';
import type { History } from '../trial/data.js';
import { MOST_EVENTS } from './person.js';

/** A stretch of time in which nothing changes. It starts where the last one ended, and the first at 0. */
export interface Leg {
  end: number;
  /** e^(β'X + offset). */
  rate: number;
  stratum: number;
  /** e^(−α'Z): how fast the clock C of the death model runs. */
  speed: number;
}

export interface Path {
  legs: Leg[];
  /** The events that were simulated. */
  eventTimes: number[];
  /** Whether it ends because the clock has reached the lifespan. */
  died: boolean;
}

/** Events to be simulated, at the rate λ₀(t)·e^(β'X + offset + logRate). */
export interface NewEvents {
  atRisk: History['atRisk'];
  logRate: number;
  random: Pick<Random, 'exponential'>;
}

/** What the design's history terms can tell apart: counts of events up to `mostEvents`, and these times since the last. */
interface Memory {
  mostEvents: number;
  lags: number[];
}

export class Timeline {
  /** Made when first needed, for each span between edges, count of events and time since the last. */
  readonly #rows: Rows[] = [];

  /** The course's own events are taken as known. `edges` are where its covariates or the periods change; the last is ∞. */
  constructor(
    private readonly design: Design,
    private readonly memory: Memory,
    private readonly course: Course,
    private readonly edges: number[],
  ) {}

  /** From 0 to `until`, or until the clock reaches `lifespan`. Without `events`, the known ones are all that there are. */
  run(draw: Draw, until: number, events?: NewEvents, lifespan = Infinity): Path {
    const { edges, design } = this;
    const { lags, mostEvents } = this.memory;
    const { baseline } = design;
    const known = this.course.eventTimes;
    const path: Path = { legs: [], eventTimes: [], died: false };
    const { legs, eventTimes } = path;
    const meanGap = events ? Math.exp(-events.logRate) : 0;
    // What λ₀·e^(β'X + offset) has yet to add up to before the next event.
    let toEvent = events ? events.random.exponential() * meanGap : Infinity;
    let span = 0;
    let window = 0;
    let count = 0;
    let lag = lags.length;
    let lastEvent = -Infinity;
    let time = 0;
    let clock = 0;
    let before: Rows | undefined;
    while (time < until && !path.died) {
      const rows = this.#rowsAt(span, Math.min(count, mostEvents), lag);
      if (rows !== before) {
        const rate = Math.exp(dot(rows.recurrent, draw.recurrent) + rows.offset);
        legs.push({ end: time, rate, stratum: rows.stratum, speed: Math.exp(-dot(rows.terminal, draw.terminal)) });
        before = rows;
      }
      const leg = legs[legs.length - 1];
      const open = events?.atRisk[window];
      const isAtRisk = open !== undefined && time >= open[0] && count >= known.length;
      const death = time + (lifespan - clock) / leg.speed;
      let end = Math.min(until, death, edges[span], lag < lags.length ? lastEvent + lags[lag] : Infinity);
      if (open) end = Math.min(end, open[isAtRisk ? 1 : 0]);

      let event = count < known.length ? known[count] : Infinity;
      if (isAtRisk && eventTimes.length < MOST_EVENTS) {
        const parameters = ofStratum(baseline, draw.baseline, leg.stratum);
        event = timeToAccumulate(baseline, parameters, time, toEvent / leg.rate);
        if (event <= end) {
          eventTimes.push(event);
          toEvent = events!.random.exponential() * meanGap;
        } else toEvent = Math.max(0, toEvent - leg.rate * cumulativeBaseline(baseline, parameters, time, end));
      }
      if (event <= end) {
        end = Math.max(time, event);
        count++;
        lag = 0;
        // Whoever reaches the most events that are simulated has always just had one.
        lastEvent = eventTimes.length < MOST_EVENTS ? end : Infinity;
      }
      clock += leg.speed * (end - time);
      leg.end = time = end;
      path.died = time >= death;
      if (time >= edges[span]) span++;
      if (open && time >= open[1]) window++;
      while (lag < lags.length && time >= lastEvent + lags[lag]) lag++;
    }
    return path;
  }

  #rowsAt(span: number, priorEvents: number, lag: number): Rows {
    const { lags, mostEvents } = this.memory;
    const index = (span * (mostEvents + 1) + priorEvents) * (lags.length + 1) + lag;
    return (this.#rows[index] ??= rowsIn(this.design, {
      ...situationAt(this.course, this.edges[span]),
      priorEvents,
      sinceEvent: lags[lag] ?? Infinity,
    }));
  }
}

/** Gives anyone's timeline under a design, from their covariates and any events that are known to have happened. */
export function timelines(design: Design): (person: Omit<Course, 'eventTimes'>, known?: readonly number[]) => Timeline {
  const columns = columnsOverTime(design);
  const counts = columns.flatMap(({ factors }) => factors.map((one) => (one.kind === 'priorEvents' ? one.count : 0)));
  const memory = { mostEvents: Math.max(0, ...counts), lags: changesOf(columns).lags };
  const changeTimes = changeTimesOf(columns);
  return ({ covariates, changes }, known = []) => {
    const edges = [...changeTimes({ covariates, changes, eventTimes: [] }, Infinity), Infinity];
    return new Timeline(design, memory, { covariates, changes, eventTimes: known }, edges);
  };
}

/** The death model's clock C at a time that the path reaches. */
export function clockAt({ legs }: Path, time: number): number {
  let clock = 0;
  for (let k = 0, start = 0; start < time; start = legs[k++].end) {
    clock += legs[k].speed * (Math.min(time, legs[k].end) - start);
  }
  return clock;
}
