// How often do the intervals miss in simulated trials from outside the model?
//   node dist/bench/battery.js FOLDER... [--figure docs/battery.svg]
// It reads what `bmzdp study run data/studies/battery.json` wrote, finished or not, and prints Markdown tables.
import { parseArgs } from 'node:util';
import { loadStudy } from '../lib/index.js';
import { type BatteryRow, batteryRows, cellTable, NAMES, pooledTable, verdicts } from './battery-tables.js';
import { batteryFigure } from './battery-figure.js';

const { values, positionals: folders } = parseArgs({ options: { figure: { type: 'string' } }, allowPositionals: true });
if (folders.length === 0) {
  console.error("Usage: battery.js FOLDER... [--figure FILE]. Name the battery's results first, and then any reruns.");
  process.exit(2);
}

const studies = await Promise.all(folders.map((folder) => loadStudy(folder)));
const rows: BatteryRow[] = batteryRows(studies.flatMap((study) => study.rows));
if (rows.length === 0) {
  console.error(`No fit there has an estimate of ${NAMES.join(', ')}. Run data/studies/battery.json first.`);
  process.exit(2);
}

console.log(`## Miss rate, pooled over designs (%, with its Monte Carlo error)\n\n${pooledTable(rows)}`);
console.log(`\n## Each cell\n\n${cellTable(rows)}`);
console.log(`\n## Out of bounds\n\n${verdicts(rows).join('\n') || 'Nothing.'}`);
if (values.figure) await batteryFigure(rows).save(values.figure);
