import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Command } from 'commander';
import { withFitFlags } from '../../lib/cli/fit-flags.js';
import { trialFromFlags } from '../../lib/cli/column-flags.js';
import { modelFromFlags } from '../../lib/cli/model-flags.js';
import { inFlags } from '../../lib/cli/output.js';
import { loadPosterior, model, prior } from '../../lib/index.js';
import { fileOf, readBladder, scratch } from '../trial/helpers.js';

const MAIN = 'dist/lib/cli/main.js';
const BLADDER = ['data/bladder1.csv', '--event', 'status=1', '--death', 'status=2,3'];
const bmzdp = (...args) => spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8' });
const flagsOf = (...args) =>
  withFitFlags(new Command().exitOverride())
    .parse(['file', ...args], { from: 'user' })
    .opts();

describe('the command', () => {
  it('describes a trial as JSON, with warnings on standard error', () => {
    const { status, stdout, stderr } = bmzdp('describe', ...BLADDER, '--json');
    const { participants, clusters, events, deaths, followUp, atRisk } = JSON.parse(stdout);
    assert.deepEqual(
      [status, participants, clusters, events, deaths, followUp, atRisk],
      [0, 116, 0, 189, 28, 3704, 3704],
    );
    assert.match(stderr, /ids 1, 49/);
  });

  it('exits with 2 and a message for a mistake', () => {
    const data = fileOf(readFileSync(BLADDER[0]));
    const mistakes = [
      [['describe', 'absent.csv'], /no such file/],
      [['describe', ...BLADDER, '--jsno'], /Did you mean --json/],
      [['fit', ...BLADDER, '--recurrent', 'enum'], /`--varying first`/],
      [['fit', ...BLADDER, '--seed', 'one'], /must be a number/],
      [['fit', data, ...BLADDER.slice(1), '--save', data], /would replace the trial's data/],
    ];
    for (const [args, message] of mistakes) {
      const { status, stdout, stderr } = bmzdp(...args);
      assert.deepEqual([status, stdout], [2, '']);
      assert.match(stderr, message);
      assert.doesNotMatch(stderr, /\n +at /);
    }
  });

  it('refuses a file that would not fit under a memory cap', () => {
    const file = fileOf(`id,start,stop,event,death\n${'1,0,1,0,0\n'.repeat(1e6)}`);
    const { status, stderr } = spawnSync(process.execPath, ['--max-old-space-size=128', MAIN, 'describe', file]);
    assert.equal(status, 2);
    assert.match(String(stderr), /memory limit/);
  });

  it('prints and saves a fit that has not converged, and exits with 3', async () => {
    const save = join(scratch, 'new folder', 'fit.bmzdp');
    const { status, stdout, stderr } = bmzdp(
      'fit',
      ...BLADDER,
      '--recurrent',
      'treatment',
      '--draws',
      '20',
      '--json',
      '--save',
      save,
    );
    const { converged, warnings, rows } = JSON.parse(stdout);
    assert.deepEqual([status, converged], [3, false]);
    assert.match(warnings.join(), /not converged/);
    assert.match(stderr, /not converged/);
    assert.deepEqual(rows, JSON.parse(JSON.stringify((await loadPosterior(save)).summary().rows)));
  });

  it('prints a table and exits with 0 when the fit converges', () => {
    const { status, stdout } = bmzdp(
      'fit',
      ...BLADDER,
      '--recurrent',
      'number',
      '--without-zeros',
      '--without-terminal',
    );
    assert.equal(status, 0);
    assert.match(stdout, /recurrent\[number\] +0\.\d+[^]*Converged/);
  });

  it('stops on Ctrl-C, and keeps a checkpoint', async () => {
    const cache = join(scratch, 'interrupted');
    const child = spawn(process.execPath, [
      MAIN,
      'fit',
      ...BLADDER,
      '--draws',
      '100000',
      '--threads',
      '1',
      '--cache',
      cache,
    ]);
    const closed = once(child, 'close');
    const checkpoints = () => (existsSync(cache) ? readdirSync(cache).filter((name) => name.endsWith('.partial')) : []);
    while (checkpoints().length === 0 && child.exitCode === null) await setTimeout(50);
    child.kill('SIGINT');
    assert.match((await child.stderr.toArray()).join(''), /Stopped\. Run the same command again/);
    assert.deepEqual([(await closed)[0], checkpoints().length], [130, 1]);
  });
});

describe('flags', () => {
  it('build what the methods of their names build, the later of two winning', async () => {
    const builder = model(await readBladder());
    const cases = {
      '--recurrent a,b*c --recurrent d --terminal a --zeros b': builder
        .recurrent('a', 'b*c', 'd')
        .terminal('a')
        .zeros('b'),
      '--fixed-zeros 0.4 --without-terminal': builder.fixedZeros(0.4).withoutTerminal(),
      '--without-zeros --zeros a': builder.zeros('a'),
      '--zeros a --variant BM-DP': builder.zeros('a').withoutZeros(),
      '--baseline powerLaw --survival-by-susceptibility': builder.baseline('powerLaw').survivalBySusceptibility(),
      '--baseline cuts=1,2': builder.baseline({ cuts: [1, 2] }),
      '--scenario b --pieces 3': builder.scenario('b').baseline({ pieces: 3 }),
      '--cluster-effects normal --shape-atoms 5': builder.clusterEffects('normal').shapes('dirichlet', { atoms: 5 }),
      '--cluster-atoms 8 --shapes gamma': builder.clusterEffects('dirichlet', { atoms: 8 }).shapes('gamma'),
      '--prior recurrent[a=b]=normal(mean=-1,sd=0.5) --priors paper': builder
        .priors('paper')
        .priors({ 'recurrent[a=b]': prior.normal({ mean: -1, sd: 0.5 }) }),
    };
    const trial = await trialFromFlags(BLADDER[0], flagsOf(...BLADDER.slice(1)));
    for (const [line, expected] of Object.entries(cases))
      assert.deepEqual((await modelFromFlags(trial, flagsOf(...line.split(' ')))).spec, expected.spec, line);
  });

  it('read two tables of dates', async () => {
    const people = fileOf('who,practice,in,out,grade\n1,a,01/02/2021,01/03/2021,2\n2,b,01/02/2021,08/02/2021,3\n');
    const events = fileOf('person,on\n1,08/02/2021\n1,01/04/2021\n');
    const line =
      '--id who --no-cluster --no-death --time out --origin in --date-order dmy --unit weeks --events-id person ' +
      '--events-time on --events-after-end drop --categorical grade=3';
    const { data } = await trialFromFlags(people, flagsOf(...line.split(' '), '--events', events));
    assert.deepEqual(data.covariates.grade.levels, ['3', '2']);
    const { cluster, followUp, eventTimes } = data.participants[0];
    assert.deepEqual([cluster, followUp, eventTimes], [null, 4, [1]]);
  });

  it("are what the command's messages offer", () =>
    assert.equal(
      inFlags("`eventsAfterEnd: 'drop'`, `cluster: null`, `events.time`, `death: { column: 'status', is: [2] }`"),
      '`--events-after-end drop`, `--no-cluster`, `--events-time`, `--death status=2`',
    ));
});
