import assert from 'node:assert/strict';
import fc from 'fast-check';
import { simulateSubjects } from '../../lib/generators/from-draw.js';
import { FastLikelihood } from '../../lib/likelihood/fast.js';
import { emptyGradient } from '../../lib/likelihood/gradient.js';
import { integrandOf } from '../../lib/likelihood/participant.js';
import { plainGradient } from '../../lib/likelihood/plain-gradient.js';
import { integrate } from '../../lib/likelihood/plain.js';
import { Pointwise, tabulateDraw } from '../../lib/likelihood/pointwise.js';
import { Random } from '../../lib/math/random.js';
import { mean, sd, sum } from '../../lib/math/statistics.js';
import { withSubjects } from '../../lib/model/compile.js';
import { designOf, MODELS, smallTrial } from '../support/sampler-designs.js';
import { tameDraw } from '../support/tame-draw.js';

const plain = (design, draw, i) => integrate(design, draw, integrandOf(design, draw, i));

function assertPointwiseAgrees(design, draw, tolerance) {
  const { logLikelihood, zeroProbability } = new Pointwise(design).evaluate(draw);
  design.subjects.forEach((_, i) => {
    const expected = plain(design, draw, i);
    const zero = sum(expected.nodes.map((node) => (node.susceptible ? 0 : node.weight)));
    assert.ok(
      Math.abs(logLikelihood[i] - expected.logLikelihood) < tolerance,
      `${i}: ${logLikelihood[i]} is not ${expected.logLikelihood}`,
    );
    assert.ok(Math.abs(zeroProbability[i] - zero) < tolerance);
  });
}

describe('the SIMD likelihood', () => {
  const trial = smallTrial(60);

  for (const [name, change] of Object.entries(MODELS)) {
    it(`equals the plain one, with its gradient, on any trial that the model can give: ${name}`, () => {
      const template = designOf(trial, change);
      const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 60 }), (seed, count) => {
        const random = new Random(seed);
        const draw = tameDraw(template, random);
        const censoring = template.subjects.map(() => 3 * random.uniform());
        const subjects = simulateSubjects(template, draw, censoring, random).slice(0, count);
        // The first participant has a gap in their time at risk.
        const end = subjects[0].followUp;
        subjects[0].atRisk = [
          [0, 0.3 * end],
          [0.3 * end, 0.5 * end],
          [0.8 * end, end],
        ];
        const design = withSubjects(template, subjects);
        assertPointwiseAgrees(design, draw, 1e-3);

        const fast = new FastLikelihood(design, 4);
        const [gradient, expected] = [emptyGradient(design), plainGradient(design, draw)];
        gradient.logLikelihood[0] = fast.evaluate(draw, tabulateDraw(fast, draw), gradient);
        const [got, wanted] = [gradient, expected].map((g) => [...g.values, ...g.shapeScale]);
        got.forEach((x, k) =>
          assert.ok(Math.abs(x - wanted[k]) < 0.01 + 1e-3 * Math.abs(x), `${k}: ${x} is not ${wanted[k]}`),
        );
      });
      fc.assert(property, { seed: 1, numRuns: 12 });
    });
  }

  it('holds for 200 events, a frailty SD of 5, a shape of 8 and a log time of −600', () => {
    const template = designOf(trial, (m) => m.shapes('dirichlet', { atoms: 2 }));
    const subjects = template.subjects.slice(0, 24).map((subject, i) => {
      const followUp = i % 4 === 3 ? Math.exp(-600) : 1 + i / 10;
      const events = followUp < 1 ? 0 : [0, 20, 200][i % 4];
      const eventTimes = Array.from({ length: events }, (_, k) => (k + 1) / 201);
      return { ...subject, followUp, died: i % 3 === 0, eventTimes, atRisk: [[0, followUp]] };
    });
    const design = withSubjects(template, subjects);
    const draw = tameDraw(design, new Random(2));
    draw.shapes.set([0.3, 8.2]);
    draw.shapeWeights.set([0.2, 0.8]);
    for (const [frailtySd, xi1] of [
      [0.01, 0.1],
      [0.5, 0.1],
      [5, 0.1],
      [1.5, -1],
      [5, 0.5],
    ]) {
      draw.frailtySd.fill(frailtySd);
      draw.xi1[0] = xi1;
      assertPointwiseAgrees(design, draw, 5e-3);
    }
  });

  it('holds when the shapes are a million times apart, for times that only the flatter one explains', () => {
    const template = designOf(trial, (m) => m.shapes('dirichlet', { atoms: 3 }));
    const subjects = template.subjects.slice(0, 12).map((subject, i) => {
      const followUp = Math.exp([-600, -200, -1, 0, 1, 200][i >> 1]);
      return { ...subject, followUp, died: i % 2 === 0, eventTimes: [], atRisk: [[0, Math.min(1, followUp)]] };
    });
    const design = withSubjects(template, subjects);
    const draw = tameDraw(design, new Random(2));
    draw.shapes.set([0.0002, 0.01, 200]);
    draw.shapeWeights.set([0.3, 0.3, 0.4]);
    draw.xi1[0] = 0.01;
    assertPointwiseAgrees(design, draw, 5e-3);
  });

  it("draws each participant's frailty from its posterior", () => {
    const design = designOf(trial);
    const random = new Random(3);
    const draw = tameDraw(design, random);
    const pointwise = Pointwise.forAverages(design);
    const draws = Array.from({ length: 2000 }, () => pointwise.evaluate(draw, random).rateShift.slice());
    design.subjects.forEach((_, i) => {
      for (const power of [1, 2]) {
        const own = draws.map((shifts) => shifts[i] ** power);
        const expected = sum(plain(design, draw, i).nodes.map((node) => node.weight * node.rateShift ** power));
        // 120 comparisons: 4 standard errors is a family-wise 1%.
        assert.ok(
          Math.abs(mean(own) - expected) < (4 * sd(own)) / Math.sqrt(own.length),
          `${i}: ${mean(own)}, ${expected}`,
        );
      }
    });
  });
});
