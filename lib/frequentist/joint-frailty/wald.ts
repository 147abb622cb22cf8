import { normalQuantile } from '../../math/normal-scores.js';
import type { Design } from '../../model/design.js';
import type { JointFrailtyMaximum } from './maximum.js';

/** One parameter of a joint frailty fit. What cannot be estimated is NaN. */
export interface JointFrailtyRow {
  /** Such as `recurrent[treat]`, `hazard[treat]` or `frailtyVariance`. */
  name: string;
  /** The maximum likelihood estimate. */
  estimate: number;
  /** Its standard error, from the observed information. */
  se: number;
  /** The lower end of the Wald interval. */
  lower: number;
  /** The upper end of the Wald interval. */
  upper: number;
}

type Quantity = (x: Float64Array) => number;

/** The standard error of a function of the parameters, by the delta method. */
function deltaMethod({ x, covariance, concave }: JointFrailtyMaximum, quantity: Quantity): number {
  if (!concave) return NaN;
  const slopes = x.map((value, k) => (quantity(x.with(k, value + 1e-7)) - quantity(x.with(k, value - 1e-7))) / 2e-7);
  let variance = 0;
  slopes.forEach((a, j) => slopes.forEach((b, k) => (variance += a * b * covariance.get(j, k))));
  return Math.sqrt(variance);
}

/** Whether both of a frailty's loadings are 0, to within the maximiser's tolerance. */
export const vanishes = ({ x, layout, covariance }: JointFrailtyMaximum, frailty: 'participant' | 'cluster'): boolean =>
  Object.values(layout[frailty]).every((k) => Math.abs(x[k]) < Math.min(0.02, 0.02 * Math.sqrt(covariance.get(k, k))));

/** Every reported parameter, on the user's own scales. */
export function waldRows(design: Design, fit: JointFrailtyMaximum, level: number): JointFrailtyRow[] {
  const { layout, reference } = fit;
  const z = normalQuantile((1 + level) / 2);
  const row = (name: string, quantity: Quantity): JointFrailtyRow => {
    const [estimate, se] = [quantity(fit.x), deltaMethod(fit, quantity)];
    return { name, estimate, se, lower: estimate - z * se, upper: estimate + z * se };
  };
  const positive = (name: string, log: Quantity): JointFrailtyRow => {
    const { estimate, se, lower, upper } = row(name, log);
    return {
      name,
      estimate: Math.exp(estimate),
      se: se * Math.exp(estimate),
      lower: Math.exp(lower),
      upper: Math.exp(upper),
    };
  };
  const weibull = (part: 'recurrent' | 'death'): JointFrailtyRow[] => {
    const { intercept, logShape } = layout[part];
    return [
      positive(`${part}Shape`, (x) => x[logShape]),
      positive(`${part}Scale`, (x) => Math.log(reference) - x[intercept] / Math.exp(x[logShape])),
    ];
  };
  // The variance's interval is the square of the Wald interval of its root, which stays sensible near 0.
  const frailty = (prefix: string, zero: boolean, own: number, other: number): JointFrailtyRow[] => {
    const root = row(`${prefix}Variance`, (x) => Math.sign(fit.x[own]) * x[own]);
    const variance = { ...root, lower: Math.max(0, root.lower) ** 2, upper: root.upper ** 2 };
    const power = `${prefix}Power`;
    return zero
      ? [
          { ...variance, estimate: 0, se: NaN },
          { name: power, estimate: NaN, se: NaN, lower: NaN, upper: NaN },
        ]
      : [
          { ...variance, estimate: root.estimate ** 2, se: 2 * root.estimate * root.se },
          row(power, (x) => x[other] / x[own]),
        ];
  };

  const { recurrent, death, participant, cluster } = layout;
  return [
    ...design.recurrent.columns.map(({ name, scale }, c) =>
      row(`recurrent[${name}]`, (x) => x[recurrent.slopes + c] / scale),
    ),
    ...design.terminal.columns.map(({ name, scale }, c) => row(`hazard[${name}]`, (x) => x[death.slopes + c] / scale)),
    ...design.terminal.columns.map(({ name, scale }, c) =>
      row(`terminal[${name}]`, (x) => -x[death.slopes + c] / scale / Math.exp(x[death.logShape])),
    ),
    ...weibull('recurrent'),
    ...weibull('death'),
    ...frailty('frailty', vanishes(fit, 'participant'), participant.onRate, participant.onDeath),
    ...(design.clusters > 1 ? frailty('cluster', vanishes(fit, 'cluster'), cluster.onDeath, cluster.onRate) : []),
  ];
}
