// npm run bench -- [sections] [--beside FOLDER] [--peers] [--resume]
// Run it on an idle machine; docs/performance.md has the method.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { quantile } from '../lib/math/statistics.js';
import { CASES, writeRowFiles } from './cases.js';
import type { Measurement } from './fit.js';
import { timeGradient } from './gradient.js';
import { markdown } from './output.js';
import { PEERS, timePeer } from './peers.js';
import { timeStandardAnalyses } from './standard.js';
import { READING_CASES, timeReading } from './reading.js';

const FILE = 'out/bench.json';
const SECTIONS = ['gradient', 'standard', 'reading', ...Object.keys(CASES)];

const { values: flags, positionals } = parseArgs({
  options: { beside: { type: 'string' }, peers: { type: 'boolean' }, resume: { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.filter((section) => !SECTIONS.includes(section));
if (unknown.length) throw new Error(`There is no section ${unknown.join(', ')}. Choose among ${SECTIONS.join(', ')}.`);

mkdirSync('out', { recursive: true });
const measured = (flags.resume && existsSync(FILE) ? JSON.parse(readFileSync(FILE, 'utf8')) : {}) as Record<
  string,
  Measurement
>;

function measure(name: string, run: () => Measurement): Measurement {
  console.error(`${name}…`);
  measured[name] ??= run();
  writeFileSync(FILE, JSON.stringify(measured, null, 1));
  return measured[name];
}

/** `checkout` is the folder of another commit, built. */
function timeFit(section: string, name: string, checkout?: string): Measurement {
  const script = checkout ? 'dist/bench/fit.js' : fileURLToPath(new URL('fit.js', import.meta.url));
  const run = (): string =>
    execFileSync(process.execPath, [script, section, name], { encoding: 'utf8', cwd: checkout });
  return measure(checkout ? `${name}, in ${checkout}` : name, () => JSON.parse(run()) as Measurement);
}

/** Each fit is timed straight after the other commit's, since a machine's speed drifts. */
function timeSection(section: string): Measurement[] {
  const rows = Object.keys(CASES[section]).map((name): Measurement => {
    const other = flags.beside === undefined ? undefined : timeFit(section, name, flags.beside);
    return { fit: name, ...timeFit(section, name), ...(other && { 'ESS/CPU s beside': other['ESS/CPU s'] }) };
  });
  if (section === 'seeds') {
    const columns = ['CPU s', 'ESS/CPU s', 'ESS/CPU s beside'].filter((key) => key in rows[0]);
    const median = (key: string): number =>
      quantile(
        rows.map((row) => +row[key]),
        0.5,
      );
    rows.push({ fit: 'median', ...Object.fromEntries(columns.map((key) => [key, median(key)])) });
  }
  if (flags.beside === undefined) return rows;
  return rows.map((row) => ({ ...row, 'ours / beside': +row['ESS/CPU s'] / +row['ESS/CPU s beside'] }));
}

/** As a Markdown table. */
function print(title: string, rows: Measurement[]): void {
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const cell = (value: Measurement[string] = ''): string =>
    String(typeof value === 'number' ? +value.toPrecision(value >= 1000 ? 5 : 3) : value);
  const lines = rows.map((row) => keys.map((key) => cell(row[key])));
  console.log(`\n## ${title}\n\n${markdown(keys, lines)}`);
}

console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.version}`);
for (const section of positionals.length ? positionals : SECTIONS) {
  if (section === 'rows') writeRowFiles();
  if (section === 'gradient') {
    const rows = [5419, 1350, 13_500, 54_000].map((participants): Measurement => {
      return { participants, ...measure(`gradient at ${participants}`, () => timeGradient(participants)) };
    });
    print(
      section,
      rows.map((row) => ({ ...row, 'to the first': +row['SIMD ms'] / +rows[0]['SIMD ms'] })),
    );
  } else if (section === 'reading') {
    const rows = Object.entries(READING_CASES).map(([file, shape]): Measurement => {
      return { file, ...measure(`reading ${file}`, () => timeReading(shape)) };
    });
    print(
      section,
      rows.map((row) => ({ ...row, 'to the first': +row['CPU s'] / +rows[0]['CPU s'] })),
    );
  } else if (section === 'standard') {
    const row = measured[section] ?? (await timeStandardAnalyses(5419));
    print(section, [measure(section, () => row)]);
  } else print(section, timeSection(section));
}
if (flags.peers) {
  const rows = Object.entries(PEERS).map(([name, { data }]) => {
    const [ours, theirs] = [timeFit('speed', data), measure(name, () => timePeer(name))];
    return { peer: name, ...theirs, 'ours / theirs': +ours['ESS/CPU s'] / +theirs['ESS/CPU s'] };
  });
  print('peers', rows);
}
