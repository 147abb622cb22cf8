import { axis, band, colour, plain, withAtRisk } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { formatInterval, formatNumber, listSome } from '../../base/format.js';
import { Result, type ResultParts } from '../../display/result.js';
import type { Block } from '../../display/show.js';
import type { Column } from '../../display/table.js';
import { checkOptions, quoted } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import { warning } from '../../base/warning.js';
import { normalQuantile } from '../../math/normal-scores.js';
import { Estimators } from '../estimators.js';
import { headlineTime } from '../headline-time.js';
import { earliestEntry } from '../history.js';
import type { TrialState } from '../state.js';
import { roundTimes, timeInWords } from '../units.js';
import { wordsOf } from '../wording.js';
import { numbersAtRisk } from './at-risk.js';
import { byInWords, groupsOf, spreadNote, timeAxisTitle, type ByOption } from './groups.js';

/** Options of a curve over time. */
export interface CurveOptions extends ByOption {
  /** The times to tabulate. Left out, `rows` holds every step of the curve, and a few round times are shown. */
  times?: readonly number[];
}

/** One group at one time. */
export interface CurveRow {
  /** The value of `by`, or "all". */
  group: string;
  /** Time since entry. */
  time: number;
  /** How many were alive and still followed just before then. */
  atRisk: number;
  /** The lower end of the pointwise 95% confidence interval. */
  lower: number;
  /** Its upper end. */
  upper: number;
}

/** A step function of time with a confidence interval, and the words for it. */
export interface Curve<Row extends CurveRow> {
  method: string;
  title: string;
  /** The estimate's key in a row, and its name in a heading and a sentence. */
  key: keyof Row & string;
  quantity: string;
  note: string;
  estimate(estimators: Estimators): { steps: number[]; at(time: number): Omit<Row, 'group' | 'time' | 'atRisk'> };
}

export const Z_95 = normalQuantile(0.975);

/** A figure draws at most so many steps of a curve, and bands and numbers at risk for at most so many groups. */
const [MOST_DRAWN, MOST_BANDS, MOST_AT_RISK] = [400, 4, 7];

/** At most `most` of the items, evenly spaced, with the first and the last. */
export const spaced = <T>(items: T[], most: number): T[] =>
  items.length <= most
    ? items
    : Array.from({ length: most }, (_, k) => items[Math.round((k * (items.length - 1)) / (most - 1))]);

function checkTimes(times: unknown): number[] {
  const list = Array.isArray(times) || ArrayBuffer.isView(times) ? Array.from(times as number[]) : [];
  if (list.length > 0 && list.every((time) => Number.isFinite(time) && time >= 0)) return list;
  throw new InputError(`\`times\` must be a list of numbers from 0 up, such as [1, 2, 3], not ${quoted(times)}.`);
}

/** A result that shows fewer rows than it holds. */
class CurveResult<Row extends object> extends Result<Row> {
  readonly #shown: Row[];

  constructor(parts: ResultParts<Row>, shown: Row[]) {
    super(parts);
    this.#shown = shown;
  }

  override blocks(): Block[] {
    return super
      .blocks()
      .map((block) =>
        typeof block === 'object' && 'rows' in block ? ({ ...block, rows: this.#shown } as Block) : block,
      );
  }
}

export function curveResult<Row extends CurveRow>(
  state: TrialState,
  curve: Curve<Row>,
  options: CurveOptions = {},
): Result<Row> {
  checkOptions(`${curve.method}()`, options, ['by', 'times']);
  const asked = options.times === undefined ? undefined : checkTimes(options.times);
  const { groups, name, warnings } = groupsOf(state, options.by);
  const { unit } = state.data;
  const lines = groups.map(({ group, label, participants }) => {
    const estimators = new Estimators(participants);
    const { steps, at } = curve.estimate(estimators);
    const { longest } = estimators;
    const rowsAt = (times: number[]): Row[] =>
      times
        .filter((time) => time <= longest)
        .map((time) => ({ group, time, atRisk: estimators.followed(time), ...at(time) }) as Row);
    return {
      label,
      estimators,
      longest,
      rowsAt,
      steps: [...new Set([earliestEntry(participants), ...steps, longest])],
    };
  });

  const earliest = earliestEntry(state.data.participants);
  const common = lines.reduce((shortest, { longest }) => Math.min(shortest, longest), Infinity);
  const end = lines.reduce((most, { longest }) => Math.max(most, longest), 0);
  const times = asked ?? roundTimes(unit, earliest, end);
  const beyond = asked?.filter((time) => time > common) ?? [];
  if (beyond.length > 0)
    warnings.push(
      warning(
        'pastFollowUp',
        `A group has no row for a time past its longest follow-up (${listSome(beyond)}). All are followed to ${formatNumber(common)}.`,
      ),
    );
  const shown = lines.flatMap(({ rowsAt }) => rowsAt(times));

  const valueOf = (row: Row): number => row[curve.key] as number;
  const last = asked
    ? asked.filter((time) => time <= common).reduce((a, b) => Math.max(a, b), 0) || common
    : headlineTime(
        groups.map(({ participants }) => participants),
        unit,
        times,
      );
  const readings = lines.map(({ label, rowsAt }) => {
    const [row] = rowsAt([last]);
    return `${name === undefined ? '' : `${label}, `}${formatInterval(valueOf(row), row.lower, row.upper)}`;
  });
  const clustered = state.data.participants[0].cluster !== null;
  const caption = [
    curve.note,
    earliest > 0
      ? ` Each person counts from their own entry, so the curve is of those alive at ${timeInWords(earliest, unit)}.`
      : '',
    curve.method === 'meanEvents' ? spreadNote(state.data) : '',
    clustered ? ' The intervals ignore clustering, so they may be too narrow.' : '',
  ].join('');
  const notes = [
    `${curve.quantity} at ${timeInWords(last, unit)}: ${readings.slice(0, 10).join('; ')}${readings.length > 10 ? '; …' : ''}.`,
    caption,
  ];

  const title = curve.title + byInWords(state, name);
  function plot(): Figure {
    const data = lines.flatMap(({ label, rowsAt, steps }, g) => {
      const rows = rowsAt(spaced(steps, MOST_DRAWN));
      const [x, lower, upper] = (['time', 'lower', 'upper'] as const).map((key) => rows.map((row) => row[key]));
      const traces = band({ x, y: rows.map(valueOf), lower, upper, name: plain(label), color: colour(g), step: true });
      return lines.length > MOST_BANDS ? traces.slice(-1) : traces;
    });
    const layout = {
      xaxis: axis(timeAxisTitle(unit, state.data.participants), { range: [earliest, end] }),
      yaxis: axis(plain(curve.quantity)),
      showlegend: lines.length > 1,
    };
    const bands = lines.length > MOST_BANDS ? '' : ' Bands are pointwise 95% confidence intervals.';
    const text = { caption: curve.note + bands + caption.slice(curve.note.length) };
    if (lines.length > MOST_AT_RISK) return new Figure(data, { title: { text: plain(title) }, ...layout }, text);
    const coloured = lines.map(({ label, estimators }, g) => ({ label, estimators, color: colour(g) }));
    return withAtRisk([{ data, layout }], numbersAtRisk(unit, earliest, end, coloured), {
      ...text,
      title: plain(title),
      rowHeight: 300,
    });
  }

  const words = wordsOf(state);
  const columns: Column<Row>[] = [
    ...(name === undefined
      ? []
      : [{ key: 'group', label: words.column(name), format: (group: string) => words.level(name, group) }]),
    { key: 'time', label: unit ? `time (${unit})` : 'time' },
    { key: 'atRisk', label: 'followed' },
    ...[curve.key, 'lower', 'upper'].map((key) => ({ key })),
  ];
  const rows = asked ? shown : lines.flatMap(({ rowsAt, steps }) => rowsAt(steps));
  return new CurveResult({ title, rows, columns, notes, warnings, plot }, shown);
}
