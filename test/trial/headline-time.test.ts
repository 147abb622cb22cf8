import assert from 'node:assert/strict';
import { headlineTime, supportedUntil } from '../../lib/trial/headline-time.js';

const person = (followUp, entry) => ({
  followUp,
  died: false,
  eventTimes: [],
  atRisk: [[entry ?? 0, followUp]],
  entry,
});
/** `count` people who leave at even steps up to `longest`. */
const leaving = (count, longest) => Array.from({ length: count }, (_, k) => person((longest * (k + 1)) / count));

describe('the headline time', () => {
  it('is the last round time at which 15% of each arm are at risk', () => {
    assert.equal(supportedUntil([leaving(100, 5)]), 4.3);
    assert.equal(headlineTime([leaving(100, 5), leaving(100, 5)], 'years'), 4);
    assert.equal(headlineTime([leaving(100, 5), leaving(100, 3)], 'years'), 2);
    assert.equal(headlineTime([leaving(100, 5)], 'years', [0.5, 4.25, 4.5]), 4.25);
  });

  it('is the end of follow-up when everyone is followed to it', () => {
    assert.equal(headlineTime([Array(50).fill(person(3))], 'years'), 3);
  });

  it('needs ten people, or half of a tiny arm', () => {
    assert.equal(supportedUntil([leaving(30, 30)]), 21);
    assert.equal(supportedUntil([leaving(6, 6)]), 4);
  });

  it('is an earlier round time when one person is followed far longer than the rest', () => {
    assert.equal(headlineTime([[...leaving(100, 1), person(50)]], 'years'), 0.8);
  });

  it('counts from the most who are followed at once, after late entry', () => {
    const staggered = Array.from({ length: 400 }, (_, k) => person(62 + k / 20, 60 + k / 20));
    assert.equal(headlineTime([staggered], 'years'), 80);
  });
});
