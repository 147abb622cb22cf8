// Whether the trial departs from its replicates by more than chance, and in what way. docs/results.md has the method.
import { dot, mean, sum } from '../../math/statistics.js';
import type { Copies } from './replicates.js';
import { binCell, expectations, periodCell, type Cell, type Table, type Tallied } from './tally.js';

/**
 * - `level`: the bins differ otherwise than in the model, over all of follow-up.
 * - `shape`: they do so about their trend.
 * - `change`: their difference up to `to` is not what their overall difference leads one to expect.
 * - `susceptibility`: their first events are not what their events lead one to expect.
 * - `baseline`: everyone's rate in one period is not the model's.
 */
export type DepartureKind = 'level' | 'shape' | 'change' | 'susceptibility' | 'baseline';

export interface Departure {
  kind: DepartureKind;
  table: Table;
  /** Where it shows most: in this bin, or in everyone, over (from, to]. */
  bin?: number;
  from: number;
  to: number;
  count: number;
  expected: number;
  /** The chance that a trial which meets the model departs as far in any of the ways that were tried. */
  pValue: number;
}

/** A set of tests gives a false alarm with at most this chance. */
export const FALSE_ALARMS = 0.05;

interface Test extends Pick<Departure, 'kind' | 'table' | 'from' | 'to'> {
  statistic: Copies<number>;
  /** What the statistic is regressed on. */
  given?: Copies<number>;
  /** The cells in which a departure may show. */
  places: Place[];
}

interface Place {
  bin?: number;
  cells: Copies<Cell>;
}

function centred(values: Copies<number>): number[] {
  const centre = mean(values);
  return values.map((value) => value - centre);
}

/**
 * What is left of a statistic after regression on one that the model may have been fitted to. Without that, the fit would
 * have used the data that test it, and the test would have little power (Robins, van der Vaart and Ventura, 2000).
 * The trial is treated just as its replicates are, so that under the model they are exchangeable.
 */
function unexplained(statistic: Copies<number>, given: Copies<number> = statistic.map(() => 0)): number[] {
  const [y, x] = [centred(statistic), centred(given)];
  const slope = dot(x, y) / dot(x, x) || 0;
  return y.map((value, k) => value - slope * x[k]);
}

/** Absolute z-scores. Counts that vary by less than a millionth vary by rounding. */
function sizes(values: Copies<number>): number[] {
  const spread = Math.sqrt(dot(values, values) / values.length);
  return values.map((value) => (spread > 1e-6 ? Math.abs(value) / spread : 0));
}

const residuals = (cells: Copies<Cell>): number[] => expectations(cells).map(({ count, expected }) => count - expected);

const binCells = ({ tallies, split }: Tallied, periods?: number): Copies<Cell>[] =>
  split.labels.map((_, bin) => tallies.map((one) => binCell(one, bin, periods)));

/** A way to weigh the bins against each other, and the bins that it is about. */
interface Weighting {
  weights: number[];
  bins: number[];
}

/** A number's trend, the second of two bins, or each level against the rest. */
function weightings({ split: { labels, means } }: Table): Weighting[] {
  if (means) {
    const weights = means.map((value) => (value - means[0]) / (means.at(-1)! - means[0]));
    return [{ weights, bins: [0, labels.length - 1] }];
  }
  const each = labels.map((_, bin) => ({ weights: labels.map((_, other) => +(other === bin)), bins: [bin] }));
  return labels.length > 2 ? each : each.slice(1);
}

function weighted(byBin: Copies<Cell>[], weights: number[]): number[] {
  const terms = byBin.flatMap((cells, bin) =>
    weights[bin] === 0 ? [] : [residuals(cells).map((r) => weights[bin] * r)],
  );
  return terms[0].map((_, copy) => sum(terms.map((term) => term[copy])));
}

const across = (byBin: Copies<Cell>[], { weights, bins }: Weighting): Pick<Test, 'statistic' | 'places'> => ({
  statistic: weighted(byBin, weights),
  places: bins.map((bin) => ({ bin, cells: byBin[bin] })),
});

const within = (place: Place): Pick<Test, 'statistic' | 'places'> => ({
  statistic: residuals(place.cells),
  places: [place],
});

const THROUGHOUT = { from: 0, to: Infinity };

function testsOfRate(table: Tallied): Test[] {
  const whole = binCells(table);
  const early = table.cuts.map((_, k) => binCells(table, k + 1));
  return weightings(table).flatMap((weighting) => {
    const level: Test = { kind: 'level', table, ...THROUGHOUT, ...across(whole, weighting) };
    const given = level.statistic;
    const changes = table.cuts.map((to, k): Test => ({
      kind: 'change',
      table,
      from: 0,
      to,
      given,
      ...across(early[k], weighting),
    }));
    const shapes = (table.split.means ? whole : []).map((cells, bin): Test => ({
      kind: 'shape',
      table,
      ...THROUGHOUT,
      given,
      ...within({ bin, cells }),
    }));
    return [level, ...changes, ...shapes];
  });
}

function testsOfSusceptibility(table: Tallied, ofEvents: Tallied): Test[] {
  const [first, all] = [binCells(table), binCells(ofEvents)];
  return weightings(table).map((weighting) => {
    const given = weighted(all, weighting.weights);
    return { kind: 'susceptibility', table, ...THROUGHOUT, given, ...across(first, weighting) };
  });
}

function testsOfBaseline(table: Tallied): Test[] {
  const ends = [...table.cuts, Infinity];
  const periods = ends.map((_, period) => table.tallies.map((one) => periodCell(one, period)));
  const given = weighted(
    periods,
    ends.map(() => 1),
  );
  return ends.map((to, k) => ({
    kind: 'baseline',
    table,
    from: ends[k - 1] ?? 0,
    to,
    given,
    ...within({ cells: periods[k] }),
  }));
}

/** The place in which a test shows most, with the count that the model expects there, given what the test is given. */
function clearest({ places, given }: Test): Pick<Departure, 'bin' | 'count' | 'expected'> {
  const shown = places.map(({ bin, cells }) => {
    const rest = unexplained(residuals(cells), given);
    const [{ count, expected }] = expectations(cells);
    return { bin, count, expected: given ? Math.max(0, count - rest[0]) : expected, size: sizes(rest)[0] };
  });
  const [{ bin, count, expected }] = shown.sort((a, b) => b.size - a.size);
  return { bin, count, expected };
}

/** For one set of tests, the chance that the largest of their sizes is at least a given one. */
function chanceOfAny(tests: readonly Copies<number>[]): (size: number) => number {
  const largest = tests[0].map((_, copy) => tests.reduce((most, z) => Math.max(most, z[copy]), 0));
  return (size) => mean(largest.map((value) => +(value >= size)));
}

/** Whether the trial departs in any of these counts and shares, as one set of tests. Their roots are the nearer to normal. */
export function departsInAny(statistics: readonly Copies<number>[]): boolean {
  const tests = statistics.map((values) => sizes(centred(values.map(Math.sqrt))));
  return chanceOfAny(tests)(Math.max(...tests.map(([observed]) => observed))) <= FALSE_ALARMS;
}

/** Whether two tables are of one split, and of one part of the model: events, or deaths. */
const areAlike = (a: Table, b: Table): boolean =>
  a.split === b.split && (a.outcome === 'deaths') === (b.outcome === 'deaths');

/**
 * For each split, the worst departure in its events and the worst in its deaths, where they are beyond chance. The tests
 * of all the tables count as one set. `overTime` are tables of everyone, whose periods are tested.
 */
export function departures(tables: readonly Tallied[], overTime: readonly Tallied[] = []): Departure[] {
  const eventsOf = ({ split }: Table): Tallied =>
    tables.find((one) => one.split === split && one.outcome === 'events')!;
  const ofBins = tables.flatMap((table) =>
    table.outcome === 'first events' ? testsOfSusceptibility(table, eventsOf(table)) : testsOfRate(table),
  );
  const tests = [...ofBins, ...overTime.flatMap(testsOfBaseline)]
    .map((test) => ({ ...test, z: sizes(unexplained(test.statistic, test.given)) }))
    .sort((a, b) => b.z[0] - a.z[0]);
  if (tests.length === 0) return [];
  const chanceOf = chanceOfAny(tests.map(({ z }) => z));
  return tests
    .filter((test) => test === tests.find(({ table }) => areAlike(table, test.table)))
    .map((test): Departure => {
      const { kind, table, from, to, z } = test;
      return { kind, table, from, to, ...clearest(test), pValue: chanceOf(z[0]) };
    })
    .filter(({ pValue }) => pValue <= FALSE_ALARMS);
}
