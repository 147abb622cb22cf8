import type { BothArms } from '../generators/arm-means.js';

/** The counterfactual quantities that a study reports: the true value of each, and its value under no effect. */
export const QUANTITIES = {
  ratio: { truth: ([control, treated]) => treated.events / control.events, noEffect: 1 },
  difference: { truth: ([control, treated]) => treated.events - control.events, noEffect: 0 },
  rmstDifference: { truth: ([control, treated]) => treated.timeAlive - control.timeAlive, noEffect: 0 },
  control: { truth: ([control]) => control.events, noEffect: NaN },
} satisfies Record<string, { truth(arms: BothArms): number; noEffect: number }>;

export type Quantity = keyof typeof QUANTITIES;

export const QUANTITY_NAMES = Object.keys(QUANTITIES) as Quantity[];
