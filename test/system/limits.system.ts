// `ulimit -v` on each Node, whose WebAssembly and threads reserve differently. clone.system.ts has `bmzdp run` under it.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startKernel } from '../support/jupyter-client.js';
import { analysis, limited } from '../support/limited.js';
import { MAIN, run, scratchFolder, succeed } from '../support/workspace.js';
import { AGES, nodeOf } from './nodes.js';

const STUDY = { sizes: [60], replicates: 2, sampling: { warmup: 20, draws: 20 } };

const CELL = `import { model, simulateTrial } from 'bmzdp';
  const builder = model(simulateTrial({ participants: 60 }).trial);
  const posterior = await builder.fit({ warmup: 20, draws: 20, progress: false });
  (await posterior.cpo({ progress: false })).rows.length`;

for (const age of AGES)
  describe(`a limit on address space, on the ${age} Node`, () => {
    const folder = scratchFolder();
    let unlimited;
    before(() => {
      for (const threads of [2, 64]) writeFileSync(join(folder, `${threads}.mjs`), analysis(threads));
      writeFileSync(join(folder, 'study.json'), JSON.stringify(STUDY));
      unlimited = succeed(nodeOf(age).node, ['2.mjs'], folder);
    });

    // The newest Node turns its own reservations off under the lower limit, and not under the higher.
    for (const kilobytes of [8_000_000, 16_000_000]) {
      it(`${kilobytes} changes no number of a script that asks for 64 threads`, () => {
        const { status, stdout, stderr } = run(...limited(kilobytes, nodeOf(age).node, '64.mjs'), folder);
        assert.deepEqual([status, stderr, stdout], [0, '', unlimited]);
      });

      it(`${kilobytes} lets the kernel fit, and give results`, async () => {
        const kernel = await startKernel(folder, limited(kilobytes, nodeOf(age).node));
        const { outputs } = await kernel.request('execute_request', { code: CELL }).finally(kernel.close);
        assert.deepEqual(
          outputs.map((output) => output.data?.['text/plain'] ?? output),
          ['60'],
        );
      });

      it(`${kilobytes} lets Slurm's job scripts make and merge the fits`, () => {
        const out = join(folder, String(kilobytes));
        const flags = ['--out', out, '--jobs', '1', '--cpus', '2', '--dry-run'];
        succeed(nodeOf(age).node, [MAIN, 'study', 'slurm', 'study.json', ...flags], folder);
        const scripts = join(out, 'slurm', readdirSync(join(out, 'slurm'))[0]);
        for (const script of ['batch.sh', 'merge.sh'])
          succeed(...limited(kilobytes, 'sh', script), scripts, { SLURM_ARRAY_TASK_ID: '0' });
        const [{ fits }] = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')).cells;
        assert.deepEqual(
          fits.map((fit) => fit.error ?? fit.slopes.length > 0),
          [true, true],
        );
      });
    }
  });
