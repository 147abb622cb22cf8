// The data fix each participant's mean rate, (1 − p)·λ·e^(β'X), far better than its factors. So the coordinates of
// β and log λ are the slopes and level of that mean, and the regression of −log(1 − p) on X is added to them.
// ζ can then change, or jump to another mode, with the fit to the events unharmed. Any such shear has Jacobian 1,
// so the regression may be rough: it uses at most 32 groups of participants with like U.
import { Matrix, pseudoInverse } from 'ml-matrix';
import type { Gradient } from '../../likelihood/gradient.js';
import { log1pExp, logSumExp } from '../../math/special.js';
import { mean, sum } from '../../math/statistics.js';
import type { DesignMatrix, Design } from '../../model/design.js';
import type { Draw } from '../../model/draw.js';
import { eventCount } from '../../trial/history.js';

const GROUPS = 32;

const columnOf = ({ columns, values }: DesignMatrix, k: number, members: number[]): number[] =>
  members.map((i) => values[i * columns.length + k]);

/** Splits the most varied group at the mean of its most varied column, again and again. */
function groupAlike(block: DesignMatrix, everyone: number[]): number[][] {
  const measure = (members: number[]): { members: number[]; spread: number; isLow: boolean[] } =>
    block.columns.reduce(
      (best, _, k) => {
        const column = columnOf(block, k, members);
        const centre = mean(column);
        const spread = sum(column.map((x) => (x - centre) ** 2));
        return spread > best.spread ? { members, spread, isLow: column.map((x) => x < centre) } : best;
      },
      { members, spread: 1e-9, isLow: [] as boolean[] },
    );
  const groups = [measure(everyone)];
  while (groups.length < GROUPS && groups.sort((a, b) => b.spread - a.spread)[0].isLow.length) {
    const [{ members, isLow }] = groups.splice(0, 1);
    groups.push(measure(members.filter((_, i) => isLow[i])), measure(members.filter((_, i) => !isLow[i])));
  }
  return groups.map(({ members }) => members);
}

export class ZeroOffset {
  /** Set by `forward`: what to add to every log λ. */
  level = 0;
  /** For each group: its mean U, the log of its share of the weight, and its pull on the level and on each β. */
  private readonly groups: { row: Float64Array; logShare: number; pulls: Float64Array }[];
  private readonly linear: Float64Array;
  /** Each group's ζ'U plus the log of its share, and the log of the sum of their exponentials. */
  private readonly logParts: Float64Array;
  private logMeanOdds = 0;

  constructor({ subjects, recurrent, zero }: Design) {
    const counts = subjects.map(eventCount);
    const floor = mean(counts) + 1e-3;
    const width = recurrent.columns.length;
    const members = subjects.length ? groupAlike(zero, [...subjects.keys()]) : [];
    const normal = Matrix.zeros(width + 1, width + 1);
    const totals = members.map((group) => {
      const total = new Array<number>(width + 1).fill(0);
      for (const i of group) {
        const row = [1, ...recurrent.values.subarray(i * width, (i + 1) * width)];
        // A Poisson regression weighs a participant by their expected events.
        const weight = counts[i] + floor;
        row.forEach((x, a) => {
          total[a] += weight * x;
          row.forEach((y, b) => normal.set(a, b, normal.get(a, b) + weight * x * y));
        });
      }
      return total;
    });
    const inverse = pseudoInverse(normal);
    this.groups = members.map((group, g) => ({
      row: Float64Array.from(zero.columns, (_, k) => mean(columnOf(zero, k, group))),
      logShare: Math.log(totals[g][0] / normal.get(0, 0)),
      pulls: Float64Array.from(inverse.mmul(Matrix.columnVector(totals[g])).to1DArray()),
    }));
    this.linear = new Float64Array(members.length);
    this.logParts = new Float64Array(members.length);
  }

  /** Sets ζ₀ so that the log of the mean odds is `zeroLevel`, and adds the regression's slopes to β. */
  forward(zeroLevel: number, { zero, zeroIntercept, recurrent }: Draw): void {
    const { groups, linear } = this;
    for (let g = 0; g < groups.length; g++) {
      linear[g] = 0;
      for (let k = 0; k < zero.length; k++) linear[g] += zero[k] * groups[g].row[k];
      this.logParts[g] = groups[g].logShare + linear[g];
    }
    this.logMeanOdds = groups.length ? logSumExp(this.logParts) : 0;
    zeroIntercept[0] = zeroLevel - this.logMeanOdds;
    this.level = 0;
    for (let g = 0; g < groups.length; g++) {
      const { pulls } = groups[g];
      const offset = log1pExp(zeroIntercept[0] + linear[g]);
      this.level += pulls[0] * offset;
      for (let k = 0; k < recurrent.length; k++) recurrent[k] += pulls[k + 1] * offset;
    }
  }

  /** Completes the derivatives in ζ, and returns that in `zeroLevel`. */
  backward(inLevel: number, draw: Draw, { zero, zeroIntercept, recurrent }: Gradient): number {
    const { groups, linear } = this;
    let inIntercept = zeroIntercept[0];
    for (let g = 0; g < groups.length; g++) {
      const { pulls, row } = groups[g];
      let inOffset = inLevel * pulls[0];
      for (let k = 0; k < recurrent.length; k++) inOffset += recurrent[k] * pulls[k + 1];
      const inLinear = inOffset / (1 + Math.exp(-draw.zeroIntercept[0] - linear[g]));
      inIntercept += inLinear;
      for (let k = 0; k < zero.length; k++) zero[k] += inLinear * row[k];
    }
    for (let g = 0; g < groups.length; g++) {
      const share = Math.exp(this.logParts[g] - this.logMeanOdds);
      for (let k = 0; k < zero.length; k++) zero[k] -= inIntercept * share * groups[g].row[k];
    }
    return inIntercept;
  }
}
