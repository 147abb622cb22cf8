import { denseModel as paperModel } from '../../bench/cases.js';
import { prior, simulateTrial } from '../../lib/index.js';
import { compileDesign } from '../../lib/model/compile.js';

export { paperModel };

export const smallTrial = (participants = 90, seed = 1) => simulateTrial({ design: 'dgp1', participants, seed }).trial;

/** Changes to the full model that between them take every branch of the likelihood and the sampler. */
export const MODELS = {
  'the full model': (m) => m,
  'no spread about the atoms': (m) => m.priors({ clusterSpread: prior.fixed(0) }),
  'paper priors': (m) => m.priors('paper'),
  'normal clusters, gamma shapes': (m) => m.variant('BMZ'),
  'no clusters, common shape': (m) => m.variant('BZ-DP').shapes('common'),
  'no zeros, power law': (m) => m.withoutZeros().baseline('powerLaw'),
  'fixed zeros, one inverse-gamma frailty': (m) =>
    m
      .fixedZeros(0.3)
      .clusterEffects('none')
      .priors({ frailtyVariance: prior.inverseGamma({ shape: 3, scale: 1 }) }),
  'no death model': (m) => m.withoutTerminal(),
  'survival by susceptibility': (m) =>
    m.survivalBySusceptibility().priors({ 'recurrent[x1]': prior.normal({ mean: 0.5, sd: 0.2 }) }),
};

export const designOf = (trial, change = (m) => m) =>
  compileDesign(trial, change(paperModel(trial).zeros('x1', 'z3')).spec);
