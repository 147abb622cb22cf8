// The methods paragraph of a paper, written from the spec.
import { formatNumber, plural } from '../base/format.js';
import { VERSION } from '../base/version.js';
import { describePriors } from '../model/describe-priors.js';
import { baselineWords, modelName } from '../model/describe.js';
import { clusterParts } from '../model/draw.js';
import { changingCovariates, hasExtra } from '../model/extras.js';
import { applyScenario, SCENARIO_CHANGES } from '../model/scenarios.js';
import type { Part } from '../model/terms/expand.js';
import { intervalName } from '../posterior/estimate-result.js';
import type { Posterior } from '../posterior/posterior.js';
import { covariateName } from '../trial/use-columns.js';
import type { Findings } from './findings.js';
import { parameterInWords } from './parameters.js';
import type { Blocks } from './sections.js';
import { listed, termsInWords } from './terms.js';
import { adjustment, spanOf, whom } from './wording.js';

const PAPER =
  'Tian X, Ciarleglio M, Cai J, Greene EJ, Esserman D, Li F, Zhao Y. Bayesian semi-parametric inference for clustered ' +
  'recurrent events with zero-inflation and a terminal event.';

const ROUNDING =
  'Estimates have three significant figures, and never lose a whole digit. Counts are exact. Percentages are whole, and ' +
  'a probability too near 0 or 1 to show is given as a bound.';

function dependence(posterior: Posterior, part: Part): string {
  const terms = termsInWords(posterior, part);
  return terms.length > 0 ? `depended on ${listed(terms)}` : 'had no covariates';
}

function survival(posterior: Posterior): string {
  const { terminal, shapes, survivalBySusceptibility } = posterior.design.structure;
  if (!terminal) return 'Death was not modelled, and censored follow-up.';
  const shape = {
    dirichlet: 'shapes from a Dirichlet process',
    gamma: 'shapes from a gamma distribution',
    common: 'one shape',
  }[shapes.kind];
  return `Survival followed a Weibull accelerated failure time model with ${shape}, which ${dependence(posterior, 'terminal')}${survivalBySusceptibility ? ', and differed for structural zeros' : ''}.`;
}

function zeros(posterior: Posterior): string[] {
  const { zeros } = posterior.design.structure;
  if (zeros.kind === 'none') return [];
  const chance =
    zeros.kind === 'fixed'
      ? `was fixed at ${zeros.probability}`
      : `followed a logistic model, which ${dependence(posterior, 'zero')}`;
  return [`The chance of being a structural zero, who can have no ${posterior.fitted.words.event}, ${chance}.`];
}

function heterogeneity({ design }: Posterior): string[] {
  const { terminal, clusterEffects, latentClasses } = design.structure;
  if (latentClasses > 0)
    return [`Participants fell into at most ${latentClasses} latent classes, each with its own rate and survival.`];
  const acted = `acted on the rate${terminal ? ' and on survival' : ''}`;
  const frailty = `Each participant's log-normal frailty ${acted}.`;
  if (clusterEffects.kind === 'none') return [frailty];
  const { spread, death } = clusterParts(design);
  const source =
    clusterEffects.kind === 'normal'
      ? 'a normal distribution'
      : `a Dirichlet process${spread ? ' with a normal spread about its atoms' : ''}`;
  return [
    frailty,
    `Cluster effects from ${source} ${acted}${death ? ', and each cluster had a further normal effect on survival' : ''}.`,
  ];
}

function handling({ design, trial, fitted: { words } }: Posterior): string[] {
  const changing = changingCovariates(design).map((name) => words.column(covariateName(trial.data, name)));
  const lacking = trial.data.participants.length - design.subjects.length;
  const isFilledIn = [design.recurrent, design.terminal, design.zero].some(({ columns }) =>
    columns.some(({ factors }) => factors.some((factor) => 'marks' in factor)),
  );
  return [
    changing.length > 0 && `${listed(changing)} could change during follow-up.`,
    hasExtra(design, 'counts') && `${words.Events} were known only as counts in intervals.`,
    hasExtra(design, 'lateEntry') && 'The likelihood was conditioned on being alive at entry.',
    lacking > 0 && `We left out ${plural(lacking, 'participant')} who lacked a covariate.`,
    isFilledIn && 'A missing covariate was given its mean, and an indicator.',
    'Censoring was taken to be independent.',
  ].filter((sentence) => sentence !== false);
}

function priors({ spec }: Posterior): string {
  const { preset, scenario, overrides } = spec.priors;
  const set = preset === 'default' ? "bmzdp's weakly informative default priors" : 'the priors of Tian and others';
  const own = Object.keys(overrides).length;
  return `We used ${set}${scenario ? `, with ${SCENARIO_CHANGES[scenario]}` : ''}${own > 0 ? `, of which we replaced ${own}` : ''}; the table below gives each.`;
}

function comparing(findings: Findings): string[] {
  const [first] = findings.comparisons;
  if (!first) return [];
  const { answer, standard } = first;
  const { fit, population, curves } = answer;
  const weights = population
    ? `, with Bayesian bootstrap weights on the ${population.clusters > 0 ? 'clusters' : 'participants'}`
    : '';
  const standardised =
    `In each posterior draw we worked out the mean ${fit.words.events} ${spanOf(answer)} had everyone been in each arm, and averaged over ` +
    `${whom(findings)}${weights}. Their ratio is the marginal rate ratio, ${adjustment(findings)}. ` +
    `We give its posterior median and equal-tailed ${intervalName(curves.level).replace(' ', ' credible ')}.`;
  if ('reason' in standard) return [standardised];
  const adjust = standard.comparison.adjust.map((term) => fit.words.column(term.replace(/^`([^`]*)`$/, '$1')));
  return [
    standardised,
    `The standard regressions beside it were ${adjust.length > 0 ? `adjusted for ${listed(adjust)}` : 'unadjusted'}.`,
  ];
}

function paragraph(findings: Findings): string {
  const { posterior } = findings;
  const { spec, design, samples, fitted } = posterior;
  const { terminal, latentClasses } = design.structure;
  const name = modelName(spec);
  const kind = latentClasses > 0 ? 'latent class model' : terminal ? 'joint model' : 'model';
  const clusters = design.clusterLabels.length > 0 ? ` in ${plural(design.clusterLabels.length, 'cluster')}` : '';
  const source =
    latentClasses > 0
      ? 'a reconstruction of that of Xu, Sinha and Bradley (2021)'
      : `after Tian and others${/^B[A-Z-]+$/.test(name) ? ` (${name})` : ''}`;
  return [
    `We fitted a Bayesian ${kind} of recurrent events${fitted.words.event === 'event' ? '' : ` (${fitted.words.events})`}${terminal ? ' and death' : ''}, ${source}, to ${plural(design.subjects.length, 'participant')}${clusters}.`,
    `The rate of ${fitted.words.events} ${dependence(posterior, 'recurrent')}. Its baseline was ${baselineWords(design.baseline)}.`,
    survival(posterior),
    ...zeros(posterior),
    ...heterogeneity(posterior),
    ...handling(posterior),
    priors(posterior),
    `We ran ${plural(samples.chains.length, 'Markov chain')} of ${formatNumber(fitted.drawCount / samples.chains.length)} draws after ${formatNumber(samples.warmup)} of warm-up, ` +
      `which ${fitted.verdict.converged ? 'met' : 'did not meet'} the limits on R-hat and effective sample size.`,
    ...comparing(findings),
    `The software was bmzdp ${VERSION}, an independent implementation.`,
  ].join(' ');
}

export function methods(findings: Findings): Blocks {
  const { spec, design, fitted } = findings.posterior;
  const worded = (names: string): string => {
    const [, slope] = names.match(/^(.*\]), per unit$/s) ?? [];
    if (slope) return `${parameterInWords(fitted, slope)}, per unit`;
    const parts = names.replace(/^baselineSd, .*/, 'baselineSd').split(', ');
    const meanings = parts.map((name) => parameterInWords(fitted, name));
    return meanings[0] === parts[0] ? names : meanings.join('; ');
  };
  const rows = describePriors(applyScenario(spec), design.structure, design);
  return [
    paragraph(findings),
    ...design.notes,
    `Reference: ${PAPER}`,
    ROUNDING,
    { heading: 'The priors' },
    { rows: rows.map(({ Parameter, Prior }) => ({ parameter: worded(Parameter), prior: Prior })) },
  ];
}
