// node dist/bench/calibration.js [--model plain|history|counts|late] [--sets 300] [--broken] [--figure ranks.svg]
// Each data set's ranks are saved under out/ as it finishes, so a stopped run carries on.
import { mkdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { axis, colour, GREY, panels, translucent } from '../lib/display/charts.js';
import { SAMPLER_VERSION } from '../lib/sampler/sample.js';
import { checkChoice } from '../lib/base/checks.js';
import { CALIBRATED, calibrationDesign, judge, rankTruth } from './calibration-ranks.js';
import { appendResult, readResults } from './output.js';

const BINS = 10;

const { values: flags } = parseArgs({
  options: {
    model: { type: 'string', default: 'plain' },
    sets: { type: 'string', default: '300' },
    broken: { type: 'boolean', default: false },
    figure: { type: 'string' },
  },
});
const model = checkChoice('--model', flags.model, Object.keys(CALIBRATED) as (keyof typeof CALIBRATED)[]);
const size =
  model === 'plain' ? { participants: 200, clusters: 10, draws: 49 } : { participants: 120, clusters: 6, draws: 19 };
const settings = { model, ...size, thin: 12, broken: flags.broken };
const file = `out/calibration-${SAMPLER_VERSION}${model === 'plain' ? '' : `-${model}`}${flags.broken ? '-broken' : ''}.jsonl`;
mkdirSync('out', { recursive: true });
const ranks = readResults<Record<string, number>>(file).slice(0, +flags.sets);
const design = calibrationDesign(settings);
while (ranks.length < +flags.sets) ranks.push(appendResult(file, rankTruth(design, settings, ranks.length)));

const { p, failed } = judge(ranks);
for (const [name, value] of Object.entries(p)) console.log(name.padEnd(22), value.toPrecision(2));
console.log(
  `${ranks.length} data sets: ${failed.length ? `not uniform for ${failed.join(', ')}` : 'the ranks are uniform'}.`,
);
process.exitCode = +(failed.length > 0);

if (flags.figure) {
  const expected = ranks.length / BINS;
  const margin = 2.576 * Math.sqrt(expected * (1 - 1 / BINS));
  const band = { type: 'rect', x0: 0, x1: 1, y0: expected - margin, y1: expected + margin, layer: 'below' };
  const x = Array.from({ length: BINS }, (_, bin) => (bin + 0.5) / BINS);
  const plots = Object.keys(p).map((name) => {
    const y = x.map((_, bin) => ranks.filter((row) => Math.floor(row[name] * BINS) === bin).length);
    return {
      data: [{ type: 'bar', x, y, marker: { color: colour(+failed.includes(name)) }, showlegend: false }],
      layout: {
        title: { text: `${name}, p = ${p[name].toPrecision(2)}` },
        xaxis: axis('Rank of the truth'),
        yaxis: axis('Data sets'),
        shapes: [{ ...band, fillcolor: translucent(GREY, 0.25), line: { width: 0 } }],
      },
    };
  });
  await panels(plots, { columns: 4, rowHeight: 80, layout: { width: 1250 } }).save(flags.figure);
}
