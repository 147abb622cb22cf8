import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { simulateTrial } from '../../lib/index.js';
import { jitter, knownPosterior, specWith } from '../support/known-posterior.js';
import { fileOf, scratch } from '../trial/helpers.js';

const MAIN = resolve('dist/lib/cli/main.js');
const bmzdp = (...args) => spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8' });
/** A page without Plotly's own script. */
const bodyOf = (html) => html.slice(html.indexOf('<main>'), html.indexOf('</main>'));

describe('bmzdp report', function () {
  this.timeout(300_000);
  // Every id, and an unused copy of the first few, holds SECRET. One person has no follow-up, and one no x1.
  const rows = simulateTrial({ participants: 60, seed: 1 }).trial.rows.map((row) =>
    [
      ...[`SECRET${row.id}`, row.cluster, row.start, row.stop, row.event, row.death],
      ...[Number(row.id) % 2 ? '<b>new</b>' : 'care', row.id === '7' ? '' : row.x1, `SECRET${Number(row.id) % 3}`],
    ].join(),
  );
  const text = ['id,cluster,start,stop,event,death,arm,x1,initials', ...rows, 'SECRET0,P01,0,0,0,0,care,1,x'].join(
    '\n',
  );
  const data = fileOf(text, "Ann's trial.csv");
  const model = '--recurrent arm,x1 --label arm=Arm --missing drop --chains 2 --warmup 30 --draws 20 --seed 7'.split(
    ' ',
  );
  const out = join(scratch, 'first report.html');
  let first, html;

  before(() => {
    first = bmzdp('report', data, ...model, '--treatment', 'arm', '--control', 'care', '--times', '1', '--out', out);
    html = bodyOf(readFileSync(out, 'utf8'));
  });

  it('exits with 3 for short chains, and says so on page 1', () => {
    assert.equal(first.status, 3, first.stderr);
    assert.match(html.slice(0, html.indexOf('<nav>')), /has not converged, so do not report it/);
  });

  it('says what a missing term assumes, and names the flags that would do more', () => {
    assert.match(html, /assumes that Arm has no effect on survival.*to the terms of --terminal and fit again/);
    assert.match(html, /set `--sensitivity`/);
    assert.doesNotMatch(html, /0 to 0\)/);
  });

  it('counts those left out, and names them only on standard error', () => {
    assert.match(html, /1 participant has no follow-up\./);
    assert.match(html, /1 participant has a missing value/);
    assert.match(html, /rows read\. Used: /);
    assert.match(html, /59 participants in 2 clusters/);
    assert.doesNotMatch(html, /SECRET/);
    assert.match(first.stderr, /SECRET0[^]*SECRET7/);
  });

  it("keeps the data's text as text, and names no folder", () => {
    assert.ok(html.includes('Arm = &lt;b&gt;new&lt;/b&gt; against Arm = care'));
    assert.ok(!html.includes('<b>new') && !html.includes(scratch));
  });

  it("gives the seed, the file's hash, and a command that writes the same page", () => {
    assert.match(html, />Seed<\/td><td[^>]*>7</);
    assert.ok(html.includes(createHash('sha256').update(text).digest('hex')));
    const command = html.match(/<pre>bmzdp ([^]*?)<\/pre>/)[1].replace(/&#39;|&#x27;/g, "'");
    spawnSync('sh', ['-c', `"$0" "$1" ${command}`, process.execPath, MAIN], { cwd: dirname(data) });
    assert.ok(readFileSync(join(dirname(data), 'report.html')).equals(readFileSync(out)));
    assert.ok(readFileSync(out).length < 4e6 && !readFileSync(out, 'utf8').includes('<script'));
  });

  it('refuses a mistake before it fits', () => {
    const cache = join(scratch, 'never made');
    for (const [flags, message] of [
      [['--treatment', 'amr'], /Did you mean .arm./],
      [['--treatment', 'x1'], /name the two values/],
      [['--title', 'Without SECRET9'], /holds a participant's id.*--ids/],
      [['--treatment', 'arm', '--adjust', 'x1,wieght'], /wieght/],
      [['--out', data], /would replace the trial's data/],
    ]) {
      const { status, stderr } = bmzdp('report', data, ...model, '--cache', cache, '--out', out, ...flags);
      assert.deepEqual([status, existsSync(cache)], [2, false]);
      assert.match(stderr, message);
    }
  });
});

describe('posterior.report', function () {
  this.timeout(300_000);
  const posterior = knownPosterior(
    specWith({ terminal: false, clusterEffects: { kind: 'none' } }, { recurrent: [], zero: [] }),
    { draws: 6, vary: jitter },
  );

  it('writes a page with interactive figures only when asked, with the hash of the rows, and ids with `ids`', async () => {
    const path = join(scratch, 'from code.html');
    await posterior.report(path, { interactive: true, ids: true, progress: false });
    const page = readFileSync(path, 'utf8');
    assert.ok(page.includes('Plotly.newPlot(live') && page.includes('<figure class="plot"'));
    assert.ok(page.includes(createHash('sha256').update(posterior.trial.toCsv()).digest('hex')));
    assert.match(bodyOf(page), /names participants by their ids[^]*compares no arms[^]*most surprising participants/);
  });
});
