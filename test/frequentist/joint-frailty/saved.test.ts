import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compare, jointFrailty, loadJointFrailty, loadPosterior, simulateTrial } from '../../../lib/index.js';
import { pack, unpack } from '../../../lib/storage/container.js';
import { fileOf, refused, scratch } from '../../trial/helpers.js';

const FIXTURE = 'test/fixtures/joint-frailty-1';

describe('a saved joint frailty fit', function () {
  this.timeout(120_000);

  it('opens as it was, with or without clusters, and can be compared', async () => {
    const { trial } = simulateTrial({ participants: 60, seed: 1 });
    const builder = jointFrailty(trial).recurrent('x1').terminal('x1');
    for (const one of [builder, builder.withoutClusters().frailty('logNormal')]) {
      const [fit, path] = [await one.fit({ progress: false }), join(scratch, 'frailty.bmzdp')];
      await fit.save(path);
      const loaded = await loadJointFrailty(path);
      assert.deepEqual(loaded.summary({ level: 0.9 }).rows, fit.summary({ level: 0.9 }).rows);
      assert.equal(String(loaded), String(fit));
      assert.deepEqual([loaded.converged, loaded.trial.rows], [fit.converged, trial.rows]);
      assert.deepEqual((await compare({ fit, other: loaded })).rows, (await compare({ fit, other: fit })).rows);
    }
  });

  it('opens from format 1', async () => {
    const { rows } = (await loadJointFrailty(`${FIXTURE}.bmzdp`)).summary();
    const expected = JSON.parse(readFileSync(`${FIXTURE}.json`, 'utf8'));
    assert.deepEqual(
      rows.map(({ name }) => name),
      Object.keys(expected),
    );
    for (const { name, estimate, se } of rows)
      assert.ok(Math.hypot(estimate - expected[name][0], se - expected[name][1]) < 1e-9, name);
  });

  it('names the other loader, and refuses what is damaged', async () => {
    await refused(() => loadPosterior(`${FIXTURE}.bmzdp`), /Open it with loadJointFrailty/);
    await refused(() => loadJointFrailty('test/fixtures/posterior-1.bmzdp'), /Open it with loadPosterior/);
    const [bytes, format] = [readFileSync(`${FIXTURE}.bmzdp`), { kind: 'joint frailty fit', version: 1 }];
    await refused(() => loadJointFrailty(fileOf(bytes.subarray(0, -9))), /checksum/);
    const { content, arrays } = unpack('', bytes, format);
    const short = fileOf(await pack(format, content, arrays.slice(1)));
    await refused(() => loadJointFrailty(short), /do not fit its model/);
    await refused(async () => (await loadJointFrailty(`${FIXTURE}.bmzdp`)).save('fit.rds'), /End the name in \.bmzdp/);
  });
});
