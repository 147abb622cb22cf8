/** A node of a quadrature rule, with the log of its share of the integral. */
export interface QuadratureNode {
  at: number;
  logMass: number;
}

/** An integrand exp(main + factor), where `main` is concave with its peak near `centre`, and `factor` ≤ `ceiling`. */
export interface BoundedIntegrand {
  main: (x: number) => number;
  factor: (x: number) => number;
  ceiling: number;
  centre: number;
  /** A step that sees every feature of the integrand. */
  step: number;
}

const NEGLIGIBLE = 28;
const MAX_NODES = 20_000;

/**
 * The trapezoid rule over the whole line. It walks out until the bound shows that nothing is left, so that it misses
 * no distant mode, and halves the step until its odd and even nodes agree.
 */
export function adaptiveNodes({ main, factor, ceiling, centre, step }: BoundedIntegrand): QuadratureNode[] {
  for (let h = step; ; h /= 2) {
    const nodes: QuadratureNode[] = [];
    let top = -Infinity;
    const open = [true, true];
    for (let k = 0; k < MAX_NODES && (open[0] || open[1]); k++) {
      for (let side = 0; side < 2; side++) {
        if (!open[side]) continue;
        const at = centre + (side ? -k - 1 : k) * h;
        const bound = main(at) + Math.log(h);
        const logMass = bound + factor(at);
        nodes.push({ at, logMass });
        if (logMass > top) top = logMass;
        open[side] = bound + ceiling > top - NEGLIGIBLE;
      }
    }
    const kept = nodes.filter((node) => node.logMass > top - NEGLIGIBLE);
    const halves = [0, 0];
    for (const { at, logMass } of kept) halves[Math.round((at - centre) / h) & 1] += Math.exp(logMass - top);
    if (Math.abs(halves[0] - halves[1]) <= 1e-4 * (halves[0] + halves[1]) || nodes.length > MAX_NODES / 2) return kept;
  }
}
