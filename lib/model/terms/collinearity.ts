import { Matrix, solve } from 'ml-matrix';
import type { DesignMatrix } from '../design.js';

/** A column that the columns before it determine, exactly or nearly. */
export interface Collinearity {
  name: string;
  partners: string[];
  exact: boolean;
}

// Bounds on 1 − R². The first allows for a column that was computed from others and then rounded to six digits.
const EXACT = 1e-10;
const NEAR = 1e-3;

function correlations({ columns, values }: DesignMatrix): Matrix {
  const width = columns.length;
  const gram = columns.map(() => new Float64Array(width));
  for (let row = 0; row < values.length; row += width) {
    for (let j = 0; j < width; j++) for (let k = 0; k <= j; k++) gram[j][k] += values[row + j] * values[row + k];
  }
  const at = (j: number, k: number): number => gram[Math.max(j, k)][Math.min(j, k)];
  return new Matrix(columns.map((_, j) => columns.map((_, k) => at(j, k) / Math.sqrt(at(j, j) * at(k, k)))));
}

/** Regresses each column on those before it, and stops at the first exact fit. */
export function findCollinearity(block: DesignMatrix): Collinearity[] {
  const names = block.columns.map((column) => column.name);
  const correlation = correlations(block);
  const found: Collinearity[] = [];
  for (let k = 1; k < names.length && !found.at(-1)?.exact; k++) {
    const cross = correlation.subMatrix(0, k - 1, k, k);
    const slopes = solve(correlation.subMatrix(0, k - 1, 0, k - 1), cross);
    const unexplained = 1 - slopes.dot(cross);
    if (unexplained > NEAR) continue;
    const least = Math.max(1e-4, (10 * Math.sqrt(Math.abs(unexplained))) / Math.sqrt(k));
    const partners = names.slice(0, k).filter((_, j) => Math.abs(slopes.get(j, 0)) > least);
    found.push({ name: names[k], partners, exact: unexplained < EXACT });
  }
  return found;
}
