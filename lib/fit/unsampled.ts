import type { Design } from '../model/design.js';
import { Fitted } from '../posterior/fitted.js';
import type { Trial } from '../trial/trial.js';

/** A fit with no draws, which is enough to find a mistake in a question before sampling starts. */
export const unsampled = (trial: Trial, design: Design): Fitted =>
  new Fitted(trial, design, { chains: [], seed: 0, warmup: 0, warnings: [] });
