// When the clusters of a trial do not bear an interval.
import { listSome, plural } from '../base/format.js';
import { warning, type Warning } from '../base/warning.js';
import type { Participant } from '../trial/data.js';
import type { Structure } from './design.js';
import { covariatesOverTime } from './situation.js';

/** The smallest trials on which the intervals have been measured: see docs/validation.md. */
export const FEWEST_CLUSTERS = { inAll: 8, inAnArm: 4 };

type Members = readonly Pick<Participant, 'cluster' | 'covariates' | 'changes'>[];

/** Each cluster's value of a covariate; undefined if it differs within one, or over time. */
function valuesByCluster(people: Members, name: string): unknown[] | undefined {
  const values = new Map(people.map(({ cluster, covariates }) => [cluster, covariates[name]]));
  const isShared = people.every((one) => covariatesOverTime(one).every((own) => own[name] === values.get(one.cluster)));
  return isShared ? [...values.values()] : undefined;
}

/** The number of clusters with the rarer of two values; undefined for any other covariate. */
function smallerArm(values: unknown[]): number | undefined {
  if (new Set(values).size !== 2) return undefined;
  const likeFirst = values.filter((value) => value === values[0]).length;
  return Math.min(likeFirst, values.length - likeFirst);
}

function tooFew(name: string, values: unknown[]): Warning[] {
  const arm = smallerArm(values) ?? Infinity;
  if (values.length >= FEWEST_CLUSTERS.inAll && arm >= FEWEST_CLUSTERS.inAnArm) return [];
  const count =
    values.length < FEWEST_CLUSTERS.inAll
      ? `there are only ${values.length} clusters`
      : `one of its values has only ${plural(arm, 'cluster')}`;
  return [
    warning(
      'fewClusters',
      `'${name}' is the same within each cluster, and ${count}: too few to trust its interval, which rests on the priors of how ` +
        'clusters differ. Say so beside it, and see whether wider `clusterSpread` and `clusterDeathSd` priors change the conclusion.',
    ),
  ];
}

/** Doubts about the intervals of these covariates, where they belong to whole clusters, as a randomised treatment may. */
export function clusterDoubts(people: Members, { clusterEffects }: Structure, names: readonly string[]): Warning[] {
  const clusters = new Set(people.map(({ cluster }) => cluster)).size;
  if (clusters === 1 || clusters === people.length) return [];
  const shared = names.flatMap((name) => {
    const values = valuesByCluster(people, name);
    return values ? [{ name, values }] : [];
  });
  if (shared.length === 0) return [];
  if (clusterEffects.kind !== 'none') return shared.flatMap(({ name, values }) => tooFew(name, values));
  return [
    warning(
      'clustersIgnored',
      `${listSome(shared.map(({ name }) => `'${name}'`))} ${shared.length > 1 ? 'are' : 'is'} the same within each of the ${clusters} ` +
        'clusters, but this model has no cluster effects, so the intervals are likely to be too narrow. Report a model that has them, such as the default one.',
    ),
  ];
}
