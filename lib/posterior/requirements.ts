// Refusals of a question that the fitted model has no part for.
import { InputError } from '../base/input-error.js';
import type { Fitted } from './fitted.js';

export function requireDeathModel(fit: Fitted, method: string): void {
  if (fit.design.structure.terminal) return;
  throw new InputError(`${method}() does not apply: this model has no death model. Fit it with .terminal().`);
}

export function requireClusters(fit: Fitted, method: string): void {
  if (fit.design.structure.clusterEffects.kind !== 'none') return;
  const clusters = new Set(fit.participants.map(({ cluster }) => cluster)).size;
  const reason = clusters > 1 ? 'this model ignores the clusters' : 'the trial has one cluster or no cluster column';
  throw new InputError(`${method}() does not apply: ${reason}, so there are no cluster effects.`);
}
