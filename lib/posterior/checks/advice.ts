// What to change in a model that fails a check. Every piece of advice first looks at what the model has.
import { quantile } from '../../math/statistics.js';
import { baselineSteps, isSmooth } from '../../model/baseline.js';
import { covariatesIn, type Factor } from '../../model/terms/columns.js';
import { written } from '../../model/terms/expression.js';
import { covariateName } from '../../trial/use-columns.js';
import { ascendingOnce } from '../curves/times.js';
import type { Fitted } from '../fitted.js';
import type { Departure } from './departures.js';
import { periodCuts } from './periods.js';

type Part = 'recurrent' | 'terminal' | 'zero';

const METHODS: Record<Part, string> = { recurrent: '`.recurrent(…)`', terminal: '`.terminal(…)`', zero: '`.zeros(…)`' };

const NOTHING_LEFT =
  'The model already has what would mend this. Look for mistakes in the data and for a prior that is too tight, and report the observed curves beside it.';
const LATENT_CLASSES = 'The latent class model has no term for this: fit `model(trial)`.';

/** More pieces than this follow noise. */
const MOST_PIECES = 20;

/** How a part holds a covariate outside interactions. */
interface MainEffect {
  /** As it is typed, without its periods. */
  term: string;
  form: 'line' | 'levels' | 'spline';
  cuts: number[];
  /** In each period. */
  slopes: number;
}

function termOf(factor: Factor): Pick<MainEffect, 'term' | 'form'> | undefined {
  if (factor.kind === 'spline') return { term: factor.term, form: 'spline' };
  if (factor.kind === 'level')
    return { term: factor.among ? `factor(${written(factor.of)})` : written(factor.of), form: 'levels' };
  return factor.kind === 'number' && factor.marks === undefined
    ? { term: written(factor.of), form: 'line' }
    : undefined;
}

function mainEffect({ design, trial }: Fitted, part: Part, column: string): MainEffect | undefined {
  const own = design[part].columns.flatMap(({ factors }) => {
    const rest = factors.filter(({ kind }) => kind !== 'period');
    const names = covariatesIn(rest).map((name) => covariateName(trial.data, name));
    const term = rest.length === 1 && names.length === 1 && names[0] === column ? termOf(rest[0]) : undefined;
    const cuts = factors.flatMap((factor) => (factor.kind === 'period' && factor.to !== null ? factor.to : []));
    return term ? { ...term, cuts } : [];
  });
  const chosen = own.find(({ cuts }) => cuts.length > 0) ?? own.find(({ form }) => form !== 'line') ?? own[0];
  if (!chosen) return undefined;
  const columns = own.filter(({ term }) => term === chosen.term);
  const cuts = ascendingOnce(columns.flatMap((one) => one.cuts));
  return { ...chosen, cuts, slopes: columns.length / (cuts.length + 1) };
}

const withPeriods = (term: string, cuts: number[]): string =>
  cuts.length > 0 ? `byPeriod(${term}, ${cuts.join(', ')})` : term;

/** A term with a back-quoted name is set off by double quotes. */
const code = (term: string): string => (term.includes('`') ? `"${term}"` : `\`${term}\``);

const put = (part: Part, term: string, had?: MainEffect): string =>
  had
    ? `In ${METHODS[part]}, put ${code(term)} in place of ${code(withPeriods(had.term, had.cuts))}, and fit again.`
    : `Add ${code(term)} to ${METHODS[part]}, and fit again.`;

const isLatentClass = ({ design }: Fitted): boolean => design.structure.latentClasses > 0;

const hasHistory = ({ design }: Fitted, part: Part, kind: 'priorEvents' | 'recentEvent'): boolean =>
  design[part].columns.some(({ factors }) => factors.some((factor) => factor.kind === kind));

/** History terms need the times of events. */
const takesHistory = (fit: Fitted): boolean => !isLatentClass(fit) && fit.design.subjects[0].counts === undefined;

/** Whether each of a column's values has a baseline of its own, which does all that a slope could. */
const isStratum = ({ design, trial }: Fitted, { outcome, split }: Departure['table']): boolean =>
  outcome !== 'deaths' &&
  (design.baseline.strata?.[0].factors ?? []).some(
    (factor) =>
      'of' in factor && factor.of.kind === 'column' && covariateName(trial.data, factor.of.name) === split.column,
  );

export const hasMainEffect = (fit: Fitted, { table }: Departure): boolean =>
  isStratum(fit, table) ||
  mainEffect(fit, table.outcome === 'deaths' ? 'terminal' : 'recurrent', table.split.column) !== undefined;

/** `ends` are those of the period that the baseline misses, if that is known. */
export function adviceOnEventsOverTime({ design, unit }: Fitted, ends?: number[]): string {
  const steps = baselineSteps(design.baseline);
  const had = (steps ?? []).map((cut) => Number(cut.toPrecision(3)));
  const events = design.subjects.flatMap(({ eventTimes }) => eventTimes);
  const isNew = (cut: number): boolean => cut > 0 && cut < Infinity && !had.includes(Number(cut.toPrecision(3)));
  const more = (steps && ends ? ends : periodCuts(unit, events)).filter(isNew);
  if (more.length === 0 || isSmooth(design.baseline) || had.length + 1 >= MOST_PIECES) return NOTHING_LEFT;
  return `Give the baseline more steps, with \`.baseline({ cuts: [${ascendingOnce([...had, ...more]).join(', ')}] })\`.`;
}

export function adviceOnDeathsOverTime(fit: Fitted): string {
  const { shapes, zeros, survivalBySusceptibility } = fit.design.structure;
  if (isLatentClass(fit)) return LATENT_CLASSES;
  if (shapes.kind !== 'dirichlet') return "Let the hazard of death bend more, with `.shapes('dirichlet')`.";
  if (takesHistory(fit) && !hasHistory(fit, 'terminal', 'priorEvents'))
    return `Events may change the risk of death. ${put('terminal', 'priorEvents(2)')}`;
  if (zeros.kind !== 'none' && !survivalBySusceptibility)
    return 'Let the unsusceptible have a survival of their own, with `.survivalBySusceptibility()`.';
  return NOTHING_LEFT;
}

/** The median time between a person's events, to one figure; 0 if nobody has two. */
function usualGap({ design }: Fitted): number {
  const gaps = design.subjects.flatMap(({ eventTimes }) => eventTimes.slice(1).map((time, k) => time - eventTimes[k]));
  return gaps.length > 0 ? Number(quantile(gaps, 0.5).toPrecision(1)) : 0;
}

/** `zeros` is the side on which the trial's share with no event lies, if that is amiss. */
export function adviceOnCounts(fit: Fitted, zeros?: 'more' | 'fewer'): string {
  const { kind } = fit.design.structure.zeros;
  if (isLatentClass(fit)) return LATENT_CLASSES;
  if ((kind === 'none' && zeros === 'more') || (kind === 'fixed' && zeros !== undefined))
    return 'Estimate the share who cannot have the event, with `.zeros()`.';
  if (takesHistory(fit) && !hasHistory(fit, 'recurrent', 'priorEvents'))
    return `Events may change the rate of later ones. ${put('recurrent', 'priorEvents(2)')}`;
  if (takesHistory(fit) && !hasHistory(fit, 'recurrent', 'recentEvent') && usualGap(fit) > 0)
    return `Events may come in bunches. ${put('recurrent', `recentEvent(${usualGap(fit)})`)}`;
  return NOTHING_LEFT;
}

export function adviceOnCap(fit: Fitted, most: number): string {
  const source = 'Get the later events from the source of the data, if you can.';
  const stops = fit.design.recurrent.columns.some(({ factors }) =>
    factors.some((factor) => factor.kind === 'priorEvents' && factor.count >= most),
  );
  if (!takesHistory(fit) || stops) return source;
  const how = hasHistory(fit, 'recurrent', 'priorEvents') ? 'in place of its `priorEvents`' : 'among its terms';
  return (
    `${source} If not, let the rate stop there: give ${METHODS.recurrent} \`priorEvents(${most})\` ${how}, ` +
    'and report the results as counts of the recorded events.'
  );
}

function adviceOnSusceptibility(fit: Fitted, column: string, name: string): string {
  if (isLatentClass(fit)) return LATENT_CLASSES;
  if (fit.trial.data.covariates[column].varying) return adviceOnCounts(fit);
  return mainEffect(fit, 'zero', column) ? adviceOnCounts(fit) : put('zero', name);
}

export function adviceOn(fit: Fitted, { kind, table, from, to }: Departure): string {
  const { outcome, split } = table;
  if (kind === 'baseline')
    return outcome === 'deaths' ? adviceOnDeathsOverTime(fit) : adviceOnEventsOverTime(fit, [from, to]);
  const name = written({ kind: 'column', name: split.column });
  if (kind === 'susceptibility') return adviceOnSusceptibility(fit, split.column, name);
  if (isStratum(fit, table)) return kind === 'change' ? adviceOnEventsOverTime(fit, [to]) : NOTHING_LEFT;
  const part = outcome === 'deaths' ? 'terminal' : 'recurrent';
  const had = mainEffect(fit, part, split.column);
  const cuts = had?.cuts ?? [];
  if (kind === 'change') {
    if (isLatentClass(fit)) return LATENT_CLASSES;
    return cuts.includes(to)
      ? NOTHING_LEFT
      : put(part, withPeriods(had?.term ?? name, ascendingOnce([...cuts, to])), had);
  }
  if (kind === 'level' && !had) return put(part, name);
  const isSaturated = !split.isCoarse && had !== undefined && had.slopes >= split.labels.length - 1;
  if (isSaturated) return NOTHING_LEFT;
  const isNumber = fit.trial.data.covariates[split.column].kind === 'number';
  const bends = had?.form === 'spline' ? had.slopes + 2 : 3;
  const term = split.isCoarse ? `ns(${name}, ${bends})` : isNumber ? `factor(${name})` : name;
  return put(part, withPeriods(term, cuts), had);
}
