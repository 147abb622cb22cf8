import { createHash } from 'node:crypto';
import { formatNumber } from '../base/format.js';
import { checkChoice } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import { checkJointFrailtyTerms } from '../frequentist/joint-frailty/spec.js';
import { sum } from '../math/statistics.js';
import * as edit from '../model/edits.js';
import { isSlopeName } from '../model/overrides.js';
import { defaultSpec, latentClassSpec, termsOf, type ModelSpec } from '../model/spec.js';
import { covariatesOf, type Terms } from '../model/terms/expand.js';
import { columnsIn } from '../model/terms/expression.js';
import type { Numeric } from '../model/terms/variables.js';
import type { Trial } from '../trial/trial.js';
import { MOST_FITS } from './check.js';
import { counterfactualTime, type DesignOptions, type Part, type Source, sourceOf } from './designs.js';
import type { CellHeading } from './records.js';
import type { Study, StudyDesign, StudyModel } from './spec.js';

/** One model on one design at one size, with all that a worker needs to fit a replicate of it. */
export interface StudyCell {
  heading: CellHeading;
  /** The study's seed, and the positions of the design and the size. Models share it, and so see the same trials. */
  place: number[];
  design: StudyDesign['design'];
  options: DesignOptions;
  model: StudyModel['model'];
  spec: ModelSpec;
  sampling: Study['sampling'];
  convergence: Study['convergence'];
  /** When the counterfactual is taken; left out for slopes only. */
  time?: number;
}

/** A replicate's seed depends on its place alone, not on what was run before it or where. */
export const replicateSeed = ({ place }: StudyCell, replicate: number): number =>
  createHash('sha256')
    .update([...place, replicate].join('/'))
    .digest()
    .readUIntBE(0, 6);

export const simulateReplicate = ({ design, options }: StudyCell, seed: number): Trial =>
  sourceOf(design, options).simulate(seed);

function specOf(study: Study, design: StudyDesign['design'], asked: StudyModel, { usualTerms }: Source): ModelSpec {
  const {
    model,
    recurrent = usualTerms('recurrent'),
    terminal = usualTerms('terminal'),
    zeros = usualTerms('zero'),
  } = asked;
  const { priors = {}, baseline = design === 'weibull' && model !== 'latentClass' ? 'powerLaw' : { pieces: 5 } } =
    asked;
  const comparator = model === 'jointFrailty' || model === 'latentClass';
  const start = comparator ? latentClassSpec() : edit.withVariant(edit.withZeros(defaultSpec(), [zeros].flat()), model);
  const spec = edit.withTerminal(edit.withRecurrent(start, [recurrent].flat()), [terminal].flat());
  return edit.withBaseline(comparator ? spec : edit.withPriors(edit.withPriors(spec, study.priors), priors), baseline);
}

function checkedTerms(spec: ModelSpec, { model, label }: StudyModel, { means }: Source): Record<Part, Terms> {
  const names = Object.keys(means);
  const columns = Object.fromEntries(names.map((name) => [name, { kind: 'number' } as const]));
  if (model === 'jointFrailty') checkJointFrailtyTerms(spec, columns);
  const terms = termsOf(spec, columns);
  for (const name of Object.values(terms).flatMap(covariatesOf))
    checkChoice(`Each covariate of '${label}'`, name, names);
  return terms;
}

/**
 * A design that gives a column a true slope is linear in it. So a transform of it has the true slope 0 if the column has
 * no effect, or is also in the model as it is. Otherwise it has none, which is NaN.
 */
function trueSlopeOf(part: Part, product: Numeric[], { products }: Terms, { trueSlope }: Source): number {
  const transformed = product.flatMap(({ of }) => (of.kind === 'column' ? [] : columnsIn(of)));
  const names = product.map(({ name }) => name);
  if (transformed.length === 0) return trueSlope(part, names);
  const isAccountedFor = (column: string): boolean => {
    const truth = trueSlope(part, [column]);
    const isInModel = products.some((other) => other.length === 1 && other[0].name === column);
    return truth === 0 || (isInModel && !Number.isNaN(truth));
  };
  return transformed.every(isAccountedFor) ? 0 : NaN;
}

/** The slopes that a study reports, with their true values. Those of splines, factors and changing terms have none. */
function trueSlopes(
  terms: Record<Part, Terms>,
  spec: ModelSpec,
  label: string,
  source: Source,
): Record<string, number> {
  const slopes = (Object.keys(terms) as Part[]).flatMap((part) =>
    terms[part].products
      .filter((product) => product.every((variable) => variable.kind === 'number'))
      .map((product) => {
        const name = `${part}[${product.map((variable) => variable.name).join(':')}]`;
        return [name, trueSlopeOf(part, product, terms[part], source)] as const;
      }),
  );
  const names = slopes.map(([name]) => name);
  if (names.length === 0) {
    throw new InputError(
      `A study reports the slopes of numeric terms, and '${label}' has none. Give it a covariate as it is.`,
    );
  }
  for (const name of Object.keys(spec.priors.overrides).filter(isSlopeName)) {
    checkChoice(`A slope with its own prior in '${label}'`, name, names);
  }
  return Object.fromEntries(slopes);
}

/** The joint frailty model has no counterfactual, and nor has a model without the treatment. */
const hasCounterfactual = ({ model }: StudyModel, terms: Record<Part, Terms>): boolean =>
  model !== 'jointFrailty' && Object.values(terms).flatMap(covariatesOf).includes('treat');

function replicatesOf(study: Study, ...own: (number | undefined)[]): number {
  const given = own.filter((count) => count !== undefined);
  return given.length > 0 ? Math.min(...given) : study.replicates;
}

/** Every cell of the study. Whatever would fail in every replicate is refused here. */
export function planStudy(study: Study): StudyCell[] {
  const { seed, sampling, convergence } = study;
  const cells = study.designs.flatMap(({ design, label, ...settings }, d) =>
    study.sizes.flatMap(({ replicates: atSize, ...size }, s) => {
      const options = { ...settings, ...size };
      const source = sourceOf(design, options);
      const trials = { design: label, participants: source.participants, clusters: source.clusters };
      const time = counterfactualTime(study.counterfactual, { design, label }, source);
      return study.models.map((asked): StudyCell => {
        const spec = specOf(study, design, asked, source);
        const terms = checkedTerms(spec, asked, source);
        const truth = trueSlopes(terms, spec, asked.label, source);
        const replicates = replicatesOf(study, atSize, asked.replicates);
        const heading = { ...trials, model: asked.label, replicates, truth };
        const cell = { heading, place: [seed, d, s], design, options, model: asked.model, spec, sampling, convergence };
        return time !== undefined && hasCounterfactual(asked, terms) ? { ...cell, time } : cell;
      });
    }),
  );
  const distinct = new Set(
    cells.map(({ heading: h }) => JSON.stringify([h.design, h.participants, h.clusters, h.model])),
  );
  if (distinct.size < cells.length) throw new InputError('Two of `sizes` are the same. List each size once.');
  const fits = sum(cells.map(({ heading }) => heading.replicates));
  if (fits > MOST_FITS) {
    throw new InputError(
      `The study has ${formatNumber(fits)} fits, and the limit is ${formatNumber(MOST_FITS)}. Split it.`,
    );
  }
  return cells;
}
