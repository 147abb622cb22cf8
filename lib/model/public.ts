export type { PriorOverrides } from './overrides.js';
export { prior, type Prior } from './prior.js';
export type { ModelSpec } from './spec.js';
