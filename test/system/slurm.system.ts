import assert from 'node:assert/strict';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { bmzdp, scratchStudy, SMALL } from '../studies/small-study.js';
import { startSlurm } from './local-slurm.js';

describe('a study on real Slurm', () => {
  const { root, file, folder } = scratchStudy({ ...SMALL, models: ['BMZ-DP', 'jointFrailty'] });
  const stored = (where) => readFileSync(join(where, 'results.json'), 'utf8');
  let slurm;
  let local;

  before(async () => {
    slurm = await startSlurm('MaxArraySize=3');
    local = bmzdp(['run', file, '--out', join(root, 'local')]);
    assert.equal(local.status, 0, local.stderr);
  });
  after(async () => {
    await slurm?.stop();
    rmSync(root, { recursive: true });
  });

  async function submit(...flags) {
    const { status, stdout, stderr } = bmzdp(['slurm', file, ...flags], slurm.env);
    assert.equal(status, 0, stderr);
    await slurm.drained();
    return stdout;
  }

  it("gives exactly the local run's results, within the array limit, under a path with spaces and quotes", async () => {
    assert.match(await submit('--partition', 'main', '--time', '10', '--memory', '500M'), /8 fits .* with 3 tasks/);
    assert.equal(stored(folder), stored(join(root, 'local')));
    const [submission] = readdirSync(join(folder, 'slurm'));
    assert.ok(readFileSync(join(folder, 'slurm', submission, 'merge.log'), 'utf8').startsWith(local.stdout));
    assert.match(await submit(), /Nothing to submit/);
  });

  it('submits only what is missing', async () => {
    const out = join(root, `50%j "done", isn't it`);
    assert.equal(bmzdp(['run', file, '--out', out, '--up-to', '3']).status, 0);
    assert.match(await submit('--out', out), /2 fits .* with 2 tasks/);
    assert.equal(stored(out), stored(join(root, 'local')));
  });

  it("passes on Slurm's refusal", () => {
    const { status, stderr } = bmzdp(
      ['slurm', file, '--out', join(root, 'refused'), '--partition', 'absent'],
      slurm.env,
    );
    assert.equal(status, 2);
    assert.match(stderr, /invalid partition/i);
  });

  it('gives the same results where arrays are turned off', async () => {
    await slurm.stop();
    slurm = undefined;
    slurm = await startSlurm('MaxArraySize=0');
    const out = join(root, 'no arrays');
    assert.match(await submit('--out', out, '--jobs', '2'), /8 fits as jobs 1, 2, and their merge as job 3/);
    assert.equal(stored(out), stored(join(root, 'local')));
  });
});
