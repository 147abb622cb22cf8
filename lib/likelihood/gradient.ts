import type { Design } from '../model/design.js';
import { viewDraw, type Draw } from '../model/draw.js';

/**
 * Derivatives of a log density, laid out as a draw. Those of `baseline` are in the logs of its parameters.
 * The shapes have one derivative only: `shapeScale`, in the log of a factor on them all.
 */
export interface Gradient extends Draw {
  shapeScale: Float64Array;
}

export const emptyGradient = (design: Design): Gradient => ({ ...viewDraw(design), shapeScale: new Float64Array(1) });
