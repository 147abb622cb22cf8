// How often do the checks warn of trials that meet the model?
//   node dist/bench/false-alarms.js RESULTS.jsonl [--trials 200]
// Each trial is appended to the file as it finishes, so a stopped run carries on. It prints a Markdown table.
import { parseArgs } from 'node:util';
import { mean } from '../lib/math/statistics.js';
import { appendResult, markdown, readResults } from './output.js';
import { FULL, fullModel, simulate } from './recovery-models.js';

const PARTICIPANTS = 160;
const SHORT = { chains: 1, warmup: 100, draws: 200, threads: 0, progress: false };

/** The warnings that one trial got. */
interface Alarms {
  counterfactual: string[];
  check: string[];
}

async function alarmsOf(seed: number): Promise<Alarms> {
  const posterior = await fullModel(simulate(FULL, PARTICIPANTS, 'false alarms', seed)).fit({ ...SHORT, seed });
  // A counterfactual's check takes its own draws, however few the estimates have.
  const counterfactual = await posterior.counterfactual('treat', { draws: 2, progress: false });
  const check = await posterior.check({ by: 'treat', progress: false });
  return {
    counterfactual: counterfactual.doubts.flatMap(({ kind, text }) => (kind === 'disagreesWithData' ? text : [])),
    check: check.doubts.flatMap(({ kind, text }) => (kind === 'misfit' ? text : [])),
  };
}

const { values, positionals } = parseArgs({
  options: { trials: { type: 'string', default: '200' } },
  allowPositionals: true,
});
const [[path], trials] = [positionals, Number(values.trials)];
if (positionals.length !== 1 || !Number.isInteger(trials) || trials < 1) {
  console.error('Usage: false-alarms.js RESULTS.jsonl [--trials 200]');
  process.exit(2);
}
const results = readResults<Alarms>(path).slice(0, trials);
while (results.length < trials) results.push(appendResult(path, await alarmsOf(results.length + 1)));

const lines = (['counterfactual', 'check'] as const).map((call) => {
  const share = mean(results.map((one) => +(one[call].length > 0)));
  const error = Math.sqrt((share * (1 - share)) / trials);
  return [`\`${call}\``, trials, `${(100 * share).toFixed(1)} (${(100 * error).toFixed(1)})`];
});
console.log(markdown(['Call', 'Trials', 'With a warning, % (Monte Carlo error)'], lines));
