import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { model, readTrial, trialFrom } from '../../lib/index.js';
import { pack, unpack } from '../../lib/storage/container.js';
import { fingerprint } from '../../lib/storage/fingerprint.js';
import { smallTrial } from '../support/known-posterior.js';
import { fileOf, refused, scratch } from '../trial/helpers.js';

const OPTIONS = { chains: 4, warmup: 40, draws: 30, threads: 0 };
const newFolder = () => mkdtempSync(join(scratch, 'cache-'));
const endings = (folder) => readdirSync(folder).map((name) => name.split('.').at(-1));

describe('the cache', () => {
  const file = fileOf(smallTrial.toCsv());
  let trial, builder, plain;
  before(async () => {
    trial = await readTrial(file);
    builder = model(trial).recurrent('x1');
    plain = await builder.fit(OPTIONS);
  });

  /** A fit, and the fractions of progress that it reported: none if it did not sample. */
  async function fit(cache, options = {}, which = builder) {
    const fractions = [];
    const { samples } = await which.fit({ ...OPTIONS, cache, progress: (done) => fractions.push(done), ...options });
    return { samples, fractions };
  }

  it('reuses a fit only when data, spec and options are the same', async () => {
    const cache = newFolder();
    await fit(cache);
    assert.deepEqual(await fit(cache, { threads: 2 }), { samples: plain.samples, fractions: [] });
    const rows = trial.rows.map((row) => (row.id === '7' ? { ...row, x1: row.x1 + 1e-6 } : row));
    const changes = [
      ...[{ seed: 2 }, { draws: 31 }, { warmup: 41 }, { chains: 1 }].map((options) => [options]),
      [{}, builder.priors('paper')],
      [{}, model(trialFrom(rows)).recurrent('x1')],
    ];
    for (const change of changes) assert.ok((await fit(cache, ...change)).fractions.length > 0);
  });

  it('reuses a fit when only an unused column, a warning or the wording of the model differs', async () => {
    const cache = newFolder();
    await fit(cache);
    const patchy = trial.derive({ unused: (p) => (p.x2 > 0 ? 1 : null) });
    const warned = trialFrom([...trial.rows, { ...trial.rows[0], id: 'late', start: 0, stop: 0, event: 0, death: 0 }]);
    assert.equal(warned.warnings.length, trial.warnings.length + 1);
    for (const same of [model(patchy).recurrent('x1'), model(warned).recurrent('x1'), builder.recurrent('x1', 'x1')]) {
      assert.deepEqual(await fit(cache, {}, same), { samples: plain.samples, fractions: [] });
    }
  });

  it('tells maps and sets apart by what they hold', () => {
    const values = [new Map([['a', 1]]), new Map([['a', 2]]), new Map(), new Set([1]), new Set([2]), {}];
    assert.equal(new Set(values.map((value) => fingerprint(value))).size, values.length);
  });

  it('fits again when an entry is damaged', async () => {
    const cache = newFolder();
    await fit(cache);
    writeFileSync(join(cache, readdirSync(cache)[0]), 'bmzdp cache 1\n');
    assert.deepEqual((await fit(cache)).samples, plain.samples);
  });

  async function assertResumes(cache) {
    assert.deepEqual(endings(cache), ['partial']);
    // A run that started again would give the same draws too, so the checkpoint gets a mark that only resuming keeps.
    const [path, format] = [join(cache, readdirSync(cache)[0]), { kind: 'cache', version: 2 }];
    const { content, arrays } = unpack(path, readFileSync(path), format);
    assert.ok(content.value.chains.some(({ gradients }) => gradients > 0));
    content.value.chains[0].gradients += 0.5;
    writeFileSync(path, await pack(format, content, arrays));
    const { samples } = await fit(cache);
    samples.chains[0].gradients -= 0.5;
    assert.deepEqual(samples, plain.samples);
    assert.deepEqual(endings(cache), ['fit']);
  }

  it('resumes a cancelled fit, with the same draws', async () => {
    const [cache, controller] = [newFolder(), new AbortController()];
    const progress = (done) => done > 0.3 && controller.abort();
    await assert.rejects(fit(cache, { signal: controller.signal, progress }), { name: 'AbortError' });
    await assertResumes(cache);
  });

  it('resumes a killed fit, with the same draws', async () => {
    const cache = newFolder();
    const { signal, stderr } = spawnSync(process.execPath, [
      'test/storage/killed-fit.js',
      file,
      cache,
      JSON.stringify(OPTIONS),
    ]);
    assert.equal(signal, 'SIGKILL', String(stderr));
    await assertResumes(cache);
  });

  it('refuses, before sampling, a folder that cannot be made', () => refused(() => fit(file), /Cannot write/));
});
