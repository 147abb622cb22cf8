// From columns to matrices: a table of episodes, centred and scaled over participants.
import { formatNumber } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning, type Warning } from '../../base/warning.js';
import { mean, sd } from '../../math/statistics.js';
import type { History } from '../../trial/data.js';
import type { DesignMatrix } from '../design.js';
import { LIMITS } from '../limits.js';
import { changeTimesOf, situationIn, type Course } from '../situation.js';
import { findCollinearity } from './collinearity.js';
import { rawValue, stratumIn, type DesignColumn, type Factor, type RawColumn } from './columns.js';
import { constantError, type CompiledTerms } from './compile.js';
import type { Part } from './expand.js';

type Person = Course & Pick<History, 'followUp' | 'entry'>;

/** Everyone's episodes, before centring. Neighbours that are alike are one, so how rows were split leaves no trace. */
interface Table {
  first: Int32Array;
  ends: number[];
  /** Each episode's share of its person's follow-up: 0 before a late entry. */
  weights: number[];
  strata: number[];
  /** By column, and then by episode. */
  values: number[][];
}

function checkRoom(episodes: number, columns: number): void {
  if (episodes * columns <= LIMITS.cells) return;
  throw new InputError(
    `${columns} columns change too often: episodes × columns passes the limit of ${formatNumber(LIMITS.cells)}. ` +
      'Use fewer terms, or round the covariates that change.',
  );
}

function tabulate(columns: readonly RawColumn[], strata: readonly RawColumn[], people: readonly Person[]): Table {
  const changeTimes = changeTimesOf([...columns, ...strata]);
  const values = columns.map((): number[] => []);
  const table: Table = { first: new Int32Array(people.length + 1), ends: [], weights: [], strata: [], values };
  const { ends, weights } = table;
  people.forEach((person, i) => {
    const { followUp, entry = 0 } = person;
    const first = ends.length;
    [...changeTimes(person, followUp), followUp].forEach((to, k, edges) => {
      const situation = situationIn(person, edges[k - 1] ?? 0, to);
      const row = columns.map(({ factors }) => rawValue(factors, situation));
      const stratum = stratumIn(strata, situation);
      if (k > 0 && stratum === table.strata.at(-1) && row.every((value, c) => value === values[c].at(-1))) {
        ends[ends.length - 1] = to;
        return;
      }
      ends.push(to);
      table.strata.push(stratum);
      row.forEach((value, c) => values[c].push(value));
    });
    for (let k = first; k < ends.length; k++) {
      const length = Math.max(0, ends[k] - Math.max(entry, k > first ? ends[k - 1] : 0));
      weights.push(followUp > entry ? length / (followUp - entry) : +(k === first));
    }
    table.first[i + 1] = ends.length;
    checkRoom(ends.length, columns.length);
  });
  return table;
}

/** Each person's mean over their follow-up: exactly their value, if it does not change. */
function ownMeans({ first, weights }: Table, values: number[]): Float64Array {
  return Float64Array.from(first.subarray(1), (end, i) => {
    let excess = 0;
    for (let k = first[i]; k < end; k++) excess += weights[k] * (values[k] - values[end - 1]);
    return values[end - 1] + excess;
  });
}

/** Each participant has weight 1, spread evenly over their follow-up. */
function spreadOf(table: Table, values: number[], means: Float64Array): number {
  const { first, weights } = table;
  let within = 0;
  means.forEach((own, i) => {
    for (let k = first[i]; k < first[i + 1]; k++) within += weights[k] * (values[k] - own) ** 2;
  });
  return within > 0 ? Math.sqrt(sd(means) ** 2 + within / (means.length - 1)) : sd(means);
}

/** What to do about a level of a term in time that nobody is ever in. */
const UNREACHED: Partial<Record<Factor['kind'], string>> = {
  period: "Move the cuts of byPeriod() inside follow-up: they are in the unit of the data's times.",
  priorEvents: 'Give priorEvents() a smaller count.',
  recentEvent: "Choose other cuts for recentEvent(): they are in the unit of the data's times.",
};

function unusable(part: Part, { name, factors }: RawColumn, value: number): InputError {
  const waysOut = value === 0 ? factors.flatMap(({ kind }) => UNREACHED[kind] ?? []) : [];
  if (waysOut.length === 0) return constantError(part, name, value);
  return new InputError(
    `Nobody is ever followed with '${name}', so its ${part} slope cannot be estimated. ${waysOut.join(' Or: ')}`,
  );
}

function measure(part: Part, { name, factors }: RawColumn, table: Table, values: number[]): DesignColumn {
  const seen = values.filter((_, k) => table.weights[k] > 0);
  const first = seen[0];
  const second = seen.find((value) => value !== first) ?? first;
  const twoValued = seen.every((value) => value === first || value === second);
  const means = ownMeans(table, values);
  const centre = mean(means);
  const scale = twoValued ? Math.abs(second - first) : spreadOf(table, values, means);
  if (!Number.isFinite(centre + scale)) throw new InputError(`'${name}' has values too large to use. Rescale it.`);
  if (scale <= 1e-12 * Math.abs(centre)) throw unusable(part, { name, factors }, first);
  return { name, factors, centre, scale };
}

/** The table's columns are the slopes' and then the offsets'. */
function standardise({ columns, offsets }: Pick<DesignMatrix, 'columns' | 'offsets'>, table: Table): DesignMatrix {
  const { first, ends, strata } = table;
  const [people, width] = [first.length - 1, columns.length];
  const isPlain = ends.length === people && !offsets && strata.every((stratum) => stratum === 0);
  const values = new Float64Array(people * width);
  const departures = new Float64Array(isPlain ? 0 : ends.length * width);
  columns.forEach(({ centre, scale }, c) => {
    const raw = table.values[c];
    ownMeans(table, raw).forEach((own, i) => {
      values[i * width + c] = (own - centre) / scale;
      for (let k = first[i]; !isPlain && k < first[i + 1]; k++) departures[k * width + c] = (raw[k] - own) / scale;
    });
  });
  if (isPlain) return { columns, values };
  const totals = new Float64Array(ends.length);
  offsets?.forEach(({ centre }, c) => table.values[width + c].forEach((value, k) => (totals[k] += value - centre)));
  const episodes = {
    first,
    ends: Float64Array.from(ends),
    departures,
    offsets: totals,
    strata: Int32Array.from(strata),
  };
  return { columns, values, ...(offsets && { offsets }), episodes };
}

/** The same part for other people, with the centres and scales that it has. */
export function fillBlock(
  block: Pick<DesignMatrix, 'columns' | 'offsets'>,
  people: readonly Person[],
  strata: readonly RawColumn[] = [],
): DesignMatrix {
  return standardise(block, tabulate([...block.columns, ...(block.offsets ?? [])], strata, people));
}

/** One row an episode, times the root of its weight, and less its stratum's mean: a baseline takes that up. */
function weightedRows(columns: DesignColumn[], { values: raw, weights, strata }: Table): Float64Array {
  const rows = new Float64Array(weights.length * columns.length);
  columns.forEach(({ centre, scale }, c) => {
    const totals: number[] = [];
    const masses: number[] = [];
    strata.forEach((stratum, k) => {
      totals[stratum] = (totals[stratum] ?? 0) + weights[k] * (raw[c][k] - centre);
      masses[stratum] = (masses[stratum] ?? 0) + weights[k];
    });
    strata.forEach((stratum, k) => {
      const departure = raw[c][k] - centre - totals[stratum] / masses[stratum];
      if (weights[k] > 0) rows[k * columns.length + c] = (Math.sqrt(weights[k]) * departure) / scale;
    });
  });
  return rows;
}

function checkSeparable(part: Part, columns: DesignColumn[], table: Table, warnings: Warning[]): void {
  const values = weightedRows(columns, table);
  const absorbed = columns.find((_, c) =>
    table.weights.every((_, k) => Math.abs(values[k * columns.length + c]) < 1e-9),
  );
  if (absorbed) {
    throw new InputError(
      `'${absorbed.name}' is the same within each stratum, so the strata's baselines leave its slope nothing to ` +
        'explain. Leave out the term or the strata().',
    );
  }
  for (const { name, partners, exact } of findCollinearity({ columns, values })) {
    const tie = `collinear with ${partners.map((partner) => `'${partner}'`).join(', ')} in the ${part} terms`;
    if (exact)
      throw new InputError(`'${name}' is ${tie}, so their slopes cannot be told apart. Leave one of them out.`);
    warnings.push(
      warning(
        'nearlyCollinear',
        `'${name}' is nearly ${tie}, so their separate slopes are poorly determined. ` +
          `Leave one out or, in an interaction, centre the covariates first with trial.derive.`,
      ),
    );
  }
}

/** The design matrix of one part. Adds to `warnings`. */
export function compileBlock(
  part: Part,
  terms: CompiledTerms,
  people: readonly Person[],
  warnings: Warning[],
): DesignMatrix {
  const table = tabulate([...terms.columns, ...terms.offsets], terms.strata, people);
  const columns = terms.columns.map((column, c) => measure(part, column, table, table.values[c]));
  const offsets = terms.offsets.map((offset, c) => {
    return { ...offset, centre: mean(ownMeans(table, table.values[columns.length + c])), scale: 1 };
  });
  checkSeparable(part, columns, table, warnings);
  return standardise({ columns, ...(offsets.length > 0 && { offsets }) }, table);
}
