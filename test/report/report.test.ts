import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Figure, simulateTrial } from '../../lib/index.js';
import { contrastsOf } from '../../lib/report/question.js';
import { knownPosterior, MODELS, specWith } from '../support/known-posterior.js';
import { fileOf, scratch } from '../trial/helpers.js';
import { reportPage } from './helpers.js';

const MAIN = resolve('dist/lib/cli/main.js');
const bmzdp = (...args) => spawnSync(process.execPath, [MAIN, ...args], { encoding: 'utf8' });
/** A page without Plotly's own script. */
const bodyOf = (html) => html.slice(html.indexOf('<main>'), html.indexOf('</main>'));
const headings = (html) => [...html.matchAll(/<h2[^>]*>\d+\. (.*?)<\/h2>/g)].map(([, text]) => text);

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
  const model = '--recurrent arm,x1 --terminal arm --missing drop --chains 2 --warmup 30 --draws 20 --seed 7'.split(
    ' ',
  );
  const out = join(scratch, 'first report.html');
  let first, html;

  before(() => {
    first = bmzdp('report', data, ...model, '--treatment', 'arm', '--control', 'care', '--times', '1', '--out', out);
    html = bodyOf(readFileSync(out, 'utf8'));
  });

  it('says what a missing term assumes, and names the flag that estimates it', () => {
    const path = join(scratch, 'assumed.html');
    const rateOnly = '--recurrent arm --chains 1 --warmup 10 --draws 10 --treatment arm --times 1'.split(' ');
    bmzdp('report', data, ...rateOnly, '--out', path);
    const page = bodyOf(readFileSync(path, 'utf8'));
    const findings = page.slice(0, page.indexOf('How far to trust this'));
    assert.match(findings, /Time alive gained is not estimated/);
    assert.match(findings, /assumes that arm has no effect on survival.*to the terms of --terminal and fit again/);
    assert.doesNotMatch(page, /0 to 0\)/);
  });

  it('has every section, and says in each of results that short chains have not converged', () => {
    assert.equal(first.status, 3, first.stderr);
    assert.deepEqual(headings(html), [
      ...['Findings', 'The data', 'The model and its priors', 'Diagnostics', 'Estimates', 'Structural zeros'],
      ...['Clusters', 'Checks', 'Counterfactuals', 'Reproducing this report'],
    ]);
    const warned = html.split('<h2').map((section) => section.includes('has not converged, so do not report it'));
    assert.deepEqual(warned.slice(1), [true, false, false, true, true, true, true, true, true, false]);
  });

  it('counts those left out, and names them only on standard error', () => {
    assert.match(html, /1 participant has no follow-up\./);
    assert.match(html, /1 participant has a missing value/);
    assert.match(html, /59 participants in 2 clusters/);
    assert.doesNotMatch(html, /SECRET/);
    assert.match(first.stderr, /SECRET0[^]*SECRET7/);
  });

  it("keeps the data's text as text, and names no folder", () => {
    assert.ok(html.includes('arm = &lt;b&gt;new&lt;/b&gt; (treated)'));
    assert.ok(!html.includes('<b>new') && !html.includes(scratch));
  });

  it("gives the seed, the file's hash, and a command that writes the same page", () => {
    assert.match(html, />Seed<\/td><td[^>]*>7</);
    assert.ok(html.includes(createHash('sha256').update(text).digest('hex')));
    const command = html.match(/<pre>bmzdp ([^]*?)<\/pre>/)[1].replace(/&#39;|&#x27;/g, "'");
    spawnSync('sh', ['-c', `"$0" "$1" ${command}`, process.execPath, MAIN], { cwd: dirname(data) });
    assert.ok(bodyOf(readFileSync(join(dirname(data), 'report.html'), 'utf8')) === html);
  });

  it('names participants with --ids', () => {
    const named = join(scratch, 'named.html');
    bmzdp('report', data, ...model, '--ids', '--out', named);
    const page = bodyOf(readFileSync(named, 'utf8'));
    assert.match(page, /no follow-up \(id SECRET0/);
    assert.equal(page.match(/<td[^>]*>SECRET\d+</g).length, 10);
  });

  it('refuses a mistake before it fits', () => {
    const cache = join(scratch, 'never made');
    for (const [flags, message] of [
      [['--treatment', 'amr'], /Did you mean .arm./],
      [['--treatment', 'x1'], /name the two values/],
      [['--title', 'Without SECRET9'], /holds a participant's id/],
      [['--out', data], /would replace the trial's data/],
    ]) {
      const { status, stderr } = bmzdp('report', data, ...model, '--cache', cache, '--out', out, ...flags);
      assert.deepEqual([status, existsSync(cache)], [2, false]);
      assert.match(stderr, message);
    }
  });
});

describe("a report's page", function () {
  this.timeout(120_000);
  const provenance = { files: [{ name: 'trial.csv', sha256: '0' }], command: ['bmzdp'] };

  // Drawing is slow, and the tests above cover it.
  const { outputs } = Figure.prototype;
  before(() => (Figure.prototype.outputs = async () => []));
  after(() => (Figure.prototype.outputs = outputs));

  for (const [name, absent] of [
    ['no zeros', 'Structural zeros'],
    ['no clusters', 'Clusters'],
    ['fixed p', undefined],
    ['no death model', undefined],
  ])
    it(`gives the posterior's own counterfactual for a model with ${name}`, async () => {
      const posterior = knownPosterior(MODELS[name], { draws: 10 });
      const question = { times: [1], level: 0.9, subgroup: { arm: 'usual' } };
      const html = await reportPage(posterior, provenance, { treatment: 'treat', ...question });
      const { notes } = await posterior.counterfactual('treat', question);
      assert.ok(html.includes(notes[0]) && notes[0].includes('90% interval'));
      assert.ok(html.includes('only those with arm = usual.'));
      assert.equal(headings(html).length, absent ? 9 : 10);
      assert.ok(!headings(html).includes(absent));
    });

  it('sets each named arm against the control', () => {
    const { fitted } = knownPosterior(specWith({}, { recurrent: ['arm'] }), { draws: 4 });
    const arms = (question) =>
      contrastsOf(fitted, { treatment: 'arm', ...question }).map((one) => [one.control, one.treated]);
    assert.deepEqual(arms({ control: 'Usual' }).sort(), [
      ['Usual', '</script>'],
      ['Usual', '<60 years'],
    ]);
    assert.deepEqual(arms({ control: 'usual', treated: '</script>' }), [['usual', '</script>']]);
    assert.equal(arms({}).length, 2);
    assert.throws(() => arms({ control: 'none' }), /has no level/);
    assert.throws(() => contrastsOf(fitted, { times: [1] }), /name the --treatment too/);
  });
});
