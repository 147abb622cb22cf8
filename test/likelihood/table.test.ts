import assert from 'node:assert/strict';
import fc from 'fast-check';
import { FastLikelihood } from '../../lib/likelihood/fast.js';
import { gammaMixture, terminalTerm } from '../../lib/likelihood/mixture.js';
import { Random } from '../../lib/math/random.js';
import { sum } from '../../lib/math/statistics.js';
import { viewDraw } from '../../lib/model/draw.js';
import { designOf, smallTrial } from '../support/sampler-designs.js';

const template = designOf(smallTrial(30));

/** Reads the table at residuals of `scale` times these log times, through participants who differ in nothing else. */
function tableReader(logTimes, died, scale) {
  const subjects = logTimes.map((logTime) => {
    const followUp = Math.exp(logTime);
    return { cluster: 0, died, followUp, eventTimes: [], atRisk: [[0, followUp]] };
  });
  const blank = (block) => ({ ...block, values: new Float64Array(subjects.length * block.columns.length) });
  const { recurrent, terminal, zero } = template;
  const blocks = { recurrent: blank(recurrent), terminal: blank(terminal), zero: blank(zero) };
  const design = { ...template, subjects, ...blocks };
  const fast = new FastLikelihood(design, 1);
  const draw = viewDraw(design);
  draw.baseline.fill(1e-9);
  draw.frailtySd.fill(0.1);
  const { floats, latentLanes, at, run } = fast.packed;
  return (mixture, shift) => {
    fast.setMixture(mixture, shift);
    fast.drawLatents(draw, scale, 0, new Random(1));
    run.binResiduals();
    const values = [...latentLanes].map((lane) => floats[lane + at.LOG_B / 4]);
    return { values, binned: run.binnedLogLikelihood(fast.loadMixture(mixture, shift), shift) };
  };
}

/** Shapes from 0.1 to ten million, of which the grid can resolve only the lower end. */
function wildMixture(random) {
  if (random.uniform() < 0.3) return gammaMixture(10 ** (-1.5 * random.uniform()), 10 ** (-6 * random.uniform()));
  const shapes = Float64Array.from({ length: 1 + random.integer(5) }, () => 10 ** (8 * random.uniform() ** 3 - 1));
  const weights = shapes.map(() => random.exponential() ** 2);
  return { shapes, weights: weights.map((weight) => weight / sum(weights)) };
}

describe('the table of the death model', () => {
  // The trapezoid rule in u, where the residual is 0.01·sinh(u), reaches ±110 and sees any feature that a cell can hold.
  const step = 0.01;
  const points = Array.from({ length: 2001 }, (_, k) => step * (k - 1000));
  const residuals = points.map((u) => 0.01 * Math.sinh(u));
  const readDeaths = tableReader(
    residuals.map((e) => e / 10),
    true,
    10,
  );
  const mass = ({ values }) => sum(values.map((value, k) => Math.exp(value) * 0.01 * Math.cosh(points[k]) * step));

  it('is a density, however sharp the shapes: a spike gains no mass from the width of its cell', () => {
    const property = fc.property(fc.nat(), fc.boolean(), (seed, fewDie) => {
      const random = new Random(seed);
      const mixture = wildMixture(random);
      const total = mass(readDeaths(mixture, fewDie ? -10 * random.uniform() : 0));
      assert.ok(total < 1.01, `${total}`);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('follows the mixture itself when no shape is too sharp', () => {
    const mixture = { shapes: Float64Array.of(0.3, 1, 3), weights: Float64Array.of(0.2, 0.5, 0.3) };
    for (const shift of [0, -2]) {
      const read = readDeaths(mixture, shift);
      residuals.forEach((e, k) => {
        const expected = Math.exp(terminalTerm(mixture, e, true).value);
        assert.ok(Math.abs(Math.exp(read.values[k]) - expected) < 1e-3, `${e}`);
      });
    }
  });

  it('gives no chance of survival above 1 beyond its last cell, binned or not', () => {
    const readSurvivors = tableReader([-600, -100, -20, -1, 0, 1], false, 1e4);
    const { values, binned } = readSurvivors({ shapes: Float64Array.of(1e-4), weights: Float64Array.of(1) }, 0);
    assert.ok(
      values.every((value) => value <= 0),
      `${values}`,
    );
    assert.ok(Math.abs(binned - sum(values)) < 1e-3, `${binned} is not ${sum(values)}`);
  });
});
