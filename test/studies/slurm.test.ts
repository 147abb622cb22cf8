// What is asked of Slurm, seen by a stand-in. test/system/slurm.system.ts runs the real one.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bmzdp, scratchStudy, SMALL } from './small-study.js';

describe('submitting a study to Slurm', () => {
  const { root, file } = scratchStudy({ ...SMALL, replicates: 3000 });
  after(() => rmSync(root, { recursive: true }));

  /** A PATH that holds these shell scripts and nothing else. */
  function pathWith(name, scripts) {
    const folder = join(root, name);
    mkdirSync(folder);
    for (const [command, body] of Object.entries(scripts))
      writeFileSync(join(folder, command), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    return { PATH: folder, LOG: join(folder, 'log') };
  }
  const sbatch = `printf '%s\\n' "$@" END >> "$LOG"; echo '77;cluster'`;

  it('passes the options as they are, and covers every fit within the array limit', () => {
    const env = pathWith('limited', { sbatch, scontrol: 'echo "MaxArraySize            = 301"' });
    const flags = [
      '--partition',
      'short',
      '--account',
      "a b'$(c)",
      '--time',
      '1:00:00',
      '--memory',
      '2G',
      '--cpus',
      '4',
    ];
    assert.match(bmzdp(['slurm', file, ...flags], env).stdout, /6000 fits as array job 77 with 301 tasks/);
    const [array, merge] = readFileSync(env.LOG, 'utf8')
      .split('\nEND\n')
      .map((call) => call.split('\n'));
    for (const option of ['--partition=short', "--account=a b'$(c)", '--time=1:00:00', '--mem=2G']) {
      assert.ok(array.includes(option) && merge.includes(option), option);
    }
    assert.ok(array.includes('--array=0-300') && array.includes('--cpus-per-task=4'));
    assert.ok(merge.includes('--dependency=afterany:77'));
    const { batches } = JSON.parse(readFileSync(join(array.at(-1), '..', 'submission.json'), 'utf8'));
    assert.equal(new Set(batches.flat().map(({ cell, replicate }) => `${cell} ${replicate}`)).size, 6000);
  });

  it('prints the commands of a dry run, with at most 1,000 tasks, and needs no Slurm for it', () => {
    const { status, stdout } = bmzdp(['slurm', file, '--dry-run'], pathWith('dry', {}));
    assert.equal(status, 0);
    assert.match(stdout, /^sbatch --array=0-999 .*\nsbatch --dependency=afterany:/);
  });

  it('says so when there is no sbatch, or when it refuses', () => {
    const absent = bmzdp(['slurm', file], pathWith('none', {}));
    assert.deepEqual([absent.status, /sbatch is not on the PATH/.test(absent.stderr)], [2, true]);
    const refused = bmzdp(['slurm', file], pathWith('refusing', { sbatch: 'echo "invalid partition" >&2; exit 1' }));
    assert.deepEqual([refused.status, /invalid partition\nNothing was submitted/.test(refused.stderr)], [2, true]);
  });
});
