// Newton's method for a regression whose last slope is the treatment's. Unlike math/maximise.ts it has the exact
// information, and as R does it passes over a column that the others determine, which leaving out a cluster can bring about.
import { dot } from '../../math/statistics.js';

/** A symmetric matrix, as the rows of its lower triangle. */
export type Triangle = Float64Array[];

export interface Evaluation {
  value: number;
  gradient: Float64Array;
  /** It costs most, so is asked for only when the last one no longer serves. */
  information(): Triangle;
}

/** Why a method has no answer for these data, as a clause. */
export class NoAnswer extends Error {}

/** The method is not for this kind of trial, so nothing is amiss. */
export class DoesNotApply extends NoAnswer {}

export function times(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i];
  return product;
}

/** Rows of covariates as columns. */
export function columnsOf(rows: readonly { x: Float64Array }[]): Float64Array[] {
  const columns = Array.from(rows[0].x, () => new Float64Array(rows.length));
  for (let i = 0; i < rows.length; i++) {
    const { x } = rows[i];
    for (let j = 0; j < x.length; j++) columns[j][i] = x[j];
  }
  return columns;
}

/** Xβ. */
export function combined(columns: readonly Float64Array[], slopes: ArrayLike<number>): Float64Array {
  const total = new Float64Array(columns[0].length);
  for (let j = 0; j < columns.length; j++) {
    const [column, slope] = [columns[j], slopes[j]];
    for (let i = 0; i < total.length; i++) total[i] += slope * column[i];
  }
  return total;
}

/** X'WX. */
export const crossProducts = (columns: readonly Float64Array[], weights?: Float64Array): Triangle =>
  columns.map((column, j) => {
    const weighted = weights ? times(column, weights) : column;
    return Float64Array.from({ length: j + 1 }, (_, k) => dot(weighted, columns[k]));
  });

/** Columns are of order 1, so less information than this is rounding error. */
const NO_INFORMATION = 1e-10;

/** Solves by Cholesky's factors. A column with no information of its own gets 0, and the treatment's must have some. */
function solverOf(information: Triangle): (right: Float64Array) => Float64Array {
  const root = information.map((row) => row.slice());
  root.forEach((row, j) => {
    for (let k = 0; k < j; k++) row[k] = (row[k] - dot(root[k].subarray(0, k), row)) / root[k][k];
    const own = row[j] - dot(row.subarray(0, j), row);
    row[j] = own > NO_INFORMATION * (1 + row[j]) ? Math.sqrt(own) : Infinity;
  });
  if (root.at(-1)!.at(-1) === Infinity)
    throw new NoAnswer('the arms are never at risk together, or the covariates tell them apart');
  return (right) => {
    const x = right.slice();
    for (let j = 0; j < x.length; j++) x[j] = (x[j] - dot(x.subarray(0, j), root[j])) / root[j][j];
    for (let j = x.length - 1; j >= 0; j--) {
      x[j] /= root[j][j];
      for (let k = 0; k < j; k++) x[k] -= root[j][k] * x[j];
    }
    return x;
  };
}

/** The treatment's column of the inverse of the information. */
export const treatmentColumn = (information: Triangle): Float64Array =>
  solverOf(information)(Float64Array.from(information, (_, j) => Number(j === information.length - 1)));

const MOST_STEPS = 200;
/** The square of the step that remains, in standard errors. */
const CLOSE_ENOUGH = 1e-8;
/** A slope that still moves this much when the likelihood has stopped rising is on its way to infinity. */
const STILL_MOVING = 0.05;

export interface Peak<At> {
  slopes: Float64Array;
  at: At;
  /** The indexes of the slopes that are infinite. The treatment's is never among them, and is its limit. */
  unbounded: number[];
}

export function climb<At extends Evaluation>(evaluate: (slopes: Float64Array) => At, start: Float64Array): Peak<At> {
  let [slopes, at] = [start, evaluate(start)];
  let solve = solverOf(at.information());
  let before = Infinity;
  for (let round = 0; round < MOST_STEPS; round++) {
    if (dot(solve(at.gradient), at.gradient) > before / 30) solve = solverOf(at.information());
    const step = solve(at.gradient);
    before = dot(step, at.gradient);
    const moved = (share: number): Float64Array => slopes.map((slope, j) => slope + share * step[j]);
    if (before < CLOSE_ENOUGH) {
      if (Math.abs(step.at(-1)!) > STILL_MOVING)
        throw new NoAnswer('it does not converge: the likelihood keeps rising as the ratio goes to 0 or to infinity');
      return { slopes: moved(1), at, unbounded: [...step.keys()].filter((j) => Math.abs(step[j]) > STILL_MOVING) };
    }
    // A long step could leap to where the likelihood is flat, and a slope would be taken for one with no information.
    let share = Math.min(1, 3 / Math.max(...step.map(Math.abs)));
    let next = evaluate(moved(share));
    const floor = at.value - 1e-12 * Math.abs(at.value);
    while (!(Number.isFinite(next.value) && next.value >= floor) && share > 1e-9) {
      share /= 2;
      next = evaluate(moved(share));
    }
    [slopes, at] = [moved(share), next];
  }
  throw new NoAnswer(`it does not converge in ${MOST_STEPS} steps, so adjust for fewer terms`);
}

/** What a method gives for one set of participants. */
export interface Fit {
  logRatio: number;
  /** Of the log ratio, were participants independent. */
  standardError(): number;
  /** Where a fit of much the same participants should start. */
  slopes?: Float64Array;
  /** The indexes of the covariates whose slopes are infinite. */
  unbounded?: number[];
}
