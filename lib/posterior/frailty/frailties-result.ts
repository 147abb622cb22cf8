import { formatNumber } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { drawsUsed, estimateColumns, intervalName } from '../estimate-result.js';
import { frailtiesFigure } from './frailties-figure.js';
import type { FrailtiesAnswer, FrailtyRow } from './frailties.js';

export function frailtiesResult({ fit, rows, level, drawCount }: FrailtiesAnswer): Result<FrailtyRow> {
  const meaning =
    fit.design.structure.latentClasses > 0
      ? "This model has no frailty: these are the factors by which each participant's class multiplies the event rate."
      : "A frailty multiplies a participant's event rate: 2 is twice that of a like person in the same cluster.";
  const [above, below] = [rows.filter(({ lower }) => lower > 1), rows.filter(({ upper }) => upper < 1)];
  return new Result<FrailtyRow>({
    title: "Participants' frailties",
    rows,
    columns: [{ key: 'id' }, { key: 'cluster' }, { key: 'events' }, ...estimateColumns(level)],
    notes: [
      `${meaning} Of ${formatNumber(rows.length)} participants, the ${intervalName(level)} lies above 1 for ` +
        `${formatNumber(above.length)} and below 1 for ${formatNumber(below.length)}.`,
      drawsUsed(fit, drawCount),
    ],
    warnings: fit.doubts,
    plot: () => frailtiesFigure(rows, meaning),
  });
}
