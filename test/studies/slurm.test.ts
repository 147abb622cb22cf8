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
  const callsIn = ({ LOG }) =>
    readFileSync(LOG, 'utf8')
      .split('\nEND\n')
      .slice(0, -1)
      .map((call) => call.split('\n'));

  /** The tasks, and the different fits, of the submission whose script ends this call. */
  function submitted(call) {
    const { batches } = JSON.parse(readFileSync(join(call.at(-1), '..', 'submission.json'), 'utf8'));
    const fits = new Set(batches.flat().map(({ cell, replicate }) => `${cell} ${replicate}`));
    return { tasks: batches.length, fits: fits.size };
  }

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
    const [array, merge] = callsIn(env);
    for (const option of ['--partition=short', "--account=a b'$(c)", '--time=1:00:00', '--mem=2G']) {
      assert.ok(array.includes(option) && merge.includes(option), option);
    }
    assert.ok(array.includes('--array=0-300') && array.includes('--cpus-per-task=4'));
    assert.ok(merge.includes('--dependency=afterany:77'));
    assert.deepEqual(submitted(array), { tasks: 301, fits: 6000 });
  });

  it('sends the merge to the cluster that took the fits, and names none where sbatch did not', () => {
    const answering = (answer) =>
      `printf '%s\\n' "$@" END >> "$LOG"; printf 'Welcome\\n${answer}\\n2 days to the outage\\n'`;
    const [named, plain] = ['77;east', '77'].map((answer) => pathWith(answer, { sbatch: answering(answer) }));
    assert.match(bmzdp(['slurm', file], named).stdout, /merge as job 77 on cluster east\./);
    assert.deepEqual(callsIn(named)[1].slice(0, 2), ['--clusters=east', '--dependency=afterany:77']);
    assert.match(bmzdp(['slurm', file], plain).stdout, /merge as job 77\./);
    assert.equal(callsIn(plain)[1][0], '--dependency=afterany:77');
  });

  /** A queue with room for so many jobs, which refuses in the words of Slurm 22.05. LOG holds what is in it. */
  function queueOf(room, maxArraySize = 1001) {
    const state = `held=0; id=0; [ -f "$LOG.state" ] && read held id < "$LOG.state"`;
    return pathWith(`room ${room} ${maxArraySize}`, {
      scontrol: `echo "MaxArraySize = ${maxArraySize}"`,
      scancel: `${state}; echo "0 $id" > "$LOG.state"; : > "$LOG"; echo "$@" >> "$LOG.cancelled"`,
      sbatch: `${state}; size=1
        for word; do case $word in --array=*) size=$((\${word##*-} + 1));; esac; done
        if [ $((held + size)) -gt ${room} ]; then
          echo "sbatch: error: QOSMaxSubmitJobPerUserLimit
sbatch: error: Batch job submission failed: Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)" >&2
          exit 1
        fi
        echo "$((held + size)) $((id + 1))" > "$LOG.state"; printf '%s\\n' "$@" END >> "$LOG"; echo "$((id + 1));east"`,
    });
  }

  for (const [room, tasks] of [
    [1001, 1000],
    [1000, 999],
    [500, 499],
    [100, 61],
    [2, 1],
  ])
    it(`puts every fit and the merge in a queue with room for ${room} jobs`, () => {
      const env = queueOf(room);
      const { status, stdout } = bmzdp(['slurm', file], env);
      const [array, merge, ...others] = callsIn(env);
      assert.deepEqual([status, submitted(array), others], [0, { tasks, fits: 6000 }, []]);
      assert.ok(array.includes(`--array=0-${tasks - 1}`));
      assert.ok(merge.includes(`--dependency=afterany:${/array job (\d+)/.exec(stdout)[1]}`));
      assert.equal(/limit on submitted jobs/.test(stdout), tasks < 1000);
    });

  it('says what to do when the queue has no room, or none for the merge', () => {
    const [full, last] = [0, 1].map((room) => bmzdp(['slurm', file], queueOf(room)));
    assert.deepEqual([full.status, last.status], [2, 2]);
    assert.match(full.stderr, /Nothing was submitted.*wait for some to end/);
    assert.match(last.stderr, /submitted as job 1 on cluster east.*bmzdp study merge/);
  });

  it('submits a job a task where arrays are turned off, within the room in the queue', () => {
    const env = queueOf(4, 0);
    assert.match(
      bmzdp(['slurm', file], env).stdout,
      /6000 fits as jobs 5, 6, 7, and their merge as job 8 on cluster east/,
    );
    assert.equal(readFileSync(`${env.LOG}.cancelled`, 'utf8'), '--clusters=east 1 2 3 4\n');
    const calls = callsIn(env);
    assert.ok(calls.pop().includes('--dependency=afterany:5:6:7'));
    assert.deepEqual(
      calls.map((call) => call.pop()),
      ['0', '1', '2'],
    );
    assert.deepEqual(submitted(calls[0]), { tasks: 3, fits: 6000 });
    assert.doesNotMatch(calls.join(), /--array/);
    assert.ok(calls[2].includes('--clusters=east'));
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
