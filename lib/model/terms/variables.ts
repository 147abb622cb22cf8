// The things that a term multiplies, before the data give them levels and knots.
import { LIMITS } from '../limits.js';
import { expressionOf, levelsOf, matchArguments, numericOf, type Columns } from './arithmetic.js';
import { columnsIn, evaluate, labelOf, NoValue, written, type Expression } from './expression.js';
import { mistake, textAt, type Place } from './mistake.js';
import type { Call, Syntax } from './parse.js';

/** `name` is as reported, and tells one variable from another. */
type Named = { name: string; place: Place };

export type Numeric = Named & { kind: 'number'; of: Expression };
export type Categorical = Named & { kind: 'levels'; of: Expression };
export type Spline = Named & { kind: 'spline'; of: Expression; df: number; inner?: number[]; boundary?: number[] };

export type Variable =
  | Numeric
  | Categorical
  | Spline
  | (Named & { kind: 'period' | 'recentEvent'; cuts: number[] })
  | (Named & { kind: 'priorEvents'; most: number });

function constantOf(syntax: Syntax, columns: Columns): number {
  const expression = numericOf(syntax, columns);
  try {
    if (columnsIn(expression).length === 0) return evaluate(expression, {}) as number;
  } catch (error) {
    if (!(error instanceof NoValue)) throw error;
  }
  throw mistake(syntax.place, `A fixed number is needed here, not '${textAt(syntax.place)}'.`);
}

function countOf(syntax: Syntax, columns: Columns, what: string): number {
  const count = constantOf(syntax, columns);
  if (Number.isInteger(count) && count >= 1 && count <= LIMITS.columns) return count;
  throw mistake(syntax.place, `${what} must be a whole number from 1 to ${LIMITS.columns}, not ${count}.`);
}

/** Numbers given one by one or as c(1, 2), each above the last and the first above `floor`. */
function ascending(given: Syntax[], columns: Columns, what: string, floor = -Infinity): number[] {
  const items = given.flatMap((one) =>
    one.kind === 'call' && one.name === 'c' && one.args.length > 0 ? one.args : [one],
  );
  const values = items.map((item) => constantOf(item, columns));
  const wrong = values.findIndex((value, k) => value <= (values[k - 1] ?? floor));
  if (wrong < 0) return values;
  const rule = wrong === 0 ? `be above ${floor}` : 'ascend, with no repeats';
  throw mistake(items[wrong].place, `${what} must ${rule}.`);
}

function cutsOf(call: Call, given: Syntax[], columns: Columns, example: string): number[] {
  if (given.length === 0) throw mistake(call.place, `${call.name}() needs a time to cut at, as in ${example}.`);
  return ascending(given, columns, `The times of ${call.name}()`, 0);
}

/** An expression that differs between people. */
function varying(syntax: Syntax, expression: Expression): Expression {
  if (columnsIn(expression).length > 0) return expression;
  throw mistake(
    syntax.place,
    `'${textAt(syntax.place)}' uses no column, so it is the same for everyone. Leave it out.`,
  );
}

function splineOf(call: Call, columns: Columns): Spline {
  const example = 'ns(age, 3) or ns(age, knots = c(70, 80))';
  const [x, df, knots, ends] = matchArguments(call, ['x', 'df', 'knots', 'Boundary.knots'], 1, example);
  if ((df === undefined) === (knots === undefined)) {
    throw mistake(call.place, `ns() takes either its degrees of freedom or its knots. Write ${example}.`);
  }
  const of = varying(x!, numericOf(x!, columns));
  const inner = knots && ascending([knots], columns, 'The knots');
  const boundary = ends && ascending([ends], columns, 'The boundary knots');
  if (boundary && boundary.length !== 2) throw mistake(ends.place, 'There are two boundary knots, as in c(65, 95).');
  const count = inner ? inner.length + 1 : countOf(df!, columns, 'The degrees of freedom of ns()');
  const list = (values: number[]): string => (values.length > 1 ? `c(${values.join(', ')})` : `${values[0]}`);
  const args = [written(of), inner ? `knots = ${list(inner)}` : `${df!.argument ? 'df = ' : ''}${count}`];
  if (boundary) args.push(`Boundary.knots = ${list(boundary)}`);
  return { kind: 'spline', name: `ns(${args.join(', ')})`, place: call.place, of, df: count, inner, boundary };
}

/** What stands in factor() or strata(). */
function categoricalOf(syntax: Syntax, columns: Columns): Categorical {
  const of = varying(syntax, expressionOf(syntax, columns));
  return { kind: 'levels', name: labelOf(of), place: syntax.place, of };
}

export function strataOf(call: Call, columns: Columns): Categorical[] {
  if (call.args.length === 0) throw mistake(call.place, 'strata() needs a column, as in strata(centre).');
  const named = call.args.find(({ argument }) => argument !== undefined);
  if (named) throw mistake(named.place, `strata() has no use for this '${named.argument} ='. Write strata(centre).`);
  return call.args.map((arg) => categoricalOf(arg, columns));
}

export function offsetOf(call: Call, columns: Columns): Numeric {
  const [x] = matchArguments(call, ['object'], 1, 'offset(log(x))');
  const of = varying(x!, numericOf(x!, columns));
  return { kind: 'number', name: `offset(${written(of)})`, place: call.place, of };
}

/** The periods of byPeriod(x, …), by which x is multiplied. */
export function periodOf(call: Call, columns: Columns): Variable {
  const cuts = cutsOf(call, call.args.slice(1), columns, 'byPeriod(treat, 1)');
  return { kind: 'period', name: `period(${cuts.join(', ')})`, place: call.place, cuts };
}

export function variableOf(syntax: Syntax, columns: Columns): Variable {
  const { place } = syntax;
  if (syntax.kind === 'call') {
    if (syntax.name === 'ns') return splineOf(syntax, columns);
    if (syntax.name === 'factor' || syntax.name === 'as.factor') {
      const example = `${syntax.name}(x), and choose another reference level with \`trial.categorical\``;
      const inner = categoricalOf(matchArguments(syntax, ['x'], 1, example)[0]!, columns);
      return { ...inner, name: `${syntax.name}(${written(inner.of)})`, place };
    }
    if (syntax.name === 'priorEvents') {
      const [given] = matchArguments(syntax, ['most'], 1, 'priorEvents(2), for 0, 1, and 2 or more events so far');
      const most = countOf(given!, columns, 'The count of priorEvents()');
      return { kind: 'priorEvents', name: `priorEvents(${most})`, place, most };
    }
    if (syntax.name === 'recentEvent') {
      const cuts = cutsOf(syntax, syntax.args, columns, 'recentEvent(0.25)');
      return { kind: 'recentEvent', name: `recentEvent(${cuts.join(', ')})`, place, cuts };
    }
  }
  const of = varying(syntax, expressionOf(syntax, columns));
  return { kind: levelsOf(of, columns) ? 'levels' : 'number', name: labelOf(of), place, of };
}
