export { compare, type CompareOptions, type ComparisonRow } from './compare.js';
export type { Comparison } from './comparison-result.js';
export type { DifferenceRow } from './lpml.js';
export type { RateRatioRow, Sensitivity, SensitivityRow } from './sensitivity-result.js';
