import { currentNotebook } from './notebook.js';

/** A signal that aborts when the given one does, or when the user interrupts the notebook's kernel. */
export function interruptible(signal?: AbortSignal): AbortSignal {
  const signals = [signal, currentNotebook()?.interrupt].filter((one) => one !== undefined);
  return signals.length === 1 ? signals[0] : AbortSignal.any(signals);
}
