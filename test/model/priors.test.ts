import assert from 'node:assert/strict';
import { model, prior, trialFrom } from '../../lib/index.js';
import { compileDesign } from '../../lib/model/compile.js';

// 20 events, 10 deaths and a total follow-up of 100. `dose` is 0 or 4, and `age` has SD √35.
const rows = Array.from({ length: 20 }, (_, i) => {
  const person = { id: i, cluster: i % 4, age: 60 + i, dose: i % 3 ? 4 : 0 };
  const time = 0.2 * (i + 1);
  return [
    { ...person, start: 0, stop: time, event: 1, death: 0 },
    { ...person, start: time, stop: 5, event: 0, death: i % 2 },
  ];
});
const trial = trialFrom(rows.flat());
const base = model(trial).recurrent('age', 'dose').terminal('dose').zeros('dose');
const design = (builder) => compileDesign(trial, builder.spec);
const wide = { mean: 0, sd: Math.sqrt(10) };

const DEFAULT = {
  recurrent: [
    { kind: 'pooled', factor: 1 },
    { kind: 'pooled', factor: 1 },
  ],
  terminal: [{ kind: 'pooled', factor: 1 }],
  zero: [{ mean: 0, sd: 1 }],
  slopeVariance: { shape: 0.5, scale: 0.5 },
  zeroIntercept: { mean: 0, sd: 1.5 },
  association: { mean: 0, sd: 1 },
  terminalIntercept: { mean: Math.log(10), sd: 5 },
  baseline: { kind: 'logNormal', mean: Math.log(0.2), sd: 2.5 },
  frailty: { kind: 'hierarchical', centreSd: 1, spreadSd: 0.5 },
  shapes: { shape: 1, rate: 1 },
  clusterAtomSd: 1,
  clusterSpreadSd: 0.5,
  clusterDeathSd: 0.5,
};

const PAPER = {
  ...DEFAULT,
  recurrent: [
    { kind: 'pooled', factor: 1 / Math.sqrt(35) },
    { kind: 'pooled', factor: 1 / 4 },
  ],
  terminal: [{ kind: 'pooled', factor: 1 / 4 }],
  zero: [{ mean: 0, sd: 4 * wide.sd }],
  zeroIntercept: wide,
  association: wide,
  terminalIntercept: { mean: 0, sd: 10 },
  baseline: { kind: 'uniform', upper: 200 },
  frailty: { kind: 'inverseGamma', shape: 0.5, scale: 0.5 },
  clusterSpreadSd: 0,
  clusterDeathSd: 0,
};

describe('priors', () => {
  it('has both presets as docs/model.md gives them', () => {
    assert.deepEqual(design(base).priors, DEFAULT);
    assert.deepEqual(design(base.priors('paper')).priors, PAPER);
  });

  const paper = design(base.priors('paper'));
  const narrower = { mean: 0, sd: Math.sqrt(3) };
  const scenarios = {
    a: {
      structure: { ...paper.structure, zeros: { kind: 'fixed', probability: 0.5 } },
      zero: { columns: [], values: new Float64Array() },
      priors: { zero: [] },
    },
    b: { priors: { slopeVariance: { shape: 0.01, scale: 0.01 } } },
    c: {
      baseline: design(base.baseline({ pieces: 8 })).baseline,
      priors: { baseline: { kind: 'uniform', upper: 100 } },
    },
    d: { priors: { zeroIntercept: narrower, association: narrower, zero: [{ mean: 0, sd: 4 * narrower.sd }] } },
    e: { priors: { frailty: { kind: 'inverseGamma', shape: 0.01, scale: 0.01 } } },
  };
  for (const [name, change] of Object.entries(scenarios)) {
    it(`changes one thing of the paper priors, and nothing else, in scenario (${name})`, () => {
      const found = design(base.priors({ shapes: prior.gamma({ shape: 2, rate: 2 }) }).scenario(name));
      assert.deepEqual(found, { ...paper, ...change, priors: { ...PAPER, ...change.priors } });
      assert.equal(found.baseline.cuts.length, name === 'c' ? 7 : 4);
    });
  }

  it('lets each block be overridden alone', () => {
    const normal = { mean: 1, sd: 2 };
    const pair = { shape: 3, scale: 4 };
    const cases = [
      [{ slopeVariance: prior.inverseGamma(pair) }, { slopeVariance: pair }],
      [{ zeroIntercept: prior.normal(normal) }, { zeroIntercept: normal }],
      [{ zeroSlopes: prior.normal(normal) }, { zero: [normal] }],
      [{ association: prior.normal(normal) }, { association: normal }],
      [{ terminalIntercept: prior.normal(normal) }, { terminalIntercept: normal }],
      [{ 'terminal[intercept]': prior.normal(normal) }, { terminalIntercept: normal }],
      [{ baseline: prior.logNormal({ meanLog: 1, sdLog: 2 }) }, { baseline: { kind: 'logNormal', ...normal } }],
      [{ baseline: prior.uniform({ lower: 0, upper: 9 }) }, { baseline: { kind: 'uniform', upper: 9 } }],
      [{ frailtyVariance: prior.inverseGamma(pair) }, { frailty: { kind: 'inverseGamma', ...pair } }],
      [
        { frailtyVariance: prior.hierarchical({ centreSd: 2, spreadSd: 3 }) },
        { frailty: { kind: 'hierarchical', centreSd: 2, spreadSd: 3 } },
      ],
      [{ shapes: prior.gamma({ shape: 4, rate: 2 }) }, { shapes: { shape: 4, rate: 2 } }],
      [{ clusterAtoms: prior.normal({ mean: 0, sd: 0.3 }) }, { clusterAtomSd: 0.3 }],
      [{ clusterSpread: prior.normal({ mean: 0, sd: 0.3 }) }, { clusterSpreadSd: 0.3 }],
      [{ clusterDeathSd: prior.fixed(0) }, { clusterDeathSd: 0 }],
      [
        { covariateScale: 'given' },
        { recurrent: PAPER.recurrent, terminal: PAPER.terminal, zero: [{ mean: 0, sd: 4 }] },
      ],
    ];
    for (const [override, change] of cases)
      assert.deepEqual(design(base.priors(override)).priors, { ...DEFAULT, ...change });
  });

  it("takes one slope's prior per unit of the user's column, under either preset", () => {
    const own = prior.normal({ mean: 0.25, sd: 0.5 });
    for (const [preset, expected] of [
      ['default', DEFAULT],
      ['paper', PAPER],
    ]) {
      assert.deepEqual(design(base.priors(preset).priors({ 'recurrent[dose]': own, 'zero[dose]': own })).priors, {
        ...expected,
        recurrent: [expected.recurrent[0], { kind: 'normal', mean: 1, sd: 2 }],
        zero: [{ mean: 1, sd: 2 }],
      });
    }
  });

  it('refuses a prior on a slope that is not there, unless its whole part is switched off', () => {
    const own = prior.normal({ mean: 0, sd: 1 });
    assert.throws(() => design(base.priors({ 'recurrent[dos]': own })), /Did you mean 'recurrent\[dose\]'/);
    assert.match(design(base.priors({ 'zero[dose]': own }).withoutZeros()).notes.join(), /zero\[dose\] is not used/);
  });
});
