import { listSome } from '../base/format.js';
import { didYouMean, quoted } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import type { Fitted } from './fitted.js';

/** A copy of one reported parameter's draws, one array a chain. */
export function drawsOf(fit: Fitted, name: string): Float64Array[] {
  const chains = fit.reported.get(name);
  if (chains) return chains.map((chain) => chain.slice());
  const names = [...fit.reported.keys()];
  throw new InputError(
    `This fit has no parameter ${quoted(name)}.${didYouMean(String(name), names)} ` +
      `Its parameters are those of summary(): ${listSome(names)}.`,
  );
}
