// npm run bench -- [sections] [--peers] [--resume]. Run it on an idle machine; docs/performance.md has the method.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { CASES, writeRowFiles } from './cases.js';
import type { Measurement } from './fit.js';
import { timeGradient } from './gradient.js';
import { PEERS, timePeer } from './peers.js';
import { timeStandardAnalyses } from './standard.js';
import { READING_CASES, timeReading } from './reading.js';

const FILE = 'out/bench.json';
const SECTIONS = ['gradient', 'standard', 'reading', ...Object.keys(CASES)];

const { values: flags, positionals } = parseArgs({
  options: { peers: { type: 'boolean' }, resume: { type: 'boolean' } },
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

function timeFit(section: string, name: string): Measurement {
  const script = fileURLToPath(new URL('fit.js', import.meta.url));
  return measure(
    name,
    () => JSON.parse(execFileSync(process.execPath, [script, section, name], { encoding: 'utf8' })) as Measurement,
  );
}

/** As a Markdown table. */
function print(title: string, rows: Measurement[]): void {
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const cell = (value: Measurement[string] = ''): string =>
    String(typeof value === 'number' ? +value.toPrecision(value >= 1000 ? 5 : 3) : value);
  const lines = [keys, keys.map(() => '---'), ...rows.map((row) => keys.map((key) => cell(row[key])))];
  console.log(`\n## ${title}\n\n${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}`);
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
  } else
    print(
      section,
      Object.keys(CASES[section]).map((name) => ({ fit: name, ...timeFit(section, name) })),
    );
}
if (flags.peers) {
  const rows = Object.entries(PEERS).map(([name, { data }]) => {
    const [ours, theirs] = [timeFit('speed', data), measure(name, () => timePeer(name))];
    return { peer: name, ...theirs, 'ours / theirs': +ours['ESS/CPU s'] / +theirs['ESS/CPU s'] };
  });
  print('peers', rows);
}
