import assert from 'node:assert/strict';
import fc from 'fast-check';
import { model } from '../../lib/index.js';
import { FastLikelihood } from '../../lib/likelihood/fast.js';
import { emptyGradient } from '../../lib/likelihood/gradient.js';
import { integrandOf } from '../../lib/likelihood/participant.js';
import { plainGradient } from '../../lib/likelihood/plain-gradient.js';
import { integrate } from '../../lib/likelihood/plain.js';
import { Pointwise, tabulateDraw } from '../../lib/likelihood/pointwise.js';
import { Random } from '../../lib/math/random.js';
import { sum } from '../../lib/math/statistics.js';
import { compileDesign, withSubjects } from '../../lib/model/compile.js';
import { viewDraw } from '../../lib/model/draw.js';
import { EPISODIC, episodic, episodicRows, trialOfRows } from '../support/episodic.js';
import { tameDraw } from '../support/tame-draw.js';

const plain = (design, draw) =>
  design.subjects.map((_, i) => integrate(design, draw, integrandOf(design, draw, i)).logLikelihood);

function assertClose(found, expected, tolerance, relative = 0) {
  assert.equal(found.length, expected.length);
  found.forEach((x, k) =>
    assert.ok(Math.abs(x - expected[k]) < tolerance + relative * Math.abs(x), `${k}: ${x} is not ${expected[k]}`),
  );
}

describe('the likelihood on episodes', () => {
  for (const name of Object.keys(EPISODIC)) {
    it(`is the same in the kernel, with its gradient: ${name}`, () => {
      const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 40 }), (seed, count) => {
        const whole = episodic(name, { seed, participants: 40 }).design;
        const design = withSubjects(whole, whole.subjects.slice(0, count));
        const draw = tameDraw(design, new Random(seed));
        assertClose([...new Pointwise(design).evaluate(draw).logLikelihood], plain(design, draw), 1e-3);
        const fast = new FastLikelihood(design, 4);
        const gradient = emptyGradient(design);
        gradient.logLikelihood[0] = fast.evaluate(draw, tabulateDraw(fast, draw), gradient);
        const [found, expected] = [gradient, plainGradient(design, draw)].map((g) => [...g.values, ...g.shapeScale]);
        assertClose(found, expected, 0.01, 1e-3);
      });
      fc.assert(property, { seed: 1, numRuns: 8 });
    });
  }

  const cuts = { cuts: [0.5, 1] };
  const designOf = (trial, terms) => compileDesign(trial, model(trial).recurrent(terms).baseline(cuts).spec);

  /** A draw of `design` with the fields of `other` that are as long. */
  function likeDraw(design, other) {
    const draw = viewDraw(design);
    for (const field of Object.keys(draw))
      if (field !== 'values' && draw[field].length === other[field].length) draw[field].set(other[field]);
    return draw;
  }

  it('takes an offset as a slope of 1', () => {
    const trial = trialOfRows(episodicRows());
    const [offset, sloped] = [designOf(trial, 'offset(dose)'), designOf(trial, 'dose')];
    const draw = tameDraw(sloped, new Random(1));
    draw.recurrent[0] = sloped.recurrent.columns[0].scale;
    assertClose(plain(offset, likeDraw(offset, draw)), plain(sloped, draw), 1e-9);
  });

  it('takes strata with baselines in proportion as a factor', () => {
    const trial = trialOfRows(episodicRows());
    const [strata, factor] = [designOf(trial, 'strata(frail)'), designOf(trial, 'frail')];
    const draw = tameDraw(factor, new Random(1));
    const [{ centre }] = factor.recurrent.columns;
    const apart = likeDraw(strata, draw);
    for (const level of [0, 1]) {
      const rates = draw.baseline.map((rate) => rate * Math.exp(draw.recurrent[0] * (level - centre)));
      apart.baseline.set(rates, 3 * level);
    }
    assertClose(plain(strata, apart), plain(factor, draw), 1e-9);
  });

  it('has chances of each count that sum to 1, once count! is put back', () => {
    const { design: whole } = episodic('counts');
    const draw = tameDraw(whole, new Random(2));
    draw.frailtySd.fill(0.3);
    const person = whole.subjects.find(({ changes, followUp }) => changes?.length > 1 && followUp > 1.2);
    const { followUp } = person;
    const chanceOf = (counts, atRisk) => {
      const eventTimes = new Array(sum(counts.map(({ count }) => count))).fill(followUp);
      return Math.exp(plain(withSubjects(whole, [{ ...person, counts, atRisk, eventTimes }]), draw)[0]);
    };
    let [total, factorial] = [0, 1];
    for (let count = 0; count < 60; factorial *= ++count)
      total += chanceOf([{ from: 0, to: followUp, count }], [[0, followUp]]) / factorial;
    assert.ok(Math.abs(total / chanceOf([], []) - 1) < 1e-6);
  });

  for (const [name, [reading, change]] of Object.entries(EPISODIC)) {
    it(`is the same however the rows are split: ${name}`, () => {
      const property = fc.property(fc.nat(), (seed) => {
        const random = new Random(seed);
        const rows = episodicRows({ ...reading, seed });
        const split = (row) => {
          if (random.uniform() < 0.4 || (reading.counts && row.falls > 0)) return [row];
          const at = row.start + (0.01 + 0.98 * random.uniform()) * (row.stop - row.start);
          return [{ ...row, stop: at, event: 0, falls: 0, death: 0 }, ...split({ ...row, start: at })];
        };
        const [whole, parts] = [rows, rows.flatMap(split)].map((own) => {
          const trial = trialOfRows(own, reading);
          return compileDesign(trial, change(model(trial)).spec);
        });
        for (const part of ['recurrent', 'terminal', 'baseline', 'priors']) assert.deepEqual(parts[part], whole[part]);
        const draw = tameDraw(whole, random);
        assertClose(plain(parts, draw), plain(whole, draw), 1e-9);
      });
      fc.assert(property, { seed: 1, numRuns: 3 });
    });
  }
});
