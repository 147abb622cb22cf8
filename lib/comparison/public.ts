export { compare, type CompareOptions, type ComparisonRow } from './compare.js';
export type { Comparison } from './comparison.js';
export type { DifferenceRow } from './lpml.js';
export type { RateRatioRow, Sensitivity, SensitivityRow } from './sensitivity.js';
