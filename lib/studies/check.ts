import { checkFitOptions } from '../fit/options.js';
import { CLUSTER_TRIAL_SETTINGS } from '../generators/cluster-trial/settings.js';
import { PAPER_DESIGNS } from '../generators/paper-designs.js';
import { checkChoice, checkCount, checkOptions, checkPositive, checkSeed, quoted } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import { PRESETS, VARIANTS } from '../model/spec.js';
import type { Study, StudySpec } from './spec.js';

const KEYS = [
  'title',
  'designs',
  'sizes',
  'models',
  'priors',
  'replicates',
  'seed',
  'sampling',
  'convergence',
  'counterfactual',
];

export const MOST_FITS = 1_000_000;

function checkText(what: string, value: unknown): string {
  if (typeof value === 'string' && value.trim() !== '') return value;
  throw new InputError(`${what} must be some text, not ${quoted(value)}.`);
}

/** The items as objects, where a bare value stands for `{ [key]: value }`. */
function itemsOf<Item>(list: string, key: string, items: unknown): Item[] {
  if (!Array.isArray(items) || items.length === 0) {
    throw new InputError(`\`${list}\` must be a list of at least one item, not ${quoted(items)}.`);
  }
  return items.map((item) => (typeof item === 'object' && item !== null ? item : { [key]: item }));
}

function labelled<Item extends { label?: string }>(
  list: string,
  items: Item[],
  name: (item: Item) => string,
): (Item & { label: string })[] {
  const labels = items.map((item) => checkText('A `label`', item.label ?? name(item)));
  const repeated = labels.find((label, i) => labels.indexOf(label) < i);
  if (repeated) throw new InputError(`Two ${list} are called '${repeated}'. Give each its own \`label\`.`);
  return items.map((item, i) => ({ ...item, label: labels[i] }));
}

function settingsOf(design: Study['designs'][number]['design']): string[] {
  if (design === 'clusterTrial') return CLUSTER_TRIAL_SETTINGS;
  return design === 'strideLike' ? ['effects'] : ['effects', 'covariateSd', 'zeros', 'censoring'];
}

function checkDesigns(given: unknown): Study['designs'] {
  const designs = itemsOf<Study['designs'][number]>('designs', 'design', given);
  for (const design of designs) {
    checkChoice("A study's `design`", design.design, [...PAPER_DESIGNS, 'strideLike', 'clusterTrial']);
    const own = settingsOf(design.design);
    checkOptions(`The design '${design.design}'`, design, ['design', 'label', 'participants', 'clusters', ...own]);
  }
  return labelled('designs', designs, ({ design }) => design);
}

function checkSizes(given: unknown): Study['sizes'] {
  const sizes = itemsOf<Study['sizes'][number]>('sizes', 'participants', given);
  for (const size of sizes) {
    checkOptions('A size', size, ['participants', 'clusters', 'replicates']);
    for (const [key, value] of Object.entries(size)) if (value !== undefined) checkCount(`\`${key}\``, value, 1);
  }
  return sizes;
}

function checkModels(given: unknown): Study['models'] {
  const models = itemsOf<Study['models'][number]>('models', 'model', given);
  for (const model of models) {
    checkChoice("A study's `model`", model.model, [...VARIANTS, 'jointFrailty', 'latentClass']);
    const comparator = model.model === 'jointFrailty' || model.model === 'latentClass';
    const own = comparator ? [] : ['priors', 'baseline', ...(model.model === 'BM-DP' ? [] : ['zeros'])];
    checkOptions(`The model '${model.model}'`, model, [
      'model',
      'label',
      'recurrent',
      'terminal',
      'replicates',
      ...own,
    ]);
    if (model.replicates !== undefined) checkCount('`replicates`', model.replicates, 1, MOST_FITS);
  }
  return labelled('models', models, ({ model }) => model);
}

function checkSampling(sampling: StudySpec['sampling'] = {}): Study['sampling'] {
  checkOptions('`sampling`', sampling, ['chains', 'warmup', 'draws']);
  checkFitOptions(sampling);
  return { ...sampling, chains: sampling.chains ?? 2 };
}

function checkConvergence(rule: StudySpec['convergence'] = {}): Study['convergence'] {
  checkOptions('`convergence`', rule, ['rhat', 'essBulk', 'essTail']);
  const { rhat = 1.05, essBulk = 100, essTail = 100 } = rule;
  if (checkPositive('`rhat`', rhat) <= 1) throw new InputError(`\`rhat\` must be above 1, such as 1.05, not ${rhat}.`);
  return { rhat, essBulk: checkPositive('`essBulk`', essBulk), essTail: checkPositive('`essTail`', essTail) };
}

function checkCounterfactual(asked: StudySpec['counterfactual']): Study['counterfactual'] {
  if (asked === undefined || typeof asked === 'boolean') return asked;
  checkOptions('`counterfactual`', asked, ['time']);
  if (asked.time !== undefined) checkPositive("The counterfactual's `time`", asked.time);
  return asked;
}

/** A copy of the study with its defaults written out. Whether designs, sizes and models suit each other is for `planStudy`. */
export function checkStudy(spec: StudySpec): Study {
  checkOptions('A study', spec, KEYS);
  const { title = 'Simulation study', designs = ['dgp1'], sizes = [{}], models = ['BMZ-DP'] } = spec;
  const { priors = 'default', replicates = 250, seed = 1 } = spec;
  const checked: Study = {
    title: checkText('`title`', title),
    designs: checkDesigns(designs),
    sizes: checkSizes(sizes),
    models: checkModels(models),
    priors: checkChoice("A study's `priors`", priors, PRESETS),
    replicates: checkCount('`replicates`', replicates, 1, MOST_FITS),
    seed: checkSeed(seed),
    sampling: checkSampling(spec.sampling),
    convergence: checkConvergence(spec.convergence),
    counterfactual: checkCounterfactual(spec.counterfactual),
  };
  return JSON.parse(JSON.stringify(checked));
}
