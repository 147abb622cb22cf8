import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';

/** The Weibull shapes θ_k of the death model, with their weights π_k. */
export interface Mixture {
  shapes: Float64Array;
  weights: Float64Array;
}

/** `gammaMixture` gives at most the usual number of atoms, unless that would leave more than a small mass below them. */
const GAMMA_ATOMS = { usual: 48, most: 256 };
const SMALL_MASS = 1e-3;

/**
 * κ ~ Gamma(a, b) as a discrete mixture: the trapezoid rule in log κ, whose error falls exponentially with the step.
 * The mass below the lowest atom is lumped on it. A large lump would be a Weibull of its own, which the model has not.
 */
export function gammaMixture(a: number, b: number): Mixture {
  const step = 1 / Math.sqrt(a + 9);
  const top = Math.log(a + 6 * Math.sqrt(a) + 14);
  const logWeight = (y: number): number => a * (y - Math.log(a)) - Math.exp(y) + a;
  const logShapes: number[] = [];
  for (let y = top; logShapes.length < GAMMA_ATOMS.most && (y > Math.log(a) || logWeight(y) > -28); y -= step) {
    // The mass below a small κ·b = e^y is about e^(ay).
    if (logShapes.length >= GAMMA_ATOMS.usual && Math.exp(a * y) < SMALL_MASS) break;
    logShapes.push(y);
  }
  const weights = Float64Array.from(logShapes, (y) => Math.exp(logWeight(y)));
  weights[weights.length - 1] /= -Math.expm1(-a * step);
  const total = weights.reduce((x, y) => x + y);
  return { shapes: Float64Array.from(logShapes, (y) => Math.exp(y) / b), weights: weights.map((w) => w / total) };
}

/** A draw's shapes, whatever their prior. Empty without a death model. */
export function shapeMixture(design: Design, draw: Draw): Mixture {
  const { terminal, shapes } = design.structure;
  if (terminal && shapes.kind === 'gamma') return gammaMixture(draw.shapes[0], draw.shapes[1]);
  return { shapes: draw.shapes, weights: draw.shapeWeights };
}

/** log Σ π_k (θ_k e^(θ_k e))^Δ exp(−e^(θ_k e)) and its slope in the residual e, for a death (Δ = 1) or a survivor. */
export function terminalTerm({ shapes, weights }: Mixture, e: number, died: boolean): { value: number; slope: number } {
  let [top, total, slope] = [-Infinity, 0, 0];
  for (let k = 0; k < shapes.length; k++) {
    const hazard = Math.exp(shapes[k] * e);
    const term = Math.log(died ? weights[k] * shapes[k] : weights[k]) + (died ? shapes[k] * e : 0) - hazard;
    if (term === -Infinity) continue;
    if (term > top) {
      const shrink = Math.exp(top - term);
      total *= shrink;
      slope *= shrink;
      top = term;
    }
    const share = Math.exp(term - top);
    total += share;
    slope += share * shapes[k] * (+died - hazard);
  }
  return total > 0 ? { value: top + Math.log(total), slope: slope / total } : { value: -Infinity, slope: 0 };
}

/** The log chance that the residual of log survival time exceeds e. */
export const logSurvival = (mixture: Mixture, e: number): number => terminalTerm(mixture, e, false).value;

/** The log density of that residual. The density of the time R itself is this over R. */
export const logDensity = (mixture: Mixture, e: number): number => terminalTerm(mixture, e, true).value;
