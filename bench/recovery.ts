// Does each model recover known slopes from trials simulated under it?
//   node dist/bench/recovery.js RESULTS.jsonl [--replicates 20] [model ...]
// Each replicate is appended to the file as it finishes, so a stopped run carries on. It prints a Markdown table.
import { parseArgs } from 'node:util';
import { mean, sd } from '../lib/math/statistics.js';
import { appendResult, markdown, readResults } from './output.js';
import { CASES, recover, type Recovered } from './recovery-models.js';

const PARTICIPANTS = 500;
const SHORT = { chains: 1, warmup: 150, draws: 300 };

interface Replicate {
  model: string;
  replicate: number;
  slopes: Recovered[];
}

const { values, positionals } = parseArgs({
  options: { replicates: { type: 'string', default: '20' } },
  allowPositionals: true,
});
const [path, ...asked] = positionals;
const replicates = Number(values.replicates);
if (!path || !(replicates >= 2) || asked.some((model) => !Object.hasOwn(CASES, model))) {
  console.error(
    `Usage: recovery.js RESULTS.jsonl [--replicates 20] [model ...], with models among: ${Object.keys(CASES).join('; ')}.`,
  );
  process.exit(2);
}
const models = asked.length > 0 ? asked : Object.keys(CASES);
const results = readResults<Replicate>(path);

for (let replicate = 1; replicate <= replicates; replicate++) {
  for (const model of models) {
    if (results.some((one) => one.model === model && one.replicate === replicate)) continue;
    const slopes = await recover(model, replicate, PARTICIPANTS, SHORT);
    results.push(appendResult(path, { model, replicate, slopes }));
  }
}

const names = [...new Set(models.flatMap((model) => Object.keys(CASES[model].truth)))];
const lines = models.map((model) => {
  const slopes = results
    .filter((one) => one.model === model && one.replicate <= replicates)
    .flatMap((one) => one.slopes);
  const cells = names.map((name) => {
    const errors = slopes.filter((slope) => slope.name === name).map(({ error }) => error);
    if (errors.length === 0) return '';
    const [bias, monteCarlo] = [mean(errors), sd(errors) / Math.sqrt(errors.length)];
    const text = `${bias.toFixed(3)} (${monteCarlo.toFixed(3)})`;
    return Math.abs(bias) > 3 * monteCarlo ? `**${text}**` : text;
  });
  const coverage = 100 * mean(slopes.map(({ covered }) => +covered));
  return [model, ...cells, `${coverage.toFixed(0)}%`];
});
console.log(markdown(['Model', ...names.map((name) => `\`${name}\``), 'Coverage'], lines));
