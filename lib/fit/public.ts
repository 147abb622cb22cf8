export { model, type ModelBuilder } from './model.js';
export type { FitOptions } from './options.js';
export { loadPosterior } from './load.js';
