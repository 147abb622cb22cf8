import assert from 'node:assert/strict';
import { withIds } from '../../lib/base/warning.js';
import { trialFrom } from '../../lib/trial/read.js';
import { read, refused, rowsOf, valuesOfX, withX } from './helpers.js';

const HEADER = 'id,start,stop,event,death,x';

describe('covariates', () => {
  it('sorts levels, and keeps ranges among small numbers as levels', () => {
    assert.deepEqual(withX(['Treated', 'control', 'b']).data.covariates.x.levels, ['b', 'control', 'Treated']);
    assert.deepEqual(valuesOfX(withX(['0', '1', '0', '2+'])), ['0', '1', '0', '2+']);
    assert.deepEqual(valuesOfX(withX(['F', 'M'])), ['F', 'M']);
  });

  it('names the line of a stray word, but only when the column is used', async () => {
    const lines = Array.from({ length: 300 }, (_, i) => `${i},0,1,0,0,${i === 40 ? 'unknown' : 60 + i / 10}`);
    const trial = await read([HEADER, ...lines].join('\n'));
    assert.equal(trial.forModel([]).data.participants.length, 300);
    await refused(() => trial.forModel(['x']), /"unknown" at line 42/);
    await refused(() => trial.derive({ old: (p) => p.x > 80 }), /"unknown"/);
    await refused(() => withX([0, 1, 1, 'unknown']).forModel(['x']), /"unknown" at row 4/);
    assert.deepEqual(valuesOfX(withX([0, 1, 1, 'unknown']).categorical('x')), ['0', '1', '1', 'unknown']);
  });

  it('refuses levels that differ only in case, until they are mended', async () => {
    const trial = withX(['Male', 'male', 'Female']);
    await refused(() => trial.forModel(['x']), /"Male" and "male"/);
    await refused(() => trial.derive({ male: (p) => p.x === 'Male' }), /letter case/);
    assert.deepEqual(valuesOfX(trial.derive({ x: (p) => p.x.toLowerCase() })), ['male', 'male', 'female']);
  });

  it('refuses dates as levels', () => refused(() => withX(['1950-01-01', '1951-02-03']).forModel(['x']), /date/));

  it('offers the way out for a missing value, and drops only for the columns used', async () => {
    await refused(() => withX([1, 'NA', 3]).forModel(['x']), /"x" \(id 2\)/, /`missing: 'drop'`/);
    const trial = withX(['a', null, 'b'], { missing: 'drop' });
    assert.deepEqual(valuesOfX(trial), ['a', 'b']);
    assert.match(withIds(trial.forModel(['x']).warnings[0]), /id 2.*left out/);
    assert.equal(trial.forModel([]).data.participants.length, 3);
  });

  it('offers the way out for a value that changes, and takes the first in time', async () => {
    const rows = rowsOf(HEADER, '1,1,2,0,0,5', '1,0,1,1,0,7', '2,0,1,0,0,3');
    await refused(() => trialFrom(rows).forModel(['x']), /changes within 1 participant \(id 1/, /`varying: 'first'`/);
    assert.deepEqual(valuesOfX(trialFrom(rows, { varying: 'first' })), [7, 3]);
    assert.deepEqual(valuesOfX(trialFrom(rows).filter((p) => p.id === '2')), [3]);
  });

  it('takes a value given on only one of the rows, with a warning', () => {
    const { data, warnings } = trialFrom(rowsOf(HEADER, '1,0,1,1,0,7', '1,1,2,0,0,')).forModel(['x']);
    assert.equal(data.participants[0].covariates.x, 7);
    assert.match(warnings[0].text, /missing on some rows/);
  });

  it('finds a column in any letter case, and suggests the nearest', async () => {
    assert.deepEqual(valuesOfX(withX([4, 5]), 'X'), [4, 5]);
    await refused(
      () =>
        withX([4, 5])
          .derive({ treat: () => 1 })
          .forModel(['traet']),
      /Did you mean 'treat'/,
    );
  });

  it('takes any name for a column', async () => {
    const trial = await read('id,start,stop,event,death,__proto__\n1,0,1,0,0,4\n');
    assert.deepEqual(valuesOfX(trial.derive({ y: () => 1 }), '__proto__'), [4]);
    await refused(() => trial.forModel(['toString']), /no covariate/);
  });
});

describe('derive, filter and categorical', () => {
  it('leave the trial as it was', () => {
    const trial = withX([70, 85]);
    const before = JSON.stringify(trial.data);
    assert.deepEqual(valuesOfX(trial.derive({ old: (p) => p.x >= 80, x: (p) => p.old + p.events })), [0, 2]);
    assert.deepEqual(valuesOfX(trial.filter((p) => p.x < 80)), [70]);
    assert.deepEqual(trial.categorical('x', { reference: 85 }).data.covariates.x.levels, ['85', '70']);
    trial.rows[0].x = 0;
    assert.equal(JSON.stringify(trial.data), before);
    assert.throws(() => trial.data.participants[0].eventTimes.push(1), TypeError);
  });

  it('never turn a missing value into a no', async () => {
    const trial = withX([70, null, 85]);
    await refused(() => trial.derive({ x: (p) => p.x >= 80 }).forModel(['x']), /missing.*id 2/);
    assert.deepEqual(valuesOfX(trial.derive({ x: (p) => p.x ?? 75 })), [70, 75, 85]);
    assert.deepEqual(valuesOfX(trial.filter((p) => p.x < 80)), [70]);
    assert.match(trial.filter((p) => p.x < 80).warnings[0], /id 2/);
    assert.deepEqual(trial.filter((p) => p.x !== null).warnings, []);
  });

  it('refuse to compare a yes/no column with its old spelling', async () => {
    const trial = withX(['Yes', 'No']);
    await refused(() => trial.filter((p) => p.x !== 'No'), /1 for yes/);
    await refused(() => trial.derive({ y: (p) => p['x'] === true }), /1 for yes/);
    assert.deepEqual(valuesOfX(trial.filter((p) => p.x === 1 && p.id !== 'a')), [1]);
  });

  it('forget levels that a filter empties', () =>
    assert.deepEqual(withX(['a', 'b', 'c']).filter((p) => p.x !== 'a').data.covariates.x.levels, ['b', 'c']));

  it('refuse mistakes', async () => {
    const trial = withX(['a', 'b']);
    await refused(() => trial.derive({ y: (p) => p.xx }), /Did you mean 'x'/);
    await refused(() => trial.derive({ y: () => 1 / 0 }), /finite/);
    await refused(() => trial.derive({ y: 3 }), /function/);
    await refused(() => trial.filter(() => false), /nobody/);
    await refused(() => trial.categorical('x', { reference: 'c' }), /levels are a, b/);
    await refused(() => trial.categorical('x', { ref: 'a' }), /no option/);
  });
});
