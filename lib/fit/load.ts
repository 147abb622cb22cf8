import { Posterior } from '../posterior/posterior.js';
import { loadFit } from '../storage/saved-fit.js';
import { trialOf } from '../trial/trial.js';

/** Opens a file that `posterior.save` wrote, in this release or an earlier one. */
export async function loadPosterior(path: string): Promise<Posterior> {
  const { trial, ...rest } = loadFit(path);
  return new Posterior({ trial: trialOf(trial), ...rest });
}
