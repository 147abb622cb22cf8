import { formatNumber } from '../base/format.js';
import { MAX_FRAILTY_SD, type Design, type Priors, type Structure } from './design.js';
import { clusterParts } from './draw.js';
import { BASELINE_STEP_SD } from './design.js';
import { isSlopeName } from './overrides.js';
import { blockPriors, scaleOf } from './presets.js';
import type { Prior } from './prior.js';
import { activeTerms, type ModelSpec } from './spec.js';
import { totalsOf } from './totals.js';

/** Without data, the constants that come from them are not numbers, and are named instead. */
const UNKNOWN_TOTALS = { events: NaN, deaths: NaN, followUp: NaN };

function inWords(prior: Prior, fromData = ''): string {
  const n = (value: number): string =>
    Number.isNaN(value) ? fromData : formatNumber(value).replace(/(\.\d*[1-9])0+$/, '$1');
  switch (prior.family) {
    case 'normal':
      return `Normal(mean ${n(prior.mean)}, SD ${n(prior.sd)})`;
    case 'logNormal':
      return `its log is Normal(mean ${n(prior.meanLog)}, SD ${n(prior.sdLog)})`;
    case 'uniform':
      return `Uniform(0, ${n(prior.upper)})`;
    case 'gamma':
      return `Gamma(shape ${n(prior.shape)}, rate ${n(prior.rate)})`;
    case 'inverseGamma':
      return `InverseGamma(shape ${n(prior.shape)}, scale ${n(prior.scale)})`;
    case 'fixed':
      return `fixed at ${prior.value}`;
    case 'hierarchical':
      return `log-normal, with median half-Normal(SD ${n(prior.centreSd)}) and spread half-Normal(SD ${n(prior.spreadSd)})`;
  }
}

type PriorRow = [used: unknown, parameter: string, prior: string];

function baselineRows({ kind }: ModelSpec['baseline'], ofRate: string): PriorRow[] {
  switch (kind) {
    case 'quantiles':
    case 'cuts':
      return [[true, 'Each baseline rate', ofRate]];
    case 'smooth':
      return [
        [true, 'Geometric mean of the baseline rates', ofRate],
        [true, 'baselineSd, the SD of a step in the log rate', `half-Normal(SD ${BASELINE_STEP_SD})`],
      ];
    case 'powerLaw':
      return [
        [true, 'Mean baseline rate to median follow-up', ofRate],
        [true, 'Power of the baseline', 'Gamma(shape 1, rate 1)'],
      ];
  }
}

/** The priors of the two cluster terms. A design's own outrank the preset, since it may have been saved under another. */
export function clusterPriors(spec: ModelSpec, design?: Design): Pick<Priors, 'clusterSpreadSd' | 'clusterDeathSd'> {
  const { clusterSpread, clusterDeathSd } = blockPriors(spec.priors, UNKNOWN_TOTALS);
  return design?.priors ?? { clusterSpreadSd: scaleOf(clusterSpread), clusterDeathSd: scaleOf(clusterDeathSd) };
}

/** One row for each prior that the model uses, for a spec whose scenario has been applied. */
export function describePriors(
  spec: ModelSpec,
  structure: Structure,
  design?: Design,
): { Parameter: string; Prior: string }[] {
  const { terminal, zeros, clusterEffects, shapes, latentClasses, survivalBySusceptibility } = structure;
  const ofClusters = clusterPriors(spec, design);
  const { spread, death } = clusterParts({ structure, priors: ofClusters });
  const priors = blockPriors(spec.priors, design ? totalsOf(design.subjects) : UNKNOWN_TOTALS);
  const { baseline, frailtyVariance: frailty, clusterAtoms } = priors;
  const terms = activeTerms(spec);
  const per = priors.covariateScale === 'given' ? 'per unit' : 'per SD (or range, if two-valued)';
  const clustered = clusterEffects.kind !== 'none';
  const links = [!latentClasses && 'xi1', clustered && 'xi2', survivalBySusceptibility && 'terminal[unsusceptible]'];
  const halfNormal = (sd: number): string => `half-Normal(SD ${formatNumber(sd)})`;
  const frailtyWords =
    frailty.family === 'hierarchical' && !clustered ? halfNormal(frailty.centreSd) : inWords(frailty);
  const crudeRate = baseline.family === 'uniform' ? '1000 × events / follow-up' : 'log(events / follow-up)';
  const ownSlopes = Object.entries(spec.priors.overrides).filter(([name]) => isSlopeName(name));

  const rows: PriorRow[] = [
    [
      terms.recurrent.length + terms.terminal.length,
      `Slopes ${per}`,
      'Normal(mean 0), with one variance for each process',
    ],
    [terms.recurrent.length + terms.terminal.length, 'Slope variances', inWords(priors.slopeVariance)],
    ...ownSlopes.map(([name, prior]): [true, string, string] => [true, `${name}, per unit`, inWords(prior)]),
    ...baselineRows(spec.baseline, inWords(baseline, crudeRate)),
    [terminal, 'terminal[intercept]', inWords(priors.terminalIntercept, 'log(follow-up / deaths)')],
    [terminal && !latentClasses, links.filter(Boolean).join(', '), inWords(priors.association)],
    [terminal && shapes.kind !== 'gamma', 'Weibull shapes', inWords(priors.shapes)],
    [terminal && shapes.kind === 'gamma', 'Weibull shapes', 'Gamma(a, b); log a and log b are Normal(mean 0, SD 1.5)'],
    [zeros.kind === 'logistic', 'zero[intercept]', inWords(priors.zeroIntercept)],
    [terms.zero.length, `Zero slopes ${per}`, inWords(priors.zeroSlopes)],
    [
      !latentClasses,
      frailty.family === 'inverseGamma' ? 'Frailty variance' : 'Frailty SD',
      `${frailtyWords}; SD at most ${MAX_FRAILTY_SD}`,
    ],
    [clusterEffects.kind === 'dirichlet', 'Cluster atoms', inWords(clusterAtoms)],
    [clusterEffects.kind === 'normal', 'SD of cluster effects', halfNormal(clusterAtoms.sd)],
    [spread, 'SD of cluster effects about their atoms', halfNormal(ofClusters.clusterSpreadSd)],
    [death, "SD of clusters' own effects on survival", halfNormal(ofClusters.clusterDeathSd)],
    [
      clusterEffects.kind === 'dirichlet' || (terminal && shapes.kind === 'dirichlet'),
      'Dirichlet concentration',
      'Gamma(shape 1, rate 1)',
    ],
    [latentClasses, 'Number of classes', '1 + Poisson(1), with flat Dirichlet weights'],
    [latentClasses, 'Class effects', 'Normal(mean 0, SD 1.5)'],
  ];
  return rows.filter(([used]) => used).map(([, Parameter, Prior]) => ({ Parameter, Prior }));
}
