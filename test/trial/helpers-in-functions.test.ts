import assert from 'node:assert/strict';
import { trialFrom } from '../../lib/index.js';

const people = [
  { id: 1, age: 85, bmi: null },
  { id: 2, age: null, bmi: 35 },
  { id: 3, age: 85, bmi: 35 },
];
const trial = trialFrom(people.map((one) => ({ ...one, start: 0, stop: 1, event: 1, death: 0 })));
const derived = (compute) => trial.derive({ made: compute }).rows.map(({ made }) => made);

describe('a function that tests one column itself, and hands the participant to a helper', () => {
  const isOld = (p) => p.age >= 80;
  const isHeavy = (p) => p.bmi > 30;

  it('keeps its own answer for that column, and is missing for what the helper leaves untested', () => {
    assert.deepEqual(
      derived((p) => (p.bmi ?? 25) > 30 && isOld(p)),
      [0, null, 1],
    );
    assert.deepEqual(
      derived((p) => isOld(p) && (p.bmi ?? 25) > 30),
      [0, null, 1],
    );
  });

  it('does not vouch for the helper, or for a copy', () => {
    assert.deepEqual(
      derived((p) => (p.bmi ?? 25) > 20 && isHeavy(p)),
      [null, 1, 1],
    );
    assert.deepEqual(
      derived((p) => (p.bmi ?? 25) > 20 && isHeavy({ ...p })),
      [null, 1, 1],
    );
  });
});
