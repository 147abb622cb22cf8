// How often do LWYY and the negative binomial find an effect, beside the default model, in the very same simulated trials?
//   node dist/bench/battery-standard.js FOLDER RESULTS.jsonl [--design LABEL]... [--up-to REPLICATES]
// It reads what `bmzdp study run data/studies/battery.json` wrote, finished or not, and prints a Markdown table.
// Each trial's standard analyses are appended to the file, so a later run adds only those of new fits.
import { parseArgs } from 'node:util';
import { analysis } from '../lib/frequentist/standard/analysis.js';
import { comparisonOf } from '../lib/frequentist/standard/question.js';
import { mean, sd } from '../lib/math/statistics.js';
import { readRecord } from '../lib/studies/folder.js';
import { planStudy, replicateSeed, simulateReplicate, type StudyCell } from '../lib/studies/plan.js';
import type { CellRecord } from '../lib/studies/records.js';
import { replicateRows } from '../lib/studies/rows.js';
import { appendResult, markdown, readResults } from './output.js';

const DESIGNS = ['24 clinics', '8 clinics', 'bunched events', 'common events'];
const METHODS = ['lwyy', 'negativeBinomial'] as const;
/** Two estimates of one effect are at least this correlated over trials, if they are the same trials. */
const SAME_TRIALS = 0.5;

interface Interval {
  estimate: number;
  lower: number;
  upper: number;
}

/** Adjusted as the model is, with the jackknife over clusters. */
function standardIntervals(cell: StudyCell, replicate: number): Interval[] {
  const trial = simulateReplicate(cell, replicateSeed(cell, replicate));
  const adjust = cell.spec.recurrent.filter((term) => term !== 'treat');
  const comparison = comparisonOf(trial.state, { treatment: 'treat', adjust });
  return METHODS.map((method) => {
    const { count, step, outcome } = analysis(method, comparison.members, comparison, 0.95);
    for (let index = 0; index < count; index++) step(index);
    const { estimate, lower, upper } = outcome();
    return { estimate, lower, upper };
  });
}

/** The same, kept in a file by the trial's seed. */
function keptIn(path: string): typeof standardIntervals {
  const kept = new Map(readResults<[number, Interval[]]>(path));
  return (cell, replicate) => {
    const seed = replicateSeed(cell, replicate);
    return kept.get(seed) ?? appendResult(path, [seed, standardIntervals(cell, replicate)] as const)[1];
  };
}

/** A trial that gives no interval finds nothing, and is counted beside the share. */
function shareFound(intervals: Interval[], noEffect: number): string {
  const share = mean(intervals.map(({ lower, upper }) => +(lower > noEffect || upper < noEffect)));
  const error = Math.sqrt((share * (1 - share)) / intervals.length);
  const failed = intervals.filter(({ lower }) => Number.isNaN(lower)).length;
  return `${(100 * share).toFixed(1)} (${(100 * error).toFixed(1)})${failed > 0 ? `, ${failed} failed` : ''}`;
}

function correlation(one: Interval[], other: Interval[]): number {
  const both = [...one.keys()].filter((k) => Number.isFinite(one[k].estimate + other[k].estimate));
  const [x, y] = [one, other].map((intervals) => both.map((k) => Math.log(intervals[k].estimate)));
  return (sd(x.map((value, k) => value + y[k])) ** 2 - sd(x) ** 2 - sd(y) ** 2) / (2 * sd(x) * sd(y));
}

function line(
  cell: StudyCell,
  record: CellRecord,
  upTo: number,
  intervalsOf: typeof standardIntervals,
): (string | number)[] {
  const rows = replicateRows(record).filter(({ replicate }) => replicate <= upTo);
  const [ratios, slopes] = ['ratio', 'recurrent[treat]'].map((wanted) => rows.filter(({ name }) => name === wanted));
  const found = ratios.map(({ replicate }) => intervalsOf(cell, replicate));
  const standard = METHODS.map((_, m) => found.map((intervals) => intervals[m]));
  if (ratios.length >= 20 && correlation(ratios, standard[0]) < SAME_TRIALS)
    throw new Error(`These are not the trials that were fitted for '${record.design}'. Run the battery again.`);
  const { rateRatio = 1, hazardRatio = 1 } = cell.options;
  const effect = [rateRatio !== 1 && `rate × ${rateRatio}`, hazardRatio !== 1 && `death × ${hazardRatio}`];
  return [
    record.design,
    effect.filter(Boolean).join(', ') || 'none',
    ratios.length,
    shareFound(ratios, 1),
    shareFound(slopes, 0),
    ...standard.map((intervals) => shareFound(intervals, 1)),
  ];
}

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

const { values, positionals } = parseArgs({
  options: { design: { type: 'string', multiple: true }, 'up-to': { type: 'string' } },
  allowPositionals: true,
});
const upTo = Number(values['up-to'] ?? Infinity);
if (positionals.length !== 2 || !(upTo >= 1))
  refuse('Usage: battery-standard.js FOLDER RESULTS.jsonl [--design LABEL]... [--up-to REPLICATES]');

const { study, cells: records } = await readRecord(positionals[0]);
const [cells, intervalsOf] = [planStudy(study), keptIn(positionals[1])];
const chosen = (values.design ?? DESIGNS).map((label) => {
  const index = records.findIndex(
    ({ design, model, fits }) => design === label && model === 'default' && fits.length > 0,
  );
  const labels = study.designs.map((design) => design.label).join('; ');
  return index >= 0 ? index : refuse(`The default model has no fits of '${label}'. The designs are: ${labels}.`);
});

const head = [
  'Design',
  'True effect',
  'Trials',
  'Model, `ratio`',
  'Model, `recurrent[treat]`',
  'LWYY',
  'Negative binomial',
];
const lines = chosen.map((index) => line(cells[index], records[index], upTo, intervalsOf));
console.log('Per cent of 95% intervals that exclude no effect, with the Monte Carlo error.');
console.log('Where the true effect is none this is the error rate, and elsewhere the power.\n');
console.log(markdown(head, lines));
