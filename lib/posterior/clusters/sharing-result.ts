import { formatNumber, formatPercent } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { mean, sorted } from '../../math/statistics.js';
import { clusterParts } from '../../model/draw.js';
import { drawsUsed } from '../estimate-result.js';
import { estimate } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import type { ClusterRow } from './by-cluster.js';
import { sharingFigure } from './sharing-figure.js';
import { occupiedAtoms, type SharingAnswer, type SharingRow } from './sharing.js';

export function occupiedAtomsInWords(fit: Fitted): string {
  const counts = occupiedAtoms(fit);
  const [median, lower, upper] = (['median', 'lower', 'upper'] as const).map((key) =>
    Math.round(estimate(counts)[key]),
  );
  const alike = formatPercent(mean(counts.map((count) => +(count === 1))));
  return `Occupied atoms: ${median} (95% interval ${lower} to ${upper}). All clusters share one atom in ${alike} of the draws.`;
}

export function sharingResult(answer: SharingAnswer, effects: readonly ClusterRow[]): Result<SharingRow> {
  const { fit, rows, drawCount } = answer;
  const ascending = sorted(rows.map((row) => row.probability));
  const meaning =
    `Clusters that share an atom have the same effect${clusterParts(fit.design).spread ? ', but for a normal spread about it' : ''}. Its probability runs from ${formatNumber(ascending[0], 2)} to ` +
    `${formatNumber(ascending[ascending.length - 1], 2)} over the pairs; the data show distinct groups only if some are near 0.`;
  return new Result<SharingRow>({
    title: 'Clusters that share an atom',
    rows,
    notes: [meaning, occupiedAtomsInWords(fit), drawsUsed(fit, drawCount)],
    warnings: fit.doubts,
    plot: () => sharingFigure(answer, effects, meaning),
  });
}
