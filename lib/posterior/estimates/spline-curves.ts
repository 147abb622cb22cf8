import { pooled } from '../../math/convergence.js';
import { evenlySpaced } from '../../math/density.js';
import { quantile } from '../../math/statistics.js';
import { covariatesOverTime } from '../../model/situation.js';
import type { DesignColumn, Factor } from '../../model/terms/columns.js';
import { columnsIn, evaluate, labelOf, type Expression } from '../../model/terms/expression.js';
import { splineValue } from '../../model/terms/spline.js';
import { covariateName } from '../../trial/use-columns.js';
import { estimate } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import { SLOPE_BLOCKS } from '../parameters.js';

type SplineFactor = Factor & { kind: 'spline' };

/** The ratio that a spline gives to each value of its covariate, against the median. */
export interface SplineCurve {
  part: (typeof SLOPE_BLOCKS)[number];
  /** As in `ns(age, 3)` or `treat:ns(age, 3)`. */
  term: string;
  /** Whether the spline is multiplied by something else, so that the curve is a ratio of ratios. */
  isInteraction: boolean;
  /** The slopes that it is made of. */
  slopes: string[];
  covariate: string;
  median: number;
  points: { x: number; ratio: number; lower: number; upper: number }[];
}

const POINTS = 60;

const splinesIn = ({ factors }: DesignColumn): SplineFactor[] => factors.filter((factor) => factor.kind === 'spline');

/** The columns of each term with one spline in it. A product of two is a surface, and no curve. */
function splineTerms(columns: readonly DesignColumn[]): Map<string, DesignColumn[]> {
  const terms = new Map<string, DesignColumn[]>();
  for (const column of columns.filter((one) => splinesIn(one).length === 1)) {
    const [{ term }] = splinesIn(column);
    const end = column.name.indexOf(term) + term.length;
    const name = column.name.slice(0, end) + column.name.slice(end).replace(/^\d+/, '');
    terms.set(name, [...(terms.get(name) ?? []), column]);
  }
  return terms;
}

/** What the fitted participants have, but for values that were filled in. */
function observedValues(fit: Fitted, of: Expression): number[] {
  const names = columnsIn(of).map((name) => covariateName(fit.trial.data, name));
  const isObserved = fit.participants.map(({ covariates }) => names.every((name) => covariates[name] !== null));
  return fit.design.subjects
    .filter((_, i) => isObserved[i])
    .flatMap(covariatesOverTime)
    .map((covariates) => evaluate(of, covariates) as number);
}

function curveOf(
  fit: Fitted,
  part: SplineCurve['part'],
  term: string,
  columns: DesignColumn[],
  level: number,
): SplineCurve {
  const splines = columns.flatMap(splinesIn);
  const slopes = columns.map(({ name }) => `${part}[${name}]`);
  const draws = slopes.map((name) => pooled(fit.reported.get(name)!));
  const values = observedValues(fit, splines[0].of);
  const [least, median, most] = [0, 0.5, 1].map((share) => quantile(values, share));
  const grid = evenlySpaced(least, most, POINTS);
  const points = [...new Set([...grid, median])]
    .sort((a, b) => a - b)
    .map((x) => {
      const steps = splines.map((spline) => splineValue(spline, x) - splineValue(spline, median));
      const logRatios = draws[0].map((_, s) => steps.reduce((total, step, k) => total + step * draws[k][s], 0));
      const { mean, lower, upper } = estimate(logRatios, level);
      return { x, ratio: Math.exp(mean), lower: Math.exp(lower), upper: Math.exp(upper) };
    });
  const isInteraction = columns[0].factors.length > 1;
  return { part, term, isInteraction, slopes, covariate: labelOf(splines[0].of), median, points };
}

export const hasSplines = ({ design }: Fitted): boolean =>
  SLOPE_BLOCKS.some((part) => splineTerms(design[part].columns).size > 0);

export const splineCurves = (fit: Fitted, level: number): SplineCurve[] =>
  SLOPE_BLOCKS.flatMap((part) =>
    [...splineTerms(fit.design[part].columns)].map(([term, columns]) => curveOf(fit, part, term, columns, level)),
  );
