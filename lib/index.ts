import { guardFunctions } from './base/surplus-arguments.js';
import * as comparisons from './comparison/public.js';
import * as fits from './fit/public.js';
import * as generators from './generators/public.js';
import * as models from './model/public.js';
import * as studies from './studies/public.js';
import * as trials from './trial/public.js';

export * from './display/public.js';
export * from './posterior/public.js';
export * from './trial/public.js';
export * from './model/public.js';
export * from './generators/public.js';
export * from './fit/public.js';
export * from './frequentist/public.js';
export * from './comparison/public.js';
export * from './studies/public.js';
export * from './report/public.js';

/**
 * @internal The functions above, made to refuse surplus arguments; `Showable` does the same for methods. These names
 * shadow those above when the code runs, and are left out of the declarations.
 */
export const {
  compare,
  jointFrailty,
  latentClass,
  loadJointFrailty,
  loadPosterior,
  loadStudy,
  model,
  prior,
  readTrial,
  simulateTrial,
  standardAnalyses,
  strideLikeTrial,
  study,
  trialFrom,
} = guardFunctions({ ...trials, ...models, ...generators, ...fits, ...comparisons, ...studies });
