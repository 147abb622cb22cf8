export { Figure } from './figure.js';
export { show } from './notebook.js';
export type { Result } from './result.js';
