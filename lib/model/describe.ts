import { formatNumber, plural } from '../base/format.js';
import type { Block } from '../display/show.js';
import { clusterPriors, describePriors } from './describe-priors.js';
import { type Baseline, type Design, type Structure } from './design.js';
import { clusterParts } from './draw.js';
import { applyScenario, SCENARIO_CHANGES } from './scenarios.js';
import { SMOOTH_PIECES, type ModelSpec } from './spec.js';

/** The paper's name for the model, where it has one. */
export function modelName(spec: ModelSpec): string {
  const { zeros, terminal, clusterEffects, shapes, latentClasses } = applyScenario(spec).structure;
  if (latentClasses > 0) return 'Latent class model';
  if (!terminal) return 'Recurrent-event model without death';
  const names: Record<string, string> = {
    'zeros dirichlet dirichlet': 'BMZ-DP',
    'none dirichlet dirichlet': 'BM-DP',
    'zeros none dirichlet': 'BZ-DP',
    'zeros normal gamma': 'BMZ',
  };
  return names[`${zeros.kind === 'none' ? 'none' : 'zeros'} ${clusterEffects.kind} ${shapes.kind}`] ?? 'Joint model';
}

const on = (terms: string[]): string => (terms.length > 0 ? `depends on ${terms.join(', ')}` : 'has no covariates');

function piecesInWords(pieces: number, where: string): string {
  return pieces === 1 ? 'constant' : `constant on ${pieces} pieces, cut at ${where}`;
}

const smoothInWords = (pieces: number): string =>
  `smooth: ${piecesInWords(pieces, 'quantiles of the event times')}, with a random walk on the log rate`;

/** A design's own baseline has the cuts that the data gave. */
export function baselineWords(baseline: ModelSpec['baseline'] | Baseline): string {
  switch (baseline.kind) {
    case 'quantiles':
      return piecesInWords(baseline.pieces, 'quantiles of the event times');
    case 'smooth':
      return smoothInWords(SMOOTH_PIECES);
    case 'cuts':
    case 'piecewise':
      if ('smooth' in baseline) return smoothInWords(baseline.cuts.length + 1);
      return piecesInWords(baseline.cuts.length + 1, baseline.cuts.map((cut) => formatNumber(cut)).join(', '));
    case 'powerLaw':
      return 'a power law in time';
  }
}

function deathWords(terms: string[], { terminal, shapes, survivalBySusceptibility }: Structure): string {
  if (!terminal) return 'Death: not modelled; a death ends follow-up as censoring does.';
  const shape =
    shapes.kind === 'dirichlet'
      ? `shapes from a Dirichlet process with ${shapes.atoms} atoms`
      : { gamma: 'shapes from a gamma distribution', common: 'one shape for everyone' }[shapes.kind];
  const delta = survivalBySusceptibility ? ' It differs for structural zeros.' : '';
  return `Death: log survival time ${on(terms)}.${delta} Survival is Weibull, with ${shape}.`;
}

function zeroWords(terms: string[], { zeros }: Structure): string {
  if (zeros.kind === 'none') return 'Structural zeros: none; everyone can have events.';
  const chance = zeros.kind === 'fixed' ? `is fixed at ${zeros.probability}` : `is estimated, and ${on(terms)}`;
  return `Structural zeros: the chance that someone can have no event ${chance}.`;
}

function latentWords(spec: ModelSpec, structure: Structure, design?: Design): string[] {
  const { terminal, clusterEffects, latentClasses } = structure;
  const { spread, death } = clusterParts({ structure, priors: clusterPriors(spec, design) });
  if (latentClasses > 0)
    return [`Latent classes: at most ${latentClasses}, each with its own event rate and survival.`];
  const acts = (link: string): string => `on the event rate${terminal ? ` and, through ${link}, on survival` : ''}`;
  const frailty = `Frailty: each participant has a log-normal frailty that acts ${acts('xi1')}`;
  if (clusterEffects.kind === 'none') return [`${frailty}.`, 'Clusters: no cluster effects.'];
  const source =
    clusterEffects.kind === 'normal'
      ? 'a normal distribution'
      : `a Dirichlet process with ${clusterEffects.atoms} atoms${spread ? ' and a normal spread about them' : ''}`;
  const each = design ? `each of ${plural(design.clusters, 'cluster')}` : 'each cluster';
  return [
    `${frailty}. Its SD may differ between clusters.`,
    `Clusters: ${each} has an effect from ${source}, which acts ${acts('xi2')}.${death ? ' Each also has a normal effect of its own on survival.' : ''}`,
  ];
}

/** The model and its priors in words. With a design, it gives the cuts and the constants that come from the data. */
export function describeModel(asked: ModelSpec, design?: Design): Block[] {
  const spec = applyScenario(asked);
  const structure = design?.structure ?? spec.structure;
  const { preset, scenario } = asked.priors;
  const parts = [
    `Recurrent events: the rate ${on(spec.recurrent)}. Its baseline is ${baselineWords((design ?? spec).baseline)}.`,
    deathWords(spec.terminal, structure),
    zeroWords(spec.zero, structure),
    ...latentWords(spec, structure, design),
  ];
  return [
    { heading: `${modelName(asked)} with ${preset} priors` },
    ...(scenario ? [`Sensitivity scenario (${scenario}): ${SCENARIO_CHANGES[scenario]}.`] : []),
    parts.join('\n'),
    { rows: describePriors(spec, structure, design) },
  ];
}
