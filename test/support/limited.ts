// Running under `ulimit -v`.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './workspace.js';

/** The command and arguments that run `words` with so many kilobytes of address space. */
export const limited = (kilobytes, ...words): [string, string[]] => [
  '/bin/sh',
  ['-c', `ulimit -v ${kilobytes} && exec "$@"`, 'sh', ...words],
];

/** A user's script that fits, asks for results, saves a PNG and runs a study. What it prints does not depend on `threads`. */
export const analysis = (threads) => `
  import { createHash } from 'node:crypto';
  import { readFileSync } from 'node:fs';
  import { model, simulateTrial, study } from '${pathToFileURL(join(ROOT, 'dist/lib/index.js'))}';
  const print = (value) => console.log(createHash('sha256').update(JSON.stringify(value)).digest('hex'));
  const builder = model(simulateTrial({ participants: 60, seed: 1 }).trial).recurrent('x1').terminal('x1');
  const sampling = { warmup: 20, draws: 20 };
  const fits = await Promise.all([
    builder.fit({ ...sampling, chains: 32, threads: ${threads} }),
    builder.fit({ ...sampling, chains: 32, threads: ${threads}, seed: 2 }),
    builder.baseline('powerLaw').fit({ ...sampling, chains: 2, threads: 0 }),
  ]);
  for (const fit of fits) print([...fit.draws('recurrent[x1]')]);
  await fits[2].effects().plot().save('effects.png');
  print(readFileSync('effects.png'));
  print((await fits[2].cpo()).rows);
  print((await fits[2].structuralZeros()).rows);
  print((await study().sizes(60).replicates(12).sampling(sampling).run({ threads: ${threads} })).rows);`;
