import { formatNumber, listSome, plural } from '../../base/format.js';
import { Result } from '../../display/result.js';
import { estimateColumns, intervalName, inWords } from '../estimate-result.js';
import type { Answer, Fitted } from '../fitted.js';
import type { ClusterRow } from './by-cluster.js';
import { clusterEffectsFigure } from './cluster-effects-figure.js';
import { occupiedAtomsInWords, sharingResult } from './sharing-result.js';
import { sharing, type SharingRow } from './sharing.js';

const MEANING =
  "A cluster's effect is the log ratio of its event rate to the average cluster's, covariates held equal.";

/** How far the clusters differ. It names none of them. */
export function clusterSpreadInWords({ parameters }: Fitted): string {
  const [onEvents, onDeath] = ['clusterSd', 'clusterDeathSd'].map((name) =>
    parameters.find((row) => row.name === name),
  );
  const own = onDeath
    ? ` Apart from that, clusters differ in log survival time with an SD of ${inWords(onDeath)}.`
    : '';
  return `${MEANING} Their SD is ${inWords(onEvents!)}.${own}`;
}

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
  constructor(answer: Answer<ClusterRow>) {
    const { fit, rows, level } = answer;
    super({
      title: 'Cluster effects',
      rows,
      columns: [{ key: 'cluster' }, { key: 'participants' }, ...estimateColumns(level)],
      notes: [
        clusterSpreadInWords(fit),
        standingOut(rows, level),
        ...(fit.design.structure.clusterEffects.kind === 'dirichlet' ? [occupiedAtomsInWords(fit)] : []),
      ],
      warnings: fit.doubts,
      plot: () => clusterEffectsFigure(answer, MEANING),
    });
    this.#fit = fit;
  }

  /** How often each two clusters share an atom. For Dirichlet cluster effects. */
  sharing(): Result<SharingRow> {
    return sharingResult(sharing(this.#fit), this.rows);
  }
}
