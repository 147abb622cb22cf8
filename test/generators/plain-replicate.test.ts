import assert from 'node:assert/strict';
import { simulateSubjects } from '../../lib/generators/from-draw.js';
import { isPlain, plainSimulator } from '../../lib/generators/plain-replicate.js';
import { Random } from '../../lib/math/random.js';
import { compileDesign, withSubjects } from '../../lib/model/compile.js';
import { historyColumns } from '../../lib/trial/history-columns.js';
import { knownDraw, MODELS, smallTrial } from '../support/known-posterior.js';

const numbersOf = ({ entry, followUp, died, events, atRisk, seen }) =>
  [{ entry, followUp, died }, events, atRisk, seen].flatMap(Object.values).flatMap((column) => [...column]);

describe('the fast case of a replicate', () => {
  for (const [name, spec] of Object.entries(MODELS)) {
    it(`gives the histories that running each person's time does (${name})`, () => {
      const design = compileDesign(smallTrial, spec);
      assert.ok(isPlain(design));
      const censoring = Float64Array.from(design.subjects, (_, i) => 0.5 + i / 60);
      const given = () => [knownDraw(design), censoring, new Random(name)];
      const fast = plainSimulator(design)(...given());
      const general = numbersOf(historyColumns(simulateSubjects(design, ...given())));
      assert.ok(fast.events.time.length > 50);
      assert.equal(numbersOf(fast).length, general.length);
      numbersOf(fast).forEach((value, k) => assert.ok(Math.abs(value - general[k]) < 1e-10, `${value}, ${general[k]}`));
    });
  }

  it('is not taken when anyone has a gap, or is at risk for only part of their follow-up', () => {
    const design = compileDesign(smallTrial, MODELS['BMZ-DP']);
    const [first, ...rest] = design.subjects;
    const spans = (...ends) => ends.flatMap((end, k) => (k % 2 ? [[ends[k - 1], end]] : []));
    for (const atRisk of [spans(0, 1, 2, 3), spans(1, 3), spans(0, 2), []])
      assert.ok(!isPlain(withSubjects(design, [{ ...first, followUp: 3, eventTimes: [], atRisk }, ...rest])));
  });
});
