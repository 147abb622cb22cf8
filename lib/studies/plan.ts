import { createHash } from 'node:crypto';
import { formatNumber } from '../base/format.js';
import type { Effects } from '../generators/effects.js';
import type { SimulatedTrial } from '../generators/generate.js';
import { paperRecipe, simulateTrial, type SimulationOptions } from '../generators/paper-designs.js';
import type { Recipe } from '../generators/recipe.js';
import { strideLikeRecipe, strideLikeTrial } from '../generators/stride-like.js';
import { checkChoice } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import { Random } from '../math/random.js';
import { sum } from '../math/statistics.js';
import * as edit from '../model/edits.js';
import { isSlopeName } from '../model/overrides.js';
import { activeTerms, defaultSpec, latentClassSpec, type ModelSpec } from '../model/spec.js';
import { expandTerms } from '../model/terms/expand.js';
import { MOST_FITS } from './check.js';
import type { CellHeading } from './records.js';
import type { Study, StudyDesign, StudyModel } from './spec.js';

/** One model on one design at one size, with all that a worker needs to fit a replicate of it. */
export interface StudyCell {
  heading: CellHeading;
  /** The study's seed, and the positions of the design and the size. Models share it, and so see the same trials. */
  place: number[];
  design: StudyDesign['design'];
  options: Omit<SimulationOptions, 'design'>;
  model: StudyModel['model'];
  spec: ModelSpec;
  sampling: Study['sampling'];
  convergence: Study['convergence'];
}

/** A replicate's seed depends on its place alone, not on what was run before it or where. */
export const replicateSeed = ({ place }: StudyCell, replicate: number): number =>
  createHash('sha256')
    .update([...place, replicate].join('/'))
    .digest()
    .readUIntBE(0, 6);

export const simulateReplicate = ({ design, options }: StudyCell, seed: number): SimulatedTrial =>
  design === 'strideLike' ? strideLikeTrial({ ...options, seed }) : simulateTrial({ ...options, design, seed });

function specOf(study: Study, design: StudyDesign['design'], asked: StudyModel, { effects, means }: Recipe): ModelSpec {
  const acting = (part: 'recurrent' | 'terminal' | 'zero'): string[] =>
    Object.keys(means).filter((name) => `${part}[${name}]` in effects);
  const { model, recurrent = acting('recurrent'), terminal = acting('terminal'), zeros = acting('zero') } = asked;
  const { priors = {}, baseline = design === 'weibull' && model !== 'latentClass' ? 'powerLaw' : { pieces: 5 } } =
    asked;
  const comparator = model === 'jointFrailty' || model === 'latentClass';
  const start = comparator ? latentClassSpec() : edit.withVariant(edit.withZeros(defaultSpec(), [zeros].flat()), model);
  const spec = edit.withTerminal(edit.withRecurrent(start, [recurrent].flat()), [terminal].flat());
  return edit.withBaseline(comparator ? spec : edit.withPriors(edit.withPriors(spec, study.priors), priors), baseline);
}

/** The model's slopes with their true values: 0 for one that the design does not have. */
function trueSlopes(spec: ModelSpec, label: string, { effects, means }: Recipe): Record<string, number> {
  const names = Object.entries(activeTerms(spec)).flatMap(([part, terms]) =>
    expandTerms(terms, means).map((factors) => {
      for (const factor of factors) checkChoice(`Each covariate of '${label}'`, factor, Object.keys(means));
      return `${part}[${factors.join(':')}]`;
    }),
  );
  if (names.length === 0) throw new InputError(`A study reports slopes, and '${label}' has none. Give it a covariate.`);
  for (const name of Object.keys(spec.priors.overrides).filter(isSlopeName)) {
    checkChoice(`A slope with its own prior in '${label}'`, name, names);
  }
  return Object.fromEntries(names.map((name) => [name, effects[name as keyof Effects] ?? 0]));
}

/** Every cell of the study. Whatever would fail in every replicate is refused here. */
export function planStudy(study: Study): StudyCell[] {
  const { seed, sampling, convergence } = study;
  const cells = study.designs.flatMap(({ design, label, ...settings }, d) =>
    study.sizes.flatMap(({ replicates = study.replicates, ...size }, s) => {
      const options = { ...settings, ...size };
      const recipe =
        design === 'strideLike' ? strideLikeRecipe(options, new Random(0)) : paperRecipe({ ...options, design });
      const trials = { design: label, participants: sum(recipe.clusterSizes), clusters: recipe.clusterSizes.length };
      return study.models.map((asked): StudyCell => {
        const spec = specOf(study, design, asked, recipe);
        const heading = { ...trials, model: asked.label, replicates, truth: trueSlopes(spec, asked.label, recipe) };
        return { heading, place: [seed, d, s], design, options, model: asked.model, spec, sampling, convergence };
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
