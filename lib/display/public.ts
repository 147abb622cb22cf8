export { Figure } from './figure.js';
export type { FigureOptions } from './formats/figure-file.js';
export { show } from './notebook.js';
export type { Result } from './result.js';
