import assert from 'node:assert/strict';
import { trialFrom } from '../../lib/trial/read.js';
import { refused } from './helpers.js';

// The third lacks all but bmi, and the fourth lacks only bmi.
const people = [
  { age: 70, bmi: 22, sex: 'Male', site: 'a', female: 0 },
  { age: 85, bmi: 31, sex: 'Female', site: 'c', female: 1 },
  { age: null, bmi: 24, sex: null, site: null, female: null },
  { age: 90, bmi: null, sex: 'Female', site: 'b', female: 1 },
];
const trialOf = (rows) =>
  trialFrom(rows.map((row, i) => ({ id: i + 1, start: 0, stop: 1, event: 0, death: 0, ...row })));
const trial = trialOf(people);
const derived = (y, from = trial) => {
  const { rows, warnings } = from.derive({ y });
  return { values: rows.map((row) => row.y), warnings: warnings.slice(from.warnings.length) };
};

// Functions are made from text, so that no compiler rewrites what a user would type.
const HELPERS = `
  const isOld = (p) => p.age >= 80;
  const over = (x, limit) => x >= limit;
  const band = (age) => (age === null ? 'unknown' : age >= 80 ? 'old' : 'young');
  const filled = (x) => (Number.isFinite(x) ? x : 75);
  const known = (x) => x !== null;
  const label = (x) => (x === 0 ? 'none' : 'dose ' + x);
  const both = ({ age, bmi }) => (known(age) && known(bmi) ? 'both' : 'not');
  const notMale = (p) => p.sex !== 'male';
  const name = 'age';`;
const typed = (source) => new Function(`${HELPERS} return ${source};`)();

describe('a missing value in a function', () => {
  const untested = {
    age: [
      'p => p.age >= 80',
      "p => p.age >= 80 ? 'old' : 'young'",
      'p => p.age * 2',
      'p => p.age || 70',
      'p => p.AGE >= 80',
      "p => p['age'] >= 80",
      'p => p[name] >= 80',
      'p => p.age !== undefined',
      "p => p.age >= 80 ? 'old' : 'null'",
      'p => /* null ?? typeof */ p.age >= 80',
      'p => (p.bmi ?? 25) > 30 || p.age >= 80',
      'p => p.age === null && p.bmi === null ? null : p.age >= 80',
      'p => (p.age ?? 75) > 0 && p.age >= 80',
      '({ age, bmi }) => (bmi ?? 25) > 30 || age >= 80',
      '({ age = 75 }) => age >= 80',
      '({ bmi, ...rest }) => rest.age >= 80',
      'p => ({ ...p }).age >= 80',
      'p => isOld({ ...p })',
      'p => isOld(p)',
      'isOld.bind(null)',
      'p => over(p.age, 80) ?? null',
      'p => label(p.age)',
      'p => { const old = () => age >= 80; const { age } = p; return old(); }',
      'p => { { var age = p.age; } return age >= 80; }',
      'p => { let age = p.age; if (p.events > 0) age = 75; return age >= 80; }',
      'function () { return arguments[0].age >= 80; }',
      'p => p.age + Math.random()',
    ],
    sex: [
      "p => p.sex === 'Male'",
      "p => p.sex !== 'Male'",
      'p => `${p.sex}`.slice(0, 1)',
      "p => p.sex?.startsWith('M') ? 1 : 0",
    ],
    site: ["p => ['a', 'b'].includes(p.site)", "p => { switch (p.site) { case 'a': return 1; default: return 0; } }"],
    female: ['p => p.female ? 1 : 0', 'p => !p.female'],
  };
  for (const [column, sources] of Object.entries(untested)) {
    for (const source of sources) {
      it(`gives a missing value and a warning for ${source}`, () => {
        const { values, warnings } = derived(typed(source));
        assert.deepEqual(
          values.map((value) => value === null),
          [false, false, true, false],
        );
        assert.equal(warnings.length, 1);
        assert.match(
          warnings[0],
          new RegExp(`^1 participant has a missing value of "${column}".*id 3.*p.${column} \\?\\?`),
        );
      });
    }
  }

  const tested = {
    'p => p.age ?? 75': 75,
    'p => (p.age ?? 75) >= 80': 0,
    "p => (p.sex ?? 'Female') === 'Male'": 0,
    'p => p.female ?? 0': 0,
    "p => (p.age ?? 'unknown') === 'unknown'": 1,
    "p => p.age === null ? 'unknown' : p.age >= 80 ? 'old' : 'young'": 'unknown',
    "p => p.age >= 80 ? 'old' : p.age === null ? 'unknown' : 'young'": 'unknown',
    'p => p.age === null ? null : p.age >= 80': null,
    'p => p.age !== null && p.age >= 80': 0,
    'p => p.age >= 80 && p.age !== null': 0,
    'p => p.age !== undefined && p.age !== null && p.age >= 80': 0,
    'p => p.age == null ? 0 : p.age': 0,
    'p => p.sex !== null': 0,
    "p => typeof p.age === 'number' && p.age >= 80": 0,
    'p => Number.isFinite(p.age) && p.age >= 80': 0,
    "p => p.sex?.startsWith('M') ?? false": 0,
    'p => p.sex.toLowerCase()': null,
    'p => (p[name] ?? 75) >= 80': 0,
    'p => p[name] !== null && p[name] >= 80': 0,
    "p => { let n = 0; for (const c of ['age', 'bmi']) { if (p[c] === null) continue; n += p[c]; } return n; }": 24,
    'p => { let age = p.age; if (age === null) age = 75; return age >= 80; }': 0,
    'p => { let { age } = p; age ??= 75; return age >= 80; }': 0,
    '({ age }) => age !== null && age >= 80': 0,
    '({ y(p) { if (p.age === null) return 0; return p.age; } }).y': 0,
    'p => { const copy = { ...p }; return (copy.age ?? 75) >= 80; }': 0,
    'p => over(p.age ?? 75, 80)': 0,
    'p => band(p.age)': 'unknown',
    'p => filled(p.age)': 75,
    'p => known(p.age)': 0,
    'p => both({ ...p })': 'not',
  };
  for (const [source, third] of Object.entries(tested)) {
    it(`is left to ${source}`, () => {
      const { values, warnings } = derived(typed(source));
      assert.deepEqual([values[2], values[3] === null, warnings], [third, false, []]);
    });
  }

  it('is left to a helper that tests two columns, where both are missing', () =>
    assert.equal(derived(typed('p => both(p)'), trialOf([...people, { age: null, bmi: null }])).values[4], 'not'));

  it('leaves a participant out of a filter, with the column and the count', () => {
    const { rows, warnings } = trial.filter((p) => (p.bmi ?? 25) > 30 || p.age < 80);
    assert.deepEqual(
      rows.map(({ id }) => id),
      ['1', '2'],
    );
    assert.match(warnings.join(), /^1 participant has a missing value of "age" that the filter needs \(id 3\)/);
  });

  it('does not matter in a column that is only copied, nor does a fault', () => {
    const dated = trialOf(people.map((row, i) => ({ ...row, seen: `2020-01-0${i + 1}` })));
    assert.deepEqual(derived(typed('p => isOld({ ...p })'), dated).values, [0, 1, null, 1]);
  });

  it('costs one call a participant where none is missing, and a few more where one is', () => {
    const many = trialOf(Array.from({ length: 1000 }, (_, i) => ({ age: i % 10 ? i : null, bmi: i })));
    const callsFor = (column) => {
      let calls = 0;
      many.derive({ y: (p) => (calls++, p[column] > 80) });
      return calls;
    };
    assert.deepEqual([callsFor('bmi'), callsFor('age')], [1000, 1100]);
  });
});

describe('a mistake in a function', () => {
  it('is refused if the function does not answer at once', async () => {
    for (const source of ['async p => p.age > 80', 'function* (p) { yield p.age; }', 'p => Promise.resolve(p.age)']) {
      await refused(() => trial.filter(typed(source)), /cannot be async.*Await/);
      await refused(() => trial.derive({ y: typed(source) }), /cannot be async.*Await/);
    }
  });

  it('gets a warning for a level that does not exist', () => {
    const complete = trialOf(people.slice(0, 2));
    for (const source of [
      "p => p.sex !== 'male'",
      "({ sex }) => 'male' != sex",
      "p => ['male', 'Female'].includes(p.sex)",
      "p => { switch (p.sex) { case 'male': return 0; default: return 1; } }",
    ])
      assert.match(complete.filter(typed(source)).warnings.join(), /"sex" with 'male'.*Did you mean 'Male'/, source);
    assert.match(complete.filter(typed('p => notMale(p)')).warnings.join(), /one answer for all.*'Female', 'Male'/);
    assert.match(complete.filter(typed('p => p.died !== 1')).warnings.join(), /true or false/);
    assert.deepEqual(complete.filter((p) => p.sex !== 'Male').warnings, []);
    return refused(() => complete.filter((p) => p.sex === 'male'), /nobody.*Did you mean 'Male'/);
  });

  it('is refused for a word in a yes/no column, however the column is reached', () =>
    refused(() => trial.filter(({ female }) => female !== 'No'), /1 for yes/));

  it('is judged by its answers where levels differ only in case', async () => {
    const mixed = trialOf(['Male', 'male', 'Female'].map((sex) => ({ sex, site: 'a' })));
    assert.deepEqual(derived((p) => (p.sex === 'male' ? 'Male' : p.sex), mixed).values, ['Male', 'Male', 'Female']);
    await refused(() => mixed.filter((p) => p.sex === 'Male' && p.site.toLowerCase() === 'a'), /letter case/);
  });
});
