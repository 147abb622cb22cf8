import { extname } from 'node:path';
import { writeAtomically } from '../base/atomic.js';
import { toCsv } from '../display/csv.js';
import { VERSION } from '../base/version.js';
import type { Samples } from '../sampler/types.js';
import { posteriorNames, stanNames } from './exported-names.js';

const numberText = (value: number): string => String(value).replace('Infinity', 'Inf');

function* lines(header: string[], rows: Iterable<ArrayLike<number>>): Generator<string> {
  yield toCsv([], header);
  let text = '';
  for (const row of rows) {
    text += `${Array.from(row, numberText).join(',')}\n`;
    if (text.length < 1 << 16) continue;
    yield text;
    text = '';
  }
  yield text;
}

/** One row a draw, numbered as R's posterior package numbers them. `rows` gives each draw's chain, from 0, and values. */
export function writeNumbered(
  path: string,
  names: string[],
  rows: Iterable<[number, ArrayLike<number>]>,
): Promise<void> {
  function* numbered(): Generator<number[]> {
    const iterations: number[] = [];
    let draw = 0;
    for (const [chain, values] of rows) {
      iterations[chain] = (iterations[chain] ?? 0) + 1;
      yield [chain + 1, iterations[chain], ++draw, ...Array.from(values)];
    }
  }
  return writeAtomically(path, lines(['.chain', '.iteration', '.draw', ...posteriorNames(names)], numbered()));
}

/** One chain's draws, a row at a time. */
function* rowsOf(draws: Map<string, Float64Array[]>, chain: number): Generator<number[]> {
  const columns = [...draws.values()].map((chains) => chains[chain]);
  for (let s = 0; s < columns[0].length; s++) yield columns.map((column) => column[s]);
}

export async function writeForPosterior(
  path: string,
  draws: Map<string, Float64Array[]>,
  { chains }: Samples,
): Promise<string[]> {
  function* rows(): Generator<[number, number[]]> {
    for (const chain of chains.keys()) for (const row of rowsOf(draws, chain)) yield [chain, row];
  }
  await writeNumbered(path, [...draws.keys()], rows());
  return [path];
}

/** Readers find the end of the draws by this block. A posterior keeps no times. */
const TIMES = [
  '',
  ' Elapsed Time: 0 seconds (Warm-up)',
  '               0 seconds (Sampling)',
  '               0 seconds (Total)',
  '',
];

const comments = (texts: string[]): string[] => texts.map((text) => `# ${text}\n`);

/** One file a chain, as CmdStan writes them: draws.csv becomes draws_1.csv, draws_2.csv and so on. */
export async function writeForCmdStan(
  path: string,
  draws: Map<string, Float64Array[]>,
  samples: Samples,
): Promise<string[]> {
  const names = await stanNames([...draws.keys()]);
  const count = [...draws.values()][0][0].length;
  const stem = path.slice(0, path.length - extname(path).length);
  const paths = samples.chains.map((_, chain) => `${stem}_${chain + 1}${extname(path) || '.csv'}`);
  for (const [chain, file] of paths.entries()) {
    // Readers of the format want these settings and lp__. As under CmdStan's fixed_param, lp__ is 0.
    const settings = [
      ...['major = 2', 'minor = 26', 'patch = 0'].map((part) => `stan_version_${part}`),
      `model = bmzdp_${VERSION.replace(/\W/g, '_')}_model`,
      'method = sample',
      ...[`num_samples = ${count}`, `num_warmup = ${samples.warmup}`, 'save_warmup = 0', 'thin = 1'].map(
        (line) => `  ${line}`,
      ),
      '  algorithm = fixed_param',
      `id = ${chain + 1}`,
      `seed = ${samples.seed}`,
    ];
    const rows = Array.from(rowsOf(draws, chain), (row) => [0, 0, ...row]);
    const table = lines(['lp__', 'accept_stat__', ...names], rows);
    await writeAtomically(file, [...comments(settings), ...table, ...comments(TIMES)]);
  }
  return paths;
}
