import { InputError } from '../base/input-error.js';
import type { BothArms } from '../generators/arm-means.js';
import { clusterTrialPopulation } from '../generators/cluster-trial/population.js';
import { checkSettings, type Settings } from '../generators/cluster-trial/settings.js';
import { clusterTrial } from '../generators/cluster-trial/trial.js';
import type { Effects } from '../generators/effects.js';
import { paperRecipe, simulateTrial } from '../generators/paper-designs.js';
import type { Recipe } from '../generators/recipe.js';
import { strideLikePopulation } from '../generators/stride-like-population.js';
import { FOLLOW_UP, strideLikeRecipe, strideLikeTrial } from '../generators/stride-like.js';
import { Random } from '../math/random.js';
import { sum } from '../math/statistics.js';
import type { Trial } from '../trial/trial.js';
import type { StudyDesign } from './spec.js';

export type Part = 'recurrent' | 'terminal' | 'zero';

/** A design's settings, with its size. */
export type DesignOptions = Omit<StudyDesign, 'design' | 'label'>;

/** What a study needs to know of a design at one size. */
export interface Source {
  participants: number;
  clusters: number;
  /** The population mean of each covariate. */
  means: Record<string, number>;
  /** The covariates that a part of a model has unless it is given terms. */
  usualTerms(part: Part): string[];
  /** The true slope of a product of covariates; NaN where the design defines none. */
  trueSlope(part: Part, factors: string[]): number;
  simulate(seed: number): Trial;
  /** Only for a design with a treatment. */
  population?: { longestFollowUp: number; at(time: number): BothArms };
}

/** A design that obeys the model: every slope has a true value, which is 0 unless the design gives one. */
const fromRecipe = ({ clusterSizes, means, effects }: Recipe, simulate: Source['simulate']): Source => ({
  participants: sum(clusterSizes),
  clusters: clusterSizes.length,
  means,
  usualTerms: (part) => Object.keys(means).filter((name) => `${part}[${name}]` in effects),
  trueSlope: (part, factors) => effects[`${part}[${factors.join(':')}]` as keyof Effects] ?? 0,
  simulate,
});

/** Outside the model a slope has a true value only where the treatment does nothing to that process. */
function fromSettings(settings: Settings): Source {
  const { participants, clusters, rateRatio, hazardRatio, zeroShare, duration } = settings;
  const untouched = { recurrent: rateRatio === 1, terminal: hazardRatio === 1, zero: zeroShare > 0 };
  return {
    participants,
    clusters,
    means: { treat: 0.5, risk: 0 },
    usualTerms: (part) => (part === 'zero' ? [] : ['treat', 'risk']),
    trueSlope: (part, factors) => (untouched[part] && factors.includes('treat') ? 0 : NaN),
    simulate: (seed) => clusterTrial(settings, seed),
    population: { longestFollowUp: duration, at: (time) => clusterTrialPopulation(settings, time) },
  };
}

export function sourceOf(design: StudyDesign['design'], options: DesignOptions): Source {
  if (design === 'clusterTrial') return fromSettings(checkSettings(options));
  if (design !== 'strideLike') {
    return fromRecipe(paperRecipe({ ...options, design }), (seed) => simulateTrial({ ...options, design, seed }).trial);
  }
  const recipe = strideLikeRecipe(options, new Random(0));
  return {
    ...fromRecipe(recipe, (seed) => strideLikeTrial({ ...options, seed }).trial),
    population: { longestFollowUp: FOLLOW_UP.longest, at: (time) => strideLikePopulation(recipe, time) },
  };
}

const USUAL_TIME = 2;

/** When a study takes this design's counterfactual, if it does. */
export function counterfactualTime(
  asked: boolean | { time?: number } | undefined,
  { design, label }: StudyDesign,
  { population }: Source,
): number | undefined {
  if (!(asked ?? design === 'clusterTrial')) return undefined;
  if (!population) {
    throw new InputError(
      `'${label}' has no treatment, and so no counterfactual. Leave \`counterfactual\` out, or use the designs ` +
        "'clusterTrial' and 'strideLike'.",
    );
  }
  const { time = USUAL_TIME } = typeof asked === 'object' ? asked : {};
  if (time <= population.longestFollowUp) return time;
  throw new InputError(
    `Nobody in '${label}' is followed for ${time} years. Give \`counterfactual\` a \`time\` of at most ` +
      `${Math.floor(100 * population.longestFollowUp) / 100}.`,
  );
}
