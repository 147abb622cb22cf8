import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { mean, variance } from '../../lib/math/statistics.js';
import { intervals, readBladder, refused, withX } from './helpers.js';

const close = (a, b, tolerance = 1e-10) => assert.ok(Math.abs(a - b) <= tolerance, `${a} is not ${b}`);

/** The mean number of events by `t`, straight from its definition, with a weight for each participant. */
function weightedMeanEvents(people, weights, t) {
  const total = (count) => people.reduce((sum, one, i) => sum + weights[i] * count(one), 0);
  let [alive, events] = [1, 0];
  for (let u = 0; u <= t; u++) {
    const observed = total((one) => one.followUp >= u && one.atRisk[0][0] <= u);
    events += (alive * total((one) => one.eventTimes.filter((time) => time === u).length)) / (observed || 1);
    alive *= 1 - total((one) => one.died && one.followUp === u) / total((one) => one.followUp >= u);
  }
  return events;
}

describe('before any fit', () => {
  let bladder;
  before(async () => (bladder = await readBladder()));

  it('describes each arm', () => {
    const description = bladder.describe({ by: 'treatment' });
    const [placebo] = description.rows;
    assert.deepEqual(
      description.rows.map(({ group, participants, events }) => [group, participants, events]),
      [
        ['placebo', 47, 87],
        ['pyridoxine', 31, 57],
        ['thiotepa', 38, 45],
      ],
    );
    close(placebo.eventRate, (100 * 87) / (1528 / 12));
    close(placebo['mean(number)'], 91 / 47);
    assert.match(String(description), /Events per 100 person-years +68\.3/);
    assert.match(description.notes[1], /change within a participant: enum/);
    assert.deepEqual(description.plot().warnings, []);
  });

  it('gives those who lack the column a group of their own', () =>
    assert.deepEqual(
      withX(['b', null, 'a'])
        .describe({ by: 'x' })
        .rows.map(({ group }) => group),
      ['a', 'b', '(missing)'],
    ));

  it("has the Kaplan–Meier curves and intervals of R's survival", () => {
    const { rows } = bladder.survival({ by: 'treatment' });
    const expected = JSON.parse(readFileSync('test/fixtures/from-r/kaplan-meier.json', 'utf8'));
    assert.ok(expected.length > 20);
    for (const { group, time, ...values } of expected) {
      const row = rows.find((one) => one.group === group && one.time === time);
      for (const key of Object.keys(values)) close(row[key], values[key]);
    }
  });

  it('has the plain mean and its standard error when only death ends follow-up', () => {
    const trial = intervals([
      '1,0,0,1,0',
      '1,0,2,1,1',
      '2,0,1,1,0',
      '2,3,4,1,0',
      '2,4,9,0,0',
      '3,0,1,0,1',
      '4,0,9,0,0',
    ]);
    const [row] = trial.meanEvents({ times: [5] }).rows;
    close(row.mean, mean([2, 2, 0, 0]));
    close(row.se, Math.sqrt(variance([2, 2, 0, 0]) * 3) / 4);
    assert.deepEqual(
      trial.meanEvents({ times: [0, 1, 9] }).rows.map((one) => one.mean),
      [0.25, 0.5, 1],
    );
  });

  it('has the mean and the influence-function standard error by brute force, with censoring and late entry', () => {
    const late = intervals(['1,0,2,1,0', '1,2,6,1,1', '2,3,4,1,0', '2,4,9,0,0', '3,0,1,0,1', '4,0,3,1,0', '5,5,8,1,1']);
    for (const [trial, time] of [
      [bladder, 30],
      [late, 4],
      [late, 8],
    ]) {
      const people = trial.data.participants;
      const nudged = (i, step) =>
        weightedMeanEvents(
          people,
          people.map((_, k) => 1 + (k === i ? step : 0)),
          time,
        );
      const influences = people.map((_, i) => (nudged(i, 1e-5) - nudged(i, -1e-5)) / 2e-5);
      const [row] = trial.meanEvents({ times: [time] }).rows;
      close(row.mean, nudged(0, 0));
      close(row.se, Math.hypot(...influences), 1e-8);
    }
  });

  it('gives no estimate past follow-up', () => {
    const { rows, warnings } = bladder.survival({ times: [12, 100] });
    assert.deepEqual(
      rows.map(({ time }) => time),
      [12],
    );
    assert.match(warnings[0], /past its longest follow-up \(100\)/);
  });

  it('draws the same sample of histories for one seed, with every event marked', () => {
    const sample = (seed) => bladder.trajectories({ by: 'treatment', participants: 5, seed });
    assert.equal(sample(1).rows.length, 15);
    assert.deepEqual(sample(1).rows, sample(1).rows);
    assert.notDeepEqual(sample(1).rows, sample(2).rows);
    const marked = sample(1)
      .plot()
      .data.filter(({ name }) => name === 'Event')
      .flatMap(({ x }) => x);
    assert.deepEqual(
      marked,
      sample(1).rows.flatMap(({ eventTimes }) => eventTimes),
    );
  });

  it('shows labels as typed', () => {
    const trial = withX(['<60 years', '</script>']);
    for (const method of ['describe', 'survival', 'meanEvents', 'trajectories']) {
      const result = trial[method]({ by: 'x' });
      assert.match(result.toHtml(), /(&lt;|&#60;)60 years/);
      assert.doesNotMatch(JSON.stringify([result.plot().data, result.plot().layout]), /<60|<\/script/);
    }
  });

  it('refuses mistakes', async () => {
    await refused(() => bladder.describe({ by: 'treatmnet' }), /Did you mean 'treatment'/);
    await refused(() => bladder.survival({ by: 'enum' }), /changes within/);
    await refused(() => bladder.meanEvents({ times: [-1] }), /`times`/);
    await refused(() => bladder.trajectories({ size: 3 }), /no option/);
  });
});
