// Joins terms to the data, which give them their levels and knots.
import { formatNumber, listSome, plural } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { quantileOfSorted, sorted, sum } from '../../math/statistics.js';
import type { TrialData } from '../../trial/data.js';
import { MISSING_LEVEL } from '../../trial/fill-missing.js';
import { idList } from '../../trial/names.js';
import { LIMITS } from '../limits.js';
import { covariatesOverTime } from '../situation.js';
import { levelsOf } from './arithmetic.js';
import { atEntry, levelName, rawValue, type Factor, type RawColumn } from './columns.js';
import { covariatesOf, type Part, type Terms } from './expand.js';
import { evaluate, NoValue, written, type Covariates, type Expression } from './expression.js';
import { whereObserved, withIndicators } from './missing.js';
import { mistake, type Place } from './mistake.js';
import { naturalSplines } from './spline.js';
import type { Categorical, Spline, Variable } from './variables.js';

/** The terms of one part, as plain JSON. `rawValue` gives the value of any of these columns. */
export interface CompiledTerms {
  /** Each has a slope. */
  columns: RawColumn[];
  /** Each adds to the linear predictor as it is. */
  offsets: RawColumn[];
  /** The indicator of each stratum that occurs, such as `centre=A, sex=F`. Empty without strata(). */
  strata: RawColumn[];
}

export const constantError = (part: string, name: string, value: unknown): InputError =>
  new InputError(
    `'${name}' is constant (${value} for every participant), so its slope cannot be estimated. ` +
      `Leave it out of the ${part} terms.`,
  );

/** The data as they were before any covariate changed. */
const atFirst = (data: TrialData): TrialData => ({
  ...data,
  participants: data.participants.map(({ changes: _changes, ...first }) => first),
});

/** Every value that anyone has at any time. */
function valuesOf({ of, place }: { of: Expression; place: Place }, data: TrialData): (number | string)[] {
  const faults: { id: string; error: NoValue }[] = [];
  const values = data.participants.flatMap((participant) => {
    try {
      return covariatesOverTime(participant).map((covariates) => evaluate(of, covariates));
    } catch (error) {
      if (!(error instanceof NoValue)) throw error;
      faults.push({ id: participant.id, error });
      return NaN;
    }
  });
  if (faults.length === 0) return values;
  const { part, where, wayOut } = faults[0].error;
  const ids = faults.filter(({ error }) => error.part === part).map(({ id }) => id);
  const who = `${plural(ids.length, 'participant')} ${idList(ids)}`;
  throw mistake(place, `${part} has no finite value for ${who}${where && `, as${where}`}. ${wayOut}`);
}

const column = (name: string, factor: Factor): RawColumn => ({ name, factors: [factor] });

/** The indicator of each level that occurs, the reference first. */
function levelColumns(variable: Categorical, data: TrialData): RawColumn[] {
  const { name, of } = variable;
  const present = new Set(valuesOf(variable, data));
  const declared = levelsOf(of, data.covariates)?.filter((level) => present.has(level));
  if (declared) return declared.map((level) => column(`${name}=${level}`, { kind: 'level', of, level }));
  const namesOf = (values: Iterable<number | string>): string[] =>
    Array.from(sorted([...values] as number[]), levelName);
  const observed = new Set(namesOf(valuesOf(variable, whereObserved(data, of))));
  // A mean that was filled in is a level too: the last.
  const among = [...new Set([...observed, ...namesOf(present)])];
  return among.map((level) => {
    const label = !observed.has(level) && among.length === observed.size + 1 ? MISSING_LEVEL : level;
    return column(`${name}=${label}`, { kind: 'level', of, level, among });
  });
}

/** As in R: the boundary knots are the range, and the inner ones are quantiles of what lies within it. */
function knotsOf(spline: Spline, data: TrialData): number[] {
  const { of, df, place } = spline;
  const values = sorted(valuesOf(spline, atFirst(whereObserved(data, of))) as number[]);
  const distinct = new Set(values).size;
  if (distinct <= df) {
    throw mistake(
      place,
      `${written(of)} takes ${plural(distinct, 'value')}, too few for a spline with ${plural(df, 'slope')}. ` +
        `Use it as it is, or as factor(${written(of)}).`,
    );
  }
  const [least, most] = spline.boundary ?? [values[0], values.at(-1)!];
  const within = values.filter((value) => value >= least && value <= most);
  const inner = spline.inner ?? Array.from({ length: df - 1 }, (_, k) => quantileOfSorted(within, (k + 1) / df));
  const knots = [least, ...inner, most];
  if (knots.slice(1).every((knot, k) => knot > knots[k])) return knots;
  const range = `between ${formatNumber(least)} and ${formatNumber(most)}`;
  if (spline.inner) throw mistake(place, `The knots must lie strictly ${range}. Move them.`);
  throw mistake(
    place,
    `The quantiles of ${written(of)} give knots that coincide (${listSome(knots.map((knot) => formatNumber(knot)))}). ` +
      `Use fewer degrees of freedom, or choose knots ${range} with ns(${written(of)}, knots = c(…)).`,
  );
}

/** From 0 to the first cut, and so on to the last cut. */
const spansTo = (cuts: number[]): { from: number; to: number }[] =>
  cuts.map((to, k) => ({ from: cuts[k - 1] ?? 0, to }));

function columnsOf(part: Part, variable: Variable, data: TrialData): RawColumn[] {
  const { name } = variable;
  switch (variable.kind) {
    case 'number':
      if (variable.of.kind !== 'column') valuesOf(variable, data);
      return [column(name, { kind: 'number', of: variable.of })];
    case 'levels': {
      const [, ...others] = levelColumns(variable, data);
      if (others.length === 0) throw constantError(part, name, valuesOf(variable, data)[0]);
      return others;
    }
    case 'spline':
      valuesOf(variable, data);
      return naturalSplines(knotsOf(variable, data)).map((basis, k) =>
        column(`${name}${k + 1}`, { kind: 'spline', of: variable.of, term: name, ...basis }),
      );
    case 'period': {
      const last = variable.cuts.at(-1)!;
      return [
        ...spansTo(variable.cuts).map((span) => column(`period=${span.from}-${span.to}`, { kind: 'period', ...span })),
        column(`period=${last}+`, { kind: 'period', from: last, to: null }),
      ];
    }
    case 'priorEvents':
      return Array.from({ length: variable.most }, (_, k) => {
        const count = k + 1;
        const orMore = count === variable.most;
        return column(`priorEvents=${count}${orMore ? '+' : ''}`, { kind: 'priorEvents', count, orMore });
      });
    case 'recentEvent':
      return spansTo(variable.cuts).map((span) =>
        column(`recentEvent=${span.from}-${span.to}`, { kind: 'recentEvent', ...span }),
      );
  }
}

const joined = (columns: RawColumn[], sign: string): RawColumn => ({
  name: columns.map(({ name }) => name).join(sign),
  factors: columns.flatMap(({ factors }) => factors),
});

/** Every choice of one column from each set. As in R, the first varies fastest. */
const combinations = (sets: RawColumn[][]): RawColumn[][] =>
  sets.reduce<RawColumn[][]>((heads, next) => next.flatMap((last) => heads.map((head) => [...head, last])), [[]]);

function checkSize(part: Part, { products }: Terms, sets: RawColumn[][][], participants: number): void {
  const widths = sets.map((product) => product.reduce((width, columns) => width * columns.length, 1));
  const most = Math.min(LIMITS.columns, Math.floor(LIMITS.cells / participants));
  if (sum(widths) <= most) return;
  const widest = Math.max(...widths);
  const name = products[widths.indexOf(widest)].map((variable) => variable.name).join(':');
  throw new InputError(
    `The ${part} terms make ${sum(widths)} columns${widest > 1 ? ` (${widest} from '${name}')` : ''}, ` +
      `and the limit for ${participants} participants is ${most}. Use fewer terms, or merge levels with trial.derive.`,
  );
}

function checkNames(part: Part, columns: RawColumn[]): void {
  const taken = new Set({ recurrent: [], terminal: ['intercept', 'unsusceptible'], zero: ['intercept'] }[part]);
  for (const { name, factors } of columns) {
    if (taken.has(name)) {
      const wayOut = factors.every((factor) => 'of' in factor)
        ? 'Rename the column with trial.derive.'
        : 'Keep one of the terms that make it.';
      throw new InputError(`Two parameters would be called ${part}[${name}]. ${wayOut}`);
    }
    taken.add(name);
  }
}

/** The combinations of levels that someone has. */
function strataColumns(strata: Categorical[], data: TrialData): RawColumn[] {
  if (strata.length === 0) return [];
  let groups = [{ levels: [] as RawColumn[], members: data.participants.flatMap(covariatesOverTime) }];
  for (const variable of strata) {
    const columns = levelColumns(variable, data);
    const isIn = ({ factors }: RawColumn, covariates: Covariates): boolean =>
      rawValue(factors, atEntry(covariates)) === 1;
    const tooMany = (): InputError =>
      mistake(
        variable.place,
        `There are more than ${LIMITS.strata} strata, the limit. Merge levels with trial.derive.`,
      );
    if (columns.length > LIMITS.strata) throw tooMany();
    groups = groups
      .flatMap(({ levels, members }) =>
        columns.map((level) => ({ levels: [...levels, level], members: members.filter((one) => isIn(level, one)) })),
      )
      .filter(({ members }) => members.length > 0);
    if (groups.length > LIMITS.strata) throw tooMany();
  }
  return groups.map(({ levels }) => joined(levels, ', '));
}

/** `data` is what `trial.forModel` gives for the terms' covariates. */
export function compileTerms(part: Part, terms: Terms, data: TrialData): CompiledTerms {
  const sets = terms.products.map((product) => product.map((variable) => columnsOf(part, variable, data)));
  checkSize(part, terms, sets, data.participants.length);
  const products = sets.flatMap(combinations).map((chosen) => joined(chosen, ':'));
  const offsets = terms.offsets.flatMap((offset) => columnsOf(part, offset, data));
  const strata = strataColumns(terms.strata, data);
  const columns = withIndicators(products, strata, covariatesOf(terms), data);
  checkNames(part, columns);
  return { columns, offsets, strata };
}
