export { Figure } from './figure.js';
export type { Result } from './result.js';
