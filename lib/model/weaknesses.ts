import { formatNumber, listSome, plural } from '../base/format.js';
import { distinct, warning, type Warning } from '../base/warning.js';
import { hasEvent } from '../trial/history.js';
import { baselineSteps } from './baseline.js';
import { emptyPieces } from './cuts.js';
import type { DesignMatrix, Design, Subject } from './design.js';
import type { Factor } from './terms/columns.js';
import { evaluate, labelOf, type Expression } from './terms/expression.js';
import { totalsOf } from './totals.js';

/** The levels of each discrete covariate, and the cells of their interactions, in which the outcome never occurs. */
export function levelsWithout<T extends Pick<Subject, 'covariates'>>(
  outcome: (subject: T) => boolean,
  blocks: DesignMatrix[],
  subjects: readonly T[],
): string[] {
  const terms = new Map<string, Expression[]>();
  const isDiscrete = (factor: Factor): factor is Factor & { of: Expression } =>
    factor.kind === 'level' ||
    (factor.kind === 'number' && new Set(subjects.map(({ covariates }) => evaluate(factor.of, covariates))).size <= 2);
  for (const { factors } of blocks.flatMap((block) => block.columns)) {
    if (!factors.every(isDiscrete)) continue;
    const expressions = factors.map(({ of }) => of);
    terms.set(JSON.stringify(expressions), expressions);
  }
  return [...terms.values()].flatMap((expressions) => {
    const occurs = new Map<string, boolean>();
    for (const subject of subjects) {
      const cell = expressions.map((of) => `${labelOf(of)}=${evaluate(of, subject.covariates)}`).join(' with ');
      occurs.set(cell, occurs.get(cell) || outcome(subject));
    }
    return [...occurs.keys()].filter((cell) => !occurs.get(cell)).sort();
  });
}

function fewOutcomes(count: number, outcome: string, block: DesignMatrix, wayOut: string): Warning[] {
  if (count >= Math.max(10, 3 * block.columns.length)) return [];
  const slopes = block.columns.length > 0 ? ` for ${plural(block.columns.length, 'slope')}` : '';
  return [
    warning(
      'fewOutcomes',
      `Only ${plural(count, outcome)} in all${slopes}: too few to estimate the ${outcome} model, ` +
        `whose results will mostly reflect the priors. ${wayOut}`,
    ),
  ];
}

function emptyLevels(levels: string[], outcome: string): Warning[] {
  if (levels.length === 0) return [];
  return [
    warning(
      'emptyLevels',
      `No ${outcome}s among participants with ${listSome(levels)}. The data bound such a slope on one side only, ` +
        `so its size comes from the prior. Merge the level with another, or leave the covariate out.`,
    ),
  ];
}

function baselineWeaknesses({ baseline, priors, subjects }: Design, crudeRate: number): Warning[] {
  const found: Warning[] = [];
  const empty = emptyPieces(baselineSteps(baseline) ?? [], subjects);
  if (empty.length > 0) {
    found.push(
      warning(
        'emptyPieces',
        `No events fall in ${listSome(empty.map((piece) => `baseline[${piece}]`))}, so the rate there rests on its ` +
          `prior. Use fewer pieces or other cuts.`,
      ),
    );
  }
  if (priors.baseline.kind === 'uniform' && priors.baseline.upper < 5 * crudeRate) {
    found.push(
      warning(
        'baselineBound',
        `The baseline's prior ends at ${formatNumber(priors.baseline.upper)}, and the crude event rate is ` +
          `${formatNumber(crudeRate)}, so the bound may distort the fit. Raise it, or use a shorter unit of time.`,
      ),
    );
  }
  return found;
}

/** With no more clusters than cluster-level columns and an intercept, nothing is left to show how clusters vary. */
function confounded({ columns, values }: DesignMatrix, { subjects, clusters }: Design): Warning[] {
  const first = new Map(subjects.map(({ cluster }, i) => [cluster, i]));
  const at = (i: number, k: number): number => values[i * columns.length + k];
  const shared = columns.filter((_, k) => subjects.every(({ cluster }, i) => at(i, k) === at(first.get(cluster)!, k)));
  if (clusters === 1 || shared.length < clusters - 1) return [];
  return [
    warning(
      'confounded',
      `With only ${clusters} clusters, the effect of ${listSome(shared.map(({ name }) => name))}, which is the same ` +
        `within each, cannot be told from chance differences between them. Its interval rests on the priors.`,
    ),
  ];
}

/** What in the data may undermine a fit of this design. Each names the cause and the way out. */
export function findWeaknesses(design: Design): Warning[] {
  const { subjects, structure, recurrent, terminal, zero } = design;
  const { events, deaths, followUp } = totalsOf(subjects);
  const hasDied = (subject: Subject): boolean => subject.died;
  const found = [
    ...fewOutcomes(events, 'event', recurrent, 'Use fewer covariates and fewer baseline pieces.'),
    ...emptyLevels(levelsWithout(hasEvent, [recurrent, zero], subjects), 'event'),
    ...baselineWeaknesses(design, events / followUp),
    ...distinct([recurrent, terminal].flatMap((block) => confounded(block, design))),
  ];
  if (structure.terminal) {
    found.push(
      ...fewOutcomes(deaths, 'death', terminal, 'Use fewer terminal covariates, or .withoutTerminal().'),
      ...emptyLevels(levelsWithout(hasDied, [terminal], subjects), 'death'),
    );
  }
  if (structure.zeros.kind !== 'none' && subjects.every(hasEvent)) {
    found.push(
      warning('noZeros', 'Every participant has an event, so none is a structural zero. Use .withoutZeros().'),
    );
  }
  return found;
}
