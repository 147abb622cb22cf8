import { formatNumber, listSome, plural } from '../base/format.js';
import { distinct, warning, type Warning } from '../base/warning.js';
import { sum } from '../math/statistics.js';
import { hasEvent, timeFollowed } from '../trial/history.js';
import { baselineNames, baselineSteps, countStrata, isSmooth, pieceOf } from './baseline.js';
import type { DesignMatrix, Design, Subject } from './design.js';
import { episodeAt, episodesOf } from './episodes.js';
import { covariatesOverTime, situationAt } from './situation.js';
import { changesOf, covariatesIn, rawValue, type Factor } from './terms/columns.js';
import { evaluate, labelOf, written, type Expression } from './terms/expression.js';
import { totalsOf } from './totals.js';

/** Whether the product of these factors is the same at all times, for everyone. */
function isFixed(factors: readonly Factor[], subjects: readonly Pick<Subject, 'changes'>[]): boolean {
  const varying = subjects.find(({ changes }) => changes?.length)?.changes![0].values ?? {};
  return (
    factors.every((factor) => 'of' in factor) && !covariatesIn(factors).some((name) => Object.hasOwn(varying, name))
  );
}

/** The levels of each discrete, fixed covariate, and the cells of their interactions, in which the outcome never occurs. */
export function levelsWithout<T extends Pick<Subject, 'covariates' | 'changes'>>(
  outcome: (subject: T) => boolean,
  blocks: DesignMatrix[],
  subjects: readonly T[],
): string[] {
  const terms = new Map<string, Expression[]>();
  const isDiscrete = (factor: Factor): factor is Factor & { of: Expression } =>
    factor.kind === 'level' ||
    (factor.kind === 'number' && new Set(subjects.map(({ covariates }) => evaluate(factor.of, covariates))).size <= 2);
  for (const { factors } of blocks.flatMap((block) => block.columns)) {
    if (!isFixed(factors, subjects) || !factors.every(isDiscrete)) continue;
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

/** The same for the columns that change: those that have one and the same value whenever the outcome occurs. */
function spellsWithout(
  timesOf: (subject: Subject) => readonly number[],
  { columns }: DesignMatrix,
  subjects: readonly Subject[],
): string[] {
  const changing = columns.filter(({ factors }) => !isFixed(factors, subjects));
  if (changing.length === 0) return [];
  const situations = subjects.flatMap((subject) => timesOf(subject).map((time) => situationAt(subject, time)));
  return changing.flatMap(({ name, factors }) => {
    const value = rawValue(factors, situations[0]);
    if (situations.some((situation) => rawValue(factors, situation) !== value)) return [];
    const isLevel = value === 0 && factors.some(({ kind }) => kind !== 'number');
    return [isLevel ? name : `${name} other than ${formatNumber(value)}`];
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

/** The pieces that hold no event, as they are reported; or where a stratum's pieces are tied together, its first. */
function emptyPieces(design: Design): string[] {
  const { baseline, subjects } = design;
  const cuts = isSmooth(baseline) ? [] : (baselineSteps(baseline) ?? []);
  const names = baselineNames(baseline);
  const size = names.length / countStrata(baseline);
  const held = new Set(
    subjects.flatMap(({ eventTimes }, i) => {
      const episodes = episodesOf(design, 'recurrent', i);
      return eventTimes.map((time) => size * episodeAt(episodes, time).stratum + pieceOf(cuts, time));
    }),
  );
  return names.filter((_, g) => g % size <= cuts.length && !held.has(g));
}

/** Counts show how the rate changes only as finely as their rows, and as far as those differ between people. */
function coarseCounts({ baseline, subjects }: Design): Warning[] {
  const cuts = isSmooth(baseline) ? [] : (baselineSteps(baseline) ?? []);
  const rows = subjects.flatMap(({ counts = [] }) => counts);
  const wide = rows.filter(({ from, to }) => cuts.filter((cut) => cut > from && cut < to).length > 1);
  if (sum(wide.map(({ count }) => count)) <= sum(rows.map(({ count }) => count)) / 2) return [];
  return [
    warning(
      'coarseCounts',
      'Most events are counted in intervals that span three or more pieces of the baseline, so the data say little of ' +
        "each piece's rate, and sampling may be slow. Use fewer, as with .baseline({ pieces: 1 }).",
    ),
  ];
}

/** x·[in period] is no effect at x = 0. Where 0 is far from the data, it acts as a step in time as well. */
function periodsFarFromZero(design: Design, part: 'recurrent' | 'terminal'): Warning[] {
  const cuts = part === 'recurrent' ? (baselineSteps(design.baseline) ?? []) : [];
  const isFar = (of: Expression): boolean => {
    const values = design.subjects.flatMap(covariatesOverTime).map((own) => evaluate(of, own) as number);
    return values.every((value) => value > 0) || values.every((value) => value < 0);
  };
  const names = design[part].columns.flatMap(({ factors }) => {
    if (changesOf([{ name: '', factors }]).times.every((time) => cuts.includes(time))) return [];
    return factors.flatMap((factor) => (factor.kind === 'number' && isFar(factor.of) ? [written(factor.of)] : []));
  });
  return [...new Set(names)].map((name) =>
    warning(
      'periodOrigin',
      `byPeriod() lets nothing change between periods where ${name} is 0, and nobody is near that. So its ${part} slopes ` +
        `also take up any change that everyone shares. Subtract a typical value, as in byPeriod(I(${name} - …), …)` +
        `${part === 'recurrent' ? ', or cut the baseline at the same times' : ''}.`,
    ),
  );
}

/** A lag that nobody outlasts is most likely in the wrong unit. */
function endlessLags({ recurrent, terminal, subjects }: Design): Warning[] {
  const longest = subjects.reduce((most, subject) => Math.max(most, timeFollowed(subject)), 0);
  const lags = changesOf([...recurrent.columns, ...terminal.columns]).lags.filter((lag) => lag >= longest);
  return lags.map((lag) =>
    warning(
      'endlessLag',
      `Nobody is followed for longer than ${formatNumber(longest)}, so under recentEvent(${lag}) an event stays recent for ever. ` +
        "Give the cut in the unit of the data's times, or write priorEvents(1) if that is meant.",
    ),
  );
}

function baselineWeaknesses(design: Design, crudeRate: number): Warning[] {
  const { priors } = design;
  const found = coarseCounts(design);
  const empty = emptyPieces(design);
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
  const deathTimes = ({ died, followUp }: Subject): number[] => (died ? [followUp] : []);
  const found = [
    ...fewOutcomes(events, 'event', recurrent, 'Use fewer covariates and fewer baseline pieces.'),
    ...emptyLevels(
      [
        ...levelsWithout(hasEvent, [recurrent, zero], subjects),
        ...spellsWithout(({ eventTimes }) => eventTimes, recurrent, subjects),
      ],
      'event',
    ),
    ...periodsFarFromZero(design, 'recurrent'),
    ...endlessLags(design),
    ...baselineWeaknesses(design, events / followUp),
    ...distinct([recurrent, terminal].flatMap((block) => confounded(block, design))),
  ];
  if (structure.terminal) {
    found.push(
      ...fewOutcomes(deaths, 'death', terminal, 'Use fewer terminal covariates, or .withoutTerminal().'),
      ...emptyLevels(
        [...levelsWithout(hasDied, [terminal], subjects), ...spellsWithout(deathTimes, terminal, subjects)],
        'death',
      ),
      ...periodsFarFromZero(design, 'terminal'),
    );
  }
  if (structure.zeros.kind !== 'none' && subjects.every(hasEvent)) {
    found.push(
      warning('noZeros', 'Every participant has an event, so none is a structural zero. Use .withoutZeros().'),
    );
  }
  return found;
}
