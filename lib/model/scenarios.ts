import type { PriorOverrides } from './overrides.js';
import { prior } from './prior.js';
import type { ModelSpec, Scenario } from './spec.js';

/** What each of the paper's sensitivity scenarios changes, in words. */
export const SCENARIO_CHANGES: Record<Scenario, string> = {
  a: 'everyone is a structural zero with probability 0.5',
  b: 'IG(0.01, 0.01) on both slope variances',
  c: '8 baseline pieces, each with a Uniform(0, 100) prior',
  d: 'prior variance 3 for the structural-zero coefficients, xi1 and xi2',
  e: 'IG(0.01, 0.01) on the frailty variances',
};

const vague = prior.inverseGamma({ shape: 0.01, scale: 0.01 });
const narrower = prior.normal({ mean: 0, sd: Math.sqrt(3) });

const SCENARIO_PRIORS: Record<Scenario, PriorOverrides> = {
  a: {},
  b: { slopeVariance: vague },
  c: { baseline: prior.uniform({ upper: 100 }) },
  d: { zeroIntercept: narrower, zeroSlopes: narrower, association: narrower },
  e: { frailtyVariance: vague },
};

/** The same model, with its scenario written into its structure, baseline and overrides. */
export function applyScenario(spec: ModelSpec): ModelSpec {
  const { preset, scenario, overrides } = spec.priors;
  if (scenario === null) return spec;
  return {
    ...spec,
    structure: scenario === 'a' ? { ...spec.structure, zeros: { kind: 'fixed', probability: 0.5 } } : spec.structure,
    baseline: scenario === 'c' ? { kind: 'quantiles', pieces: 8 } : spec.baseline,
    priors: { preset, scenario: null, overrides: { ...SCENARIO_PRIORS[scenario], ...overrides } },
  };
}
