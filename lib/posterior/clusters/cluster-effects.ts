import { axis, referenceLine, type Panel } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { formatNumber, listSome, plural } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { caterpillar, clusterRows, requireClusters, type ClusterRow } from './by-cluster.js';
import { estimateColumns, intervalName, inWords } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';
import { occupiedAtomsInWords, sharing, type SharingRow } from './sharing.js';

export const clusterEffectPanel = (rows: readonly ClusterRow[], title: string): Panel =>
  caterpillar(rows, {
    title: { text: title },
    yaxis: axis('Cluster effect (log rate ratio)'),
    shapes: [referenceLine({ y: 0 })],
  });

function standingOut(rows: readonly ClusterRow[], level: number): string {
  const sides = [
    ['above', rows.filter(({ lower }) => lower > 0)],
    ['below', rows.filter(({ upper }) => upper < 0)],
  ] as const;
  const found = sides
    .filter(([, some]) => some.length > 0)
    .map(
      ([side, some]) => `${side} 0 for ${plural(some.length, 'cluster')} (${listSome(some.map((row) => row.cluster))})`,
    );
  return found.length > 0
    ? `The ${intervalName(level)} lies ${found.join(', and ')}.`
    : `Of the ${formatNumber(rows.length)} clusters, none has a ${intervalName(level)} that leaves out 0.`;
}

/** Each cluster's effect on the event rate. */
export class ClusterEffects extends Result<ClusterRow> {
  readonly #fit: Fitted;

  /** @internal */
  constructor(fit: Fitted, options?: LevelOption) {
    const level = checkedLevel('clusterEffects', options);
    requireClusters(fit, 'clusterEffects');
    const rows = clusterRows(fit, 'clusterEffect', level);
    const meaning =
      "A cluster's effect is the log ratio of its event rate to the average cluster's, covariates held equal.";
    const spread = fit.parameters.find(({ name }) => name === 'clusterSd')!;
    super({
      title: 'Cluster effects',
      rows,
      columns: [{ key: 'cluster' }, { key: 'participants' }, ...estimateColumns(level)],
      notes: [
        `${meaning} Their SD is ${inWords(spread)}.`,
        standingOut(rows, level),
        ...(fit.design.structure.clusterEffects.kind === 'dirichlet' ? [occupiedAtomsInWords(fit)] : []),
      ],
      warnings: fit.doubts,
      plot: () => {
        const { data, layout } = clusterEffectPanel(rows, 'Cluster effects');
        return new Figure(
          data,
          { ...layout, width: 900 },
          { caption: `Posterior means and ${intervalName(level)}s. ${meaning}` },
        );
      },
    });
    this.#fit = fit;
  }

  /** How often each two clusters share an atom, and so have the same effect. For Dirichlet cluster effects. */
  sharing(): Result<SharingRow> {
    return sharing(this.#fit, this.rows);
  }
}
