import { linearPredictor, zeroLevel } from '../../likelihood/participant.js';
import { logistic } from '../../math/special.js';
import type { Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';

/** Gives everyone's p under a draw, in an array that is reused. It is worked out once for each distinct row of U. */
export function zeroChances(design: Design): (draw: Pick<Draw, 'zero' | 'zeroIntercept'>) => Float64Array {
  const { subjects, zero } = design;
  const width = zero.columns.length;
  const firstWith = new Map<string, number>();
  const alike = Int32Array.from(subjects, (_, i) => {
    const row = zero.values.subarray(i * width, (i + 1) * width).join();
    if (!firstWith.has(row)) firstWith.set(row, i);
    return firstWith.get(row)!;
  });
  const chances = new Float64Array(subjects.length);
  return (draw) => {
    const level = zeroLevel(design, draw);
    for (let i = 0; i < chances.length; i++)
      chances[i] = alike[i] < i ? chances[alike[i]] : logistic(level + linearPredictor(zero, draw.zero, i));
    return chances;
  };
}
