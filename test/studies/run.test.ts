import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { loadStudy, study } from '../../lib/index.js';
import { bmzdp, COMMAND, scratchStudy, SMALL } from './small-study.js';

const stored = (folder) => readFileSync(join(folder, 'results.json'), 'utf8');
const partsIn = (folder) =>
  existsSync(folder) ? readdirSync(folder, { recursive: true }).filter((name) => /\d+-\d+\.json$/.test(name)) : [];

describe('running a study', () => {
  const { root, file, folder } = scratchStudy();
  const whole = join(root, 'whole');
  let results;
  before(async () => (results = await study(SMALL).run({ folder: whole, threads: 2 })));
  after(() => rmSync(root, { recursive: true }));

  it('keeps one compact file, and counts the fits that did not converge', async () => {
    assert.deepEqual(readdirSync(whole), ['results.json']);
    assert.deepEqual((await loadStudy(whole)).rows, results.rows);
    assert.equal(results.rows.length, 12);
    assert.ok(
      results.rows.every(({ fits, notConverged, missing }) => fits === 4 && notConverged === 4 && missing === 0),
    );
  });

  it('loses nothing when killed, names what is missing, and resumes to the same results on one thread', async () => {
    const child = spawn(process.execPath, [COMMAND, 'study', 'run', file, '--threads', '1'], { stdio: 'ignore' });
    const exited = once(child, 'exit');
    while (partsIn(folder).length < 2 && child.exitCode === null) await setTimeout(5);
    child.kill('SIGKILL');
    assert.deepEqual(await exited, [null, 'SIGKILL']);
    const [damaged, ...saved] = partsIn(folder);
    writeFileSync(join(folder, damaged), '{"replicate":');

    const merged = bmzdp(['merge', file]);
    assert.equal(merged.status, 3);
    assert.match(merged.stderr, new RegExp(`${8 - saved.length} of 8 fits are missing[^]*BM-DP on dgp1.*4\\n`));

    const fractions = [];
    await study(SMALL).run({ folder, threads: 1, progress: (fraction) => fractions.push(fraction) });
    assert.deepEqual([fractions[0], fractions.length], [saved.length / 8, 9 - saved.length]);
    assert.equal(stored(folder), stored(whole));
    const again = bmzdp(['run', file, '--json']);
    assert.deepEqual([again.status, JSON.parse(again.stdout).rows], [0, results.rows]);
  });

  it('never mixes in a changed study, and keeps its fits when asked for fewer', async () => {
    const before = stored(whole);
    await assert.rejects(study(SMALL).seed(2).run({ folder: whole }), /different study \(it differs in seed\)/);
    assert.equal(stored(whole), before);
    assert.equal((await study(SMALL).replicates(2).run({ folder: whole })).rows[0].fits, 2);
    await study(SMALL).run({ folder: whole, progress: (fraction) => assert.equal(fraction, 1) });
    assert.equal(stored(whole), before);
  });

  it("adds nothing to another sampler's results, but still merges them from the study's file", async () => {
    const earlier = join(root, 'earlier');
    const text = stored(whole).replace(
      /"samplerVersion":"\d+","fingerprint":"\w+"/,
      '"samplerVersion":"0","fingerprint":"0a"',
    );
    mkdirSync(earlier);
    writeFileSync(join(earlier, 'results.json'), text);
    await assert.rejects(study(SMALL).run({ folder: earlier }), /another version of bmzdp.*still read that folder/);
    const merged = bmzdp(['merge', file, '--out', earlier, '--json']);
    assert.deepEqual([merged.status, JSON.parse(merged.stdout).rows], [0, results.rows]);
    assert.equal(stored(earlier), text);
  });

  it('stops on a signal, keeping what it has', async () => {
    const controller = new AbortController();
    const progress = (fraction) => fraction > 0 && controller.abort(new Error('enough'));
    const stopped = join(root, 'stopped');
    await assert.rejects(
      study(SMALL).run({ folder: stopped, threads: 1, progress, signal: controller.signal }),
      /enough/,
    );
    assert.deepEqual((await loadStudy(stopped)).replicates().rows, results.replicates().rows.slice(0, 6));
  });

  it('runs the comparators, samples until its rule is met, and records a fit that fails', async () => {
    const { rows, warnings } = await study()
      .designs('weibull', { design: 'dgp1', label: 'immortal', effects: { 'terminal[intercept]': 200 } })
      .sizes(150)
      .models('BM-DP', 'jointFrailty', 'latentClass')
      .run({ upTo: 1, threads: 1 });
    const counts = (design) =>
      new Set(
        rows.filter((row) => row.design === design).map((row) => `${row.fits} ${row.notConverged} ${row.failed}`),
      );
    assert.deepEqual([...counts('weibull'), ...counts('immortal')], ['1 0 0', '0 0 1']);
    assert.match(warnings.join(), /3 of 1,500 fits failed.*no deaths/);
  });

  it('exits with 2 and a message for a mistake', () => {
    const broken = join(root, 'broken.json');
    writeFileSync(broken, '{ designs: [] }');
    const wrong = join(root, 'wrong.json');
    writeFileSync(wrong, '{ "seed": "one" }');
    for (const [args, message] of [
      [['run', wrong], /wrong.json: "seed" must be/],
      [['run', broken], /not valid JSON/],
      [['merge', join(root, 'absent.json')], /no such file/],
    ]) {
      const { status, stderr } = bmzdp(args);
      assert.deepEqual([status, message.test(stderr), /\n\s+at /.test(stderr)], [2, true, false]);
    }
  });
});
