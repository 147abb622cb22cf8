import assert from 'node:assert/strict';
import { withIds } from '../../lib/base/warning.js';
import { model, readTrial, simulateTrial, trialFrom } from '../../lib/index.js';
import { atEntry, designRow } from '../../lib/model/terms/columns.js';
import { compileDesign, withSubjects } from '../../lib/model/compile.js';
import { readFileSync } from 'node:fs';

const { trial: plain } = simulateTrial({ participants: 150 });
const trial = plain.derive({
  treat: (p) => p.x3 > 0,
  stage: (p) => (p.x2 < -0.5 ? 'A' : p.x2 < 0.5 ? 'B' : 'C'),
  year: (p) => 2015 + Math.round(p.z3),
});
const compile = (data, choose = (builder) => builder) => compileDesign(data, choose(model(data)).spec);
const names = (...terms) => compile(trial, (m) => m.recurrent(...terms)).recurrent.columns.map(({ name }) => name);

/** A trial from each participant's event times, all followed to `end`. The first `deaths` of them die. */
function trialWith(histories, { deaths = histories.length, end = 10, covariates = () => ({}) } = {}) {
  const people = histories.map((_, id) => ({ id, time: end, death: +(id < deaths), ...covariates(id) }));
  const rows = histories.flatMap((times, id) => [
    ...times.map((time) => ({ ...people[id], time, event: 1, death: 0 })),
    { ...people[id], event: 0 },
  ]);
  return trialFrom(rows, { time: 'time' });
}
const thirty = Array.from({ length: 30 }, (_, i) => (i % 2 ? [] : [1 + i / 10]));

describe('design matrices', () => {
  it('expands terms as R does', () => {
    assert.deepEqual(names('treat*x1', 'x1:treat', 'z3', 'x1'), ['treat', 'x1', 'z3', 'treat:x1']);
    assert.deepEqual(names('treat * stage'), ['treat', 'stage=B', 'stage=C', 'treat:stage=B', 'treat:stage=C']);
    assert.deepEqual(names('x1*x2*x3').slice(3), ['x1:x2', 'x1:x3', 'x2:x3', 'x1:x2:x3']);
    assert.deepEqual(names(['x1', 'x2']), ['x1', 'x2']);
    const odd = plain.derive({ 'a:b': (p) => p.x1 });
    assert.equal(compile(odd, (m) => m.recurrent('a:b')).recurrent.columns[0].name, 'a:b');
  });

  it('centres and scales the product of the raw columns, and scales a two-valued column by its range', () => {
    const dosed = trial.derive({ dose: (p) => 5 + 20 * p.treat });
    const { recurrent, subjects } = compile(dosed, (m) => m.recurrent('dose', 'dose:x1'));
    const products = subjects.map(({ covariates }) => covariates.dose * covariates.x1);
    const mean = products.reduce((a, b) => a + b) / 150;
    const sd = Math.sqrt(products.reduce((total, value) => total + (value - mean) ** 2, 0) / 149);
    assert.equal(recurrent.columns[0].scale, 20);
    products.forEach((value, i) => assert.ok(Math.abs(recurrent.values[2 * i + 1] - (value - mean) / sd) < 1e-12));
    assert.ok(Math.abs(designRow(recurrent.columns, atEntry({ dose: 2, x1: 3 }))[1] - (6 - mean) / sd) < 1e-12);
    assert.throws(() => designRow(recurrent.columns, atEntry({ dose: 2 })), /needs 'x1' to be a number/);
  });

  it('keeps the cuts, centres and priors for other subjects', () => {
    const full = compile(trial, (m) => m.recurrent('x1', 'stage').terminal('x1'));
    const less = withSubjects(full, full.subjects.slice(1));
    assert.deepEqual(less.recurrent.values, full.recurrent.values.slice(3));
    assert.deepEqual(
      [less.baseline, less.priors, less.terminal.columns],
      [full.baseline, full.priors, full.terminal.columns],
    );
  });

  it('has no cluster effects without clusters, or with one', () => {
    for (const data of [trialWith(thirty), simulateTrial({ participants: 60, clusters: 1 }).trial]) {
      const { clusters, structure, notes } = compile(data);
      assert.deepEqual([clusters, structure.clusterEffects.kind], [1, 'none']);
      assert.match(notes.join(), /no cluster effects/);
    }
  });

  it('refuses what cannot be estimated, and names it', () => {
    const more = trial.derive({
      one: () => 1,
      site: () => 'north',
      total: (p) => 2 * p.x1 - p.x2 + 7,
      control: (p) => 1 - p.treat,
      intercept: (p) => p.x1,
      code: (p) => `k${p.id}`,
    });
    const cases = [
      [(m) => m.recurrent('one'), /'one' is constant.*recurrent terms/],
      [(m) => m.zeros('site'), /'site' is constant \(north/],
      [(m) => m.terminal('x1', 'x3', 'x2', 'total'), /'total' is collinear with 'x1', 'x2' in the terminal/],
      [(m) => m.recurrent('treat', 'control'), /'control' is collinear with 'treat'/],
      [(m) => m.recurrent('treat:control'), /'treat:control' is constant/],
      [(m) => m.terminal('intercept'), /Two parameters would be called terminal\[intercept\]/],
      [(m) => m.recurrent('code*stage'), /449 columns \(298 from 'code:stage'\).*limit/],
      [(m) => m.recurrent('x1:'), /lacks a column/],
      [(m) => m.recurrent('traet'), /Did you mean 'treat'/],
    ];
    for (const [choose, message] of cases) assert.throws(() => compile(more, choose), { name: 'InputError', message });
    assert.deepEqual(compile(more, (m) => m.zeros('one').withoutZeros()).zero.columns, []);
  });

  it('takes a calendar year as it is, and warns when an interaction with it is nearly collinear', () => {
    assert.deepEqual(compile(trial, (m) => m.recurrent('treat', 'year')).warnings, []);
    assert.match(
      compile(trial, (m) => m.recurrent('treat*year')).warnings[0].text,
      /'treat:year' is nearly collinear with 'treat'/,
    );
  });
});

describe('the baseline of a design', () => {
  it("cuts where R's quantile does", async () => {
    const { cuts } = compile(await readTrial('test/fixtures/dense-600.csv')).baseline;
    const expected = JSON.parse(readFileSync('test/fixtures/dense-600.default.json', 'utf8')).cuts.slice(1);
    assert.equal(cuts.length, 4);
    cuts.forEach((cut, g) => assert.ok(Math.abs(cut / expected[g] - 1) < 1e-5));
  });

  it('merges cuts that coincide, and drops those at 0 or at the last event', () => {
    const times = [0, 0, 0, 2, 2, 2, 2, 2, 7, 7, 7];
    const { baseline, notes } = compile(trialWith(times.map((time) => [time])));
    assert.deepEqual(baseline.cuts, [2]);
    assert.match(notes.join(), /2 pieces, not 5/);
  });

  it("sorts a user's cuts, drops a piece with no exposure, and warns of one with no events", () => {
    const { baseline, notes, warnings } = compile(trialWith(thirty), (m) => m.baseline({ cuts: [8, 2, 2, 0, 10, 50] }));
    assert.deepEqual(baseline.cuts, [2, 8]);
    assert.match(notes.join(), /coincide.*Nobody is at risk in 2 baseline pieces, so these cuts were dropped: 10, 50/);
    assert.match(warnings.map(withIds).join(), /No events fall in baseline\[3\]/);
  });

  it('moves an event at time 0 under the power law alone', () => {
    const data = trialWith([[0, 3], [0.5], []]);
    const { subjects, notes, baseline } = compile(data, (m) => m.baseline('powerLaw'));
    assert.deepEqual([subjects[0].eventTimes, baseline.reference], [[0.25, 3], 10]);
    assert.match(notes.join(), /1 event at time 0 moved to 0.25/);
    assert.deepEqual(compile(data).subjects[0].eventTimes, [0, 3]);
  });
});

describe('weak data', () => {
  it('refuses a trial with no events, or with no deaths for a death model', () => {
    assert.throws(() => compile(trialWith([[], []])), { name: 'InputError', message: /no events/ });
    const immortal = trialWith(thirty, { deaths: 0 });
    assert.throws(() => compile(immortal), { name: 'InputError', message: /no deaths.*withoutTerminal/ });
    assert.deepEqual(compile(immortal, (m) => m.withoutTerminal()).warnings, []);
  });

  it('warns of three deaths in all', () => {
    assert.match(
      compile(trialWith(thirty, { deaths: 3 }))
        .warnings.map(withIds)
        .join(),
      /^Only 3 deaths in all/,
    );
  });

  it('names a level with no events or no deaths, even the reference', () => {
    const covariates = (id) => ({ ward: id % 2 ? 'east' : id % 4 ? 'north' : 'west', late: +(id >= 20) });
    const data = trialWith(thirty, { deaths: 20, covariates });
    const { warnings } = compile(data, (m) => m.recurrent('ward').terminal('late'));
    assert.deepEqual(
      warnings.map(({ text }) => text.split('. ')[0]),
      ['No events among participants with ward=east', 'No deaths among participants with late=1'],
    );
    assert.deepEqual(compile(data, (m) => m.recurrent('late').terminal('ward')).warnings, []);
  });

  it('warns when treatment is confounded with two clusters', () => {
    const warnings = (count) => {
      const data = trialWith(thirty, {
        covariates: (id) => ({ cluster: Math.floor((id * count) / 30), treat: +(id < 15) }),
      });
      return compile(data, (m) => m.recurrent('treat').terminal('treat'))
        .warnings.map(withIds)
        .join();
    };
    assert.match(warnings(2), /^With only 2 clusters, the effect of treat/);
    assert.equal(warnings(10), '');
  });

  it('shows a builder with what the data make of it, even when it cannot be fitted', () => {
    assert.match(String(model(trialWith(thirty, { deaths: 3 }))), /no cluster effects[^]*Warning: Only 3 deaths/);
    assert.match(
      String(model(trial).recurrent('traet')),
      /depends on traet[^]*Warning: .*cannot be fitted.*Did you mean/,
    );
  });

  it('warns when nobody can be a structural zero', () => {
    assert.match(
      compile(trialWith(thirty.map((_, i) => [1 + i / 10])))
        .warnings.map(withIds)
        .join(),
      /withoutZeros/,
    );
  });
});
