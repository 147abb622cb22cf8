// Simulation-based calibration (Talts and others, 2018): if the truth comes from the prior and the sampler is right,
// the truth's rank among the posterior draws is uniform.
import { simulateSubjects } from '../lib/generators/from-draw.js';
import { model, prior, trialFrom, type ModelBuilder } from '../lib/index.js';
import type { Nodes } from '../lib/likelihood/fast.js';
import { Pointwise } from '../lib/likelihood/pointwise.js';
import { Random } from '../lib/math/random.js';
import { sum } from '../lib/math/statistics.js';
import { compileDesign, withSubjects } from '../lib/model/compile.js';
import type { Design } from '../lib/model/design.js';
import { drawSize, viewDraw, type Draw } from '../lib/model/draw.js';
import { reportedDraws } from '../lib/posterior/parameters.js';
import { ChainRunner } from '../lib/sampler/chain.js';
import { JointTarget } from '../lib/sampler/joint/target.js';
import { drawPrior, mixtureFeatures } from './prior-draw.js';

/** A sampler that is wrong on purpose: it leaves out the Jacobian of the log shapes, as NUTS rescales them. */
class TargetWithoutJacobian extends JointTarget {
  override logDensity(position: Float64Array, out: Float64Array, nodes?: Nodes): number {
    const logDensity = super.logDensity(position, out, nodes);
    const [{ logScale }, shapes] = [this.coordinates.at, this.draw.shapes.length];
    out[logScale] -= shapes;
    return logDensity - shapes * position[logScale];
  }
}

/** How each calibrated model's trial is read, and how it differs from the plain one. */
export const CALIBRATED = {
  plain: { reading: {}, terms: (m: ModelBuilder) => m },
  history: {
    reading: { varying: ['dose'] },
    terms: (m: ModelBuilder) =>
      m
        .recurrent('byPeriod(treat, 0.8) + dose + priorEvents(1) + recentEvent(0.2)')
        .terminal('treat + dose + priorEvents(1)'),
  },
  counts: {
    reading: { varying: ['dose'], count: 'falls' },
    terms: (m: ModelBuilder) => m.recurrent('treat + dose + offset(I(x / 3)) + strata(site)').terminal('treat + dose'),
  },
  late: { reading: { lateEntry: true }, terms: (m: ModelBuilder) => m.survivalBySusceptibility() },
};

export interface Calibration {
  model?: keyof typeof CALIBRATED;
  participants: number;
  clusters: number;
  draws: number;
  thin: number;
  broken: boolean;
}

/** The full model, with fixed cuts and light-tailed priors that do not depend on any outcome. */
export function calibrationDesign({ model: name = 'plain', participants, clusters }: Calibration): Design {
  const random = new Random('calibration covariates');
  const { reading, terms } = CALIBRATED[name];
  const rows = Array.from({ length: participants }, (_, id) => {
    const cluster = id % clusters;
    const fixed = { id, cluster, treat: cluster % 2, x: random.normal(), site: id % 3 === 0 };
    const entry = 'lateEntry' in reading ? 0.8 * random.uniform() : 0;
    const lengths = 'varying' in reading ? [0.4, 0.4, 0.4, 0.4] : [1];
    // The outcomes here only let the design compile; each data set replaces them.
    return lengths.map((length, k) => ({
      ...fixed,
      start: entry + k * length,
      stop: entry + (k + 1) * length,
      ['count' in reading ? 'falls' : 'event']: +((id + k) % 4 === 1 || id % 4 === 3),
      death: +(id % 3 === 0 && k === lengths.length - 1),
      ...('varying' in reading && { dose: random.normal() }),
    }));
  });
  const trial = trialFrom(rows.flat(), reading);
  const plain = model(trial)
    .recurrent('treat', 'x')
    .terminal('treat', 'x')
    .zeros('treat', 'x')
    .baseline({ cuts: [0.3, 0.8] });
  const { spec } = terms(plain).priors({
    slopeVariance: prior.inverseGamma({ shape: 5, scale: 1 }),
    shapes: prior.gamma({ shape: 4, rate: 2 }),
    baseline: prior.logNormal({ meanLog: 0.3, sdLog: 0.7 }),
    terminalIntercept: prior.normal({ mean: 0.5, sd: 0.5 }),
    zeroIntercept: prior.normal({ mean: -0.5, sd: 1 }),
    association: prior.normal({ mean: 0, sd: 0.6 }),
    frailtyVariance: prior.hierarchical({ centreSd: 0.7, spreadSd: 0.25 }),
    clusterAtoms: prior.normal({ mean: 0, sd: 0.6 }),
  });
  return compileDesign(trial, spec);
}

/** The truth's rank for each quantity in one data set, spread over (0, 1) with ties broken at random. */
export function rankTruth(template: Design, settings: Calibration, index: number): Record<string, number> {
  const random = new Random('calibration', index);
  const truth = drawPrior(template, random);
  const censoring = template.subjects.map(({ entry = 0 }) => entry + 0.5 + 1.5 * random.uniform());
  const design = withSubjects(template, simulateSubjects(template, truth, censoring, random));
  const target = settings.broken ? new TargetWithoutJacobian(design) : new JointTarget(design);
  const { draws, thin } = settings;
  const warmup = { length: 150, acceptance: 0.8 };
  const { values } = new ChainRunner(design, target).run({
    from: ['calibration chain', index],
    warmup,
    draws,
    thin,
    seconds: Infinity,
  });

  const pointwise = new Pointwise(design);
  const quantities = (draw: Draw): Record<string, number> => ({
    ...Object.fromEntries([...reportedDraws(design, [draw])].map(([name, [[value]]]) => [name, value])),
    ...mixtureFeatures(draw),
    logLikelihood: sum(pointwise.evaluate(draw).logLikelihood),
  });
  const size = drawSize(design);
  const drawn = Array.from({ length: draws }, (_, s) =>
    quantities(viewDraw(design, values.subarray(s * size, (s + 1) * size))),
  );
  const ranks = Object.entries(quantities(truth)).map(([name, value]): [string, number] => {
    const below = drawn.filter((draw) => draw[name] < value).length;
    const ties = drawn.filter((draw) => draw[name] === value).length;
    return [name, (below + (ties + 1) * random.uniform()) / (draws + 1)];
  });
  return Object.fromEntries(ranks);
}

/** Neyman's smooth test of order 4, which looks for a shift, a wrong spread, a skew and wrong tails. */
export function uniformityP(ranks: number[]): number {
  const legendre = [
    (x: number): number => x,
    (x: number): number => (3 * x ** 2 - 1) / 2,
    (x: number): number => (5 * x ** 3 - 3 * x) / 2,
    (x: number): number => (35 * x ** 4 - 30 * x ** 2 + 3) / 8,
  ];
  const statistic = sum(
    legendre.map((p, k) => ((2 * k + 3) * sum(ranks.map((u) => p(2 * u - 1))) ** 2) / ranks.length),
  );
  return Math.exp(-statistic / 2) * (1 + statistic / 2);
}

/** Each quantity's p-value, and those that fail at a family-wise 1% by Bonferroni's rule. */
export function judge(ranks: Record<string, number>[]): { p: Record<string, number>; failed: string[] } {
  const names = Object.keys(ranks[0]);
  const p = Object.fromEntries(names.map((name) => [name, uniformityP(ranks.map((row) => row[name]))]));
  return { p, failed: names.filter((name) => !(p[name] >= 0.01 / names.length)) };
}
