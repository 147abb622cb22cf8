import type { Design } from '../../model/design.js';

/**
 * Where each parameter stands in the vector that is optimised. A process has the cumulative hazard
 * exp(intercept + slopes'x)·(t / reference)^shape. A frailty e^(qz) with power a is held as its two loadings on z, q
 * and a·q, which stay finite as its variance q² goes to 0. The cluster's loadings come last, and may be left off.
 */
export interface ParameterLayout {
  recurrent: ProcessLayout;
  death: ProcessLayout;
  participant: { onRate: number; onDeath: number };
  cluster: { onRate: number; onDeath: number };
}

export interface ProcessLayout {
  intercept: number;
  logShape: number;
  /** The first of them. */
  slopes: number;
}

export function layoutOf(design: Design): ParameterLayout {
  const death = 2 + design.recurrent.columns.length;
  const frailties = death + 2 + design.terminal.columns.length;
  return {
    recurrent: { intercept: 0, logShape: 1, slopes: 2 },
    death: { intercept: death, logShape: death + 1, slopes: death + 2 },
    participant: { onRate: frailties, onDeath: frailties + 1 },
    cluster: { onRate: frailties + 2, onDeath: frailties + 3 },
  };
}
