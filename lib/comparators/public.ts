export { compare, type CompareOptions, type ComparisonRow } from './compare.js';
export type { Comparison } from './comparison.js';
export type { JointFrailtyFit } from './joint-frailty/fit.js';
export type { JointFrailtySpec } from './joint-frailty/spec.js';
export type { JointFrailtyRow } from './joint-frailty/wald.js';
export type { DifferenceRow } from './lpml.js';
export type { RateRatioRow, Sensitivity, SensitivityRow } from './sensitivity.js';
