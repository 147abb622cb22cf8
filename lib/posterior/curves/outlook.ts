// Survival and expected events along paths whose rows change. Death is not simulated: each moment of a path is weighted
// by the chance H of being alive then, given the path so far. Events are counted by their rate, which is steadier too.
import { clockAt, type Path } from '../../generators/timeline.js';
import { logSurvival, shapeMixture, type Mixture } from '../../likelihood/mixture.js';
import { baselineSteps, countStrata, cumulativeBaseline, ofStratum } from '../../model/baseline.js';
import type { Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { SMALLEST_TABULATED, SurvivalTable } from './survival-table.js';
import { ascendingOnce } from './times.js';

/** What one draw expects at each time. */
export interface Outcomes {
  events: Float64Array;
  survival: Float64Array;
  /** The restricted mean survival time. */
  rmst: Float64Array;
}

/** The way to the last time has at least so many cells, and the way to any other time at least so many. */
const CELLS = { toLast: 30, toEach: 12 };
/** H can fall steeply at the start, so the first cell is cut at these shares. */
const FIRST_CUTS = [1 / 64, 1 / 16, 1 / 4, 1 / 2];

function edgesFor(times: readonly number[], steps: readonly number[]): number[] {
  const [from, to] = [times[0], times[times.length - 1]];
  const edges = times.slice(1).flatMap((end, t) => {
    const widest = Math.min((to - from) / CELLS.toLast, (end - from) / CELLS.toEach);
    const cells = Math.ceil((end - times[t]) / widest - 1e-6);
    return Array.from({ length: cells }, (_, c) => times[t] + (c * (end - times[t])) / cells);
  });
  const first = FIRST_CUTS.map((share) => from + share * (edges[1] - from));
  return ascendingOnce([...edges, ...first, ...times, ...steps.filter((step) => step > from && step < to)]);
}

/** When the clock first changes its speed. */
function steadyEnd({ legs }: Path): number {
  let k = 0;
  while (k + 1 < legs.length && legs[k + 1].speed === legs[0].speed) k++;
  return legs[k].end;
}

/** One draw's sums over paths, from `times[0]` on and given life then. H is taken as a straight line in each cell. */
export class Outlook {
  readonly #edges: Float64Array;
  readonly #logEdges: Float64Array;
  readonly #isLevelInCells: boolean;
  readonly #mixture: Mixture;
  /** The baseline's parameters, and its integral over each cell, by stratum. */
  readonly #parameters: Float64Array[];
  readonly #exposures: Float64Array[];
  /** At each edge, and in the cell that ends there. */
  readonly #alive: Float64Array;
  readonly #events: Float64Array;

  constructor(
    private readonly design: Design,
    draw: Draw,
    private readonly times: readonly number[],
    private readonly table: SurvivalTable = new SurvivalTable(shapeMixture(design, draw)),
  ) {
    const { baseline } = design;
    const steps = baselineSteps(baseline);
    const edges = (this.#edges = Float64Array.from(edgesFor(times, steps ?? [])));
    this.#logEdges = edges.map(Math.log);
    this.#isLevelInCells = steps !== undefined;
    this.#mixture = shapeMixture(design, draw);
    this.#parameters = Array.from({ length: countStrata(baseline) }, (_, s) => ofStratum(baseline, draw.baseline, s));
    this.#exposures = this.#parameters.map((parameters) =>
      Float64Array.from(edges, (to, c) => cumulativeBaseline(baseline, parameters, edges[c - 1] ?? to, to)),
    );
    [this.#alive, this.#events] = [new Float64Array(edges.length), new Float64Array(edges.length)];
  }

  /** Adds `people` on this path, whose log survival time has this location. Their rates sum to `rate` times the path's. */
  add(path: Path, location: number, people: number, rate: number): void {
    const { table } = this;
    const { legs } = path;
    const edges = this.#edges;
    const logEdges = this.#logEdges;
    const alive = this.#alive;
    const events = this.#events;
    let clock = clockAt(path, edges[0]);
    const start = Math.log(clock) - location;
    const reached = table.at(start);
    const logReached = reached < SMALLEST_TABULATED ? logSurvival(this.#mixture, start) : undefined;
    const perReached = 1 / reached;
    // Until its speed first changes, the clock is in proportion to time, and its log needs no working out.
    const steadyUntil = steadyEnd(path);
    const steadyShift = Math.log(legs[0].speed) - location;
    let k = 0;
    while (legs[k].end <= edges[0]) k++;
    let leg = legs[k];
    let exposures = this.#exposures[leg.stratum];
    alive[0] += people;
    for (let c = 1, before = 1; c < edges.length; c++) {
      const edge = edges[c];
      let time = edges[c - 1];
      let expected = 0;
      for (; leg.end < edge; leg = legs[++k], exposures = this.#exposures[leg.stratum]) {
        expected += leg.rate * this.#exposureWithin(c, leg.stratum, time, leg.end);
        clock += leg.speed * (leg.end - time);
        time = leg.end;
      }
      expected += leg.rate * (time === edges[c - 1] ? exposures[c] : this.#exposureWithin(c, leg.stratum, time, edge));
      clock += leg.speed * (edge - time);
      const e = edge <= steadyUntil ? logEdges[c] + steadyShift : Math.log(clock) - location;
      const survival =
        logReached === undefined ? table.at(e) * perReached : Math.exp(logSurvival(this.#mixture, e) - logReached);
      alive[c] += people * survival;
      events[c] += 0.5 * rate * expected * (before + survival);
      before = survival;
    }
  }

  /** The baseline's integral over a part of one cell. */
  #exposureWithin(cell: number, stratum: number, from: number, to: number): number {
    if (!this.#isLevelInCells) return cumulativeBaseline(this.design.baseline, this.#parameters[stratum], from, to);
    return (this.#exposures[stratum][cell] * (to - from)) / (this.#edges[cell] - this.#edges[cell - 1]);
  }

  /** The means over all the people who were added. */
  means(): Outcomes {
    const { times } = this;
    const [edges, alive] = [this.#edges, this.#alive];
    const [events, survival, rmst] = [0, 1, 2].map(() => new Float64Array(times.length));
    survival[0] = 1;
    for (let c = 1, t = 1, count = 0, lived = 0; c < edges.length; c++) {
      count += this.#events[c] / alive[0];
      lived += ((edges[c] - edges[c - 1]) * (alive[c - 1] + alive[c])) / (2 * alive[0]);
      if (edges[c] !== times[t]) continue;
      [events[t], survival[t], rmst[t]] = [count, alive[c] / alive[0], lived];
      t++;
    }
    return { events, survival, rmst };
  }
}
