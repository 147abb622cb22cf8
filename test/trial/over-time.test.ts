import assert from 'node:assert/strict';
import { trialFrom } from '../../lib/trial/read.js';
import { intervals, read, refused, rowsOf } from './helpers.js';

describe('covariates that change', () => {
  const rows = rowsOf(
    'id,start,stop,event,death,dose,ward,arm',
    ...['1,0,1,0,0,5,a,1', '1,1,2,1,0,5,a,1', '1,2,3,0,0,7,a,1', '1,4,6,1,1,7,b,1', '2,0,4,0,0,1,a,0'],
  );
  const varying = ['dose', 'Ward'];
  const trial = trialFrom(rows, { varying });

  it('keeps the first values and the real changes', () => {
    const [first, second] = trial.data.participants;
    assert.deepEqual(first.covariates, { arm: 1, dose: 5, ward: 'a' });
    assert.deepEqual(first.changes, [
      { from: 2, values: { dose: 7, ward: 'a' } },
      { from: 4, values: { dose: 7, ward: 'b' } },
    ]);
    assert.ok(!('changes' in second));
    assert.deepEqual(trial.data.covariates.ward, { kind: 'categorical', levels: ['a', 'b'], varying: true });
  });

  it('writes rows that read back', async () =>
    assert.deepEqual((await read(trial.toCsv(), { varying })).data, trial.data));

  it('carries the last value over a missing one, and takes a missing first one as missing', async () => {
    const doses = (...all) =>
      trialFrom(
        all.map((dose, k) => ({ id: 1, t: k + 1, event: 0, death: 0, dose })),
        { time: 't', varying: ['dose'] },
      );
    const { data, warnings } = doses(1, null, 2).forModel(['dose']);
    assert.deepEqual(data.participants[0].changes, [{ from: 2, values: { dose: 2 } }]);
    assert.match(warnings[0].text, /carried on/);
    await refused(() => doses(null, 2).forModel(['dose']), /missing/);
  });

  it('derives columns that vary, and makes levels of all values', () => {
    const { data } = trial.derive({ high: (p) => p.dose > 6, ward: () => 'c' }).categorical('dose');
    assert.deepEqual(data.participants[0].changes, [{ from: 2, values: { dose: '7', high: 1 } }]);
    assert.deepEqual(data.covariates.dose, { kind: 'categorical', levels: ['1', '5', '7'], varying: true });
    assert.deepEqual([data.covariates.high.varying, data.covariates.ward.varying], [true, undefined]);
  });

  it('filters and splits only by what is fixed for each participant', async () => {
    assert.deepEqual(trial.filter((p) => p.dose > 2).data.covariates.ward, trial.data.covariates.ward);
    await refused(() => trial.filter((p) => p.dose > 6), /changes over time.*id 1/);
    await refused(() => trial.describe({ by: 'ward' }), /changes over time/);
    await refused(() => trialFrom(rows, { varying: ['dose'] }).forModel(['ward']), /`varying: \['ward'\]`/);
  });
});

describe('counts by interval', () => {
  const visits = rowsOf('id,t,n,death', '1,4,2,0', '1,6,,0', '1,8,0,1', '2,8,1,0');
  const trial = trialFrom(visits, { time: 't', count: 'n' });

  it('runs each from the row before, and is not at risk where one is missing', () => {
    const { counts, atRisk, eventTimes, followUp, died } = trial.data.participants[0];
    assert.deepEqual(counts, [
      { from: 0, to: 4, count: 2 },
      { from: 6, to: 8, count: 0 },
    ]);
    assert.deepEqual([atRisk.flat(), eventTimes, followUp, died], [[0, 4, 6, 8], [1, 3], 8, true]);
    assert.match(trial.warnings[0], /no count covers \(id 1; at row 2/);
  });

  it('writes rows that read back', async () =>
    assert.deepEqual((await read(trial.toCsv(), { count: 'event' })).data, trial.data));

  it('leaves those without a count out of the mean', () => {
    const half = trialFrom(rowsOf('id,t,n,death', '1,2,3,0', '2,2,,0'), { time: 't', count: 'n' });
    assert.equal(half.meanEvents({ times: [2] }).rows[0].mean, 3);
  });

  it('reads a diary beside the participants, and cuts its last page at death', () => {
    const events = { table: rowsOf('id,t,n', '1,30,1', '1,60,2'), count: 'n' };
    const [{ counts }] = trialFrom([{ id: 1, t: 45, death: 1 }], { time: 't', events }).data.participants;
    assert.deepEqual(counts, [
      { from: 0, to: 30, count: 1 },
      { from: 30, to: 45, count: 2 },
    ]);
  });

  it('refuses what is no count, and a count of no time', async () => {
    await refused(() => intervals(['1,0,1,1.5,0'], { count: 'event' }), /"1.5".*not a count/);
    await refused(() => intervals(['1,0,1,1,0', '1,1,1,2,0'], { count: 'event' }), /no length/);
  });
});

describe('late entry', () => {
  const lines = ['1,70,72,1,0', '1,72,74,0,1', '2,71,76,1,0', '3,74,78,0,1', '4,75,79,0,0'];
  const trial = intervals(lines, { lateEntry: true });

  it('counts follow-up from entry', () => {
    assert.deepEqual([trial.describe().followUp, trial.warnings], [17, []]);
    assert.deepEqual(trialFrom(trial.rows, { lateEntry: true }).data, trial.data);
  });

  it('keeps those who have not entered out of the risk sets', () => {
    assert.deepEqual(
      trial.survival({ times: [74, 78] }).rows.map((row) => [row.atRisk, row.survival]),
      [
        [2, 0.5],
        [2, 0.25],
      ],
    );
    assert.equal(trial.meanEvents({ times: [76] }).rows[0].mean, 1 / 2 + 0.5 / 3);
  });

  it('leaves a standard error alone until someone enters', () => {
    const at74 = (some) => intervals(some, { lateEntry: true }).meanEvents({ times: [74] }).rows[0];
    assert.deepEqual(at74(lines), at74(lines.slice(0, 3)));
  });
});
