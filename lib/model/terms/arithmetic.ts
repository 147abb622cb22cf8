// From the tree of what stands inside a function to an expression that is checked against the trial's columns.
import { didYouMean } from '../../base/checks.js';
import { listSome } from '../../base/format.js';
import type { InputError } from '../../base/input-error.js';
import type { Covariate } from '../../trial/data.js';
import { columnHint, matchName, quote } from '../../trial/names.js';
import { FUNCTIONS, OPERATORS, type Expression } from './expression.js';
import { mistake, textAt } from './mistake.js';
import type { Call, Syntax } from './parse.js';

export type Columns = Readonly<Record<string, Covariate>>;

/** The functions that make whole terms, and so cannot stand inside another. */
const OF_TERMS = ['factor', 'ns', 'offset', 'strata', 'byPeriod', 'priorEvents', 'recentEvent'];

const SPLINE = 'For a smooth curve use ns(x, 3).';
const FRAILTY =
  'Each participant already has a frailty. Name a column of clusters with `cluster` when the trial is read.';
const OUTCOME = 'The outcomes are named when the trial is read, so leave it out.';

/** What to use for a function that R users will try. */
const INSTEAD = new Map([
  ['poly', `Write x + I(x^2). ${SPLINE}`],
  ...['bs', 's', 'rcs', 'pspline', 'nsk'].map((name) => [name, SPLINE] as const),
  ...['cluster', 'subcluster', 'frailty'].map((name) => [name, FRAILTY] as const),
  ...['Surv', 'terminal'].map((name) => [name, OUTCOME] as const),
  ['scale', 'Columns are centred and scaled for you. For a slope per 10 units, write I(x/10).'],
  ['cut', 'Write I(x >= 80) for two groups, or make the groups with trial.derive.'],
  [
    'relevel',
    "Choose the reference level beforehand, with trial.categorical('x', { reference }) or --categorical x=level.",
  ],
  ['is.na', "Read the trial with `missing: 'indicator'`."],
  ['tt', 'For an effect that changes with time, use byPeriod(x, 1).'],
  ['ln', 'The natural logarithm is log(x).'],
  ['c', 'Join terms with a +.'],
]);

const TRUTHS = new Map([
  ['TRUE', 1],
  ['FALSE', 0],
]);

function unknownFunction({ name, head }: Call): InputError {
  if (name === ':') return mistake(head, "Inside a function, ':' makes no interaction. Multiply with *.");
  if (OF_TERMS.includes(name)) return mistake(head, `${name}() cannot stand inside another function. Use it alone.`);
  const known = [...FUNCTIONS.keys(), ...OF_TERMS];
  const wayOut =
    INSTEAD.get(name) ??
    `${didYouMean(name, known)} They know ${known.join(', ')}. Make any other column with trial.derive.`.trim();
  return mistake(head, `Terms do not know ${name}(). ${wayOut}`);
}

/** A call's arguments in the order of `names`, matched by name and then by position, as in R. */
export function matchArguments(call: Call, names: string[], needs: number, example: string): (Syntax | undefined)[] {
  const matched = names.map((name) => call.args.find(({ argument }) => argument === name));
  for (const arg of call.args.filter((one) => !matched.includes(one))) {
    if (arg.argument !== undefined) {
      const compare = call.name === 'I' ? ' To compare, use ==.' : '';
      throw mistake(arg.place, `${call.name}() has no use for this '${arg.argument} ='.${compare} Write ${example}.`);
    }
    const free = matched.indexOf(undefined);
    if (free < 0) throw mistake(arg.place, `${call.name}() has too many arguments. Write ${example}.`);
    matched[free] = arg;
  }
  if (matched.slice(0, needs).includes(undefined)) {
    throw mistake(call.place, `${call.name}() lacks an argument. Write ${example}.`);
  }
  return matched;
}

/** The levels of an expression that is a categorical column, perhaps in brackets. */
export function levelsOf(expression: Expression, columns: Columns): readonly string[] | undefined {
  if (expression.kind === 'constant') return undefined;
  if (expression.kind === 'call') {
    return ['(', 'I'].includes(expression.name) ? levelsOf(expression.args[0], columns) : undefined;
  }
  const covariate = columns[matchName(expression.name, Object.keys(columns))!];
  return covariate.kind === 'categorical' ? covariate.levels : undefined;
}

export function numericOf(syntax: Syntax, columns: Columns): Expression {
  const expression = expressionOf(syntax, columns);
  const levels = levelsOf(expression, columns);
  if (levels === undefined) return expression;
  throw mistake(
    syntax.place,
    `'${textAt(syntax.place)}' is categorical (${listSome(levels, 3)}), and a number is needed here. ` +
      `Use it as it is, or pick a level, as in I(${textAt(syntax.place)} == ${quote(levels[0])}).`,
  );
}

/** What a categorical column is compared with: one of its levels, or another such column. */
function levelOf(syntax: Syntax, levels: readonly string[], columns: Columns): Expression {
  const isColumn = syntax.kind === 'name' && matchName(syntax.value, Object.keys(columns)) !== undefined;
  if (isColumn && levelsOf(expressionOf(syntax, columns), columns)) return expressionOf(syntax, columns);
  const given = syntax.kind === 'call' ? textAt(syntax.place) : syntax.value;
  const value = matchName(given, levels);
  if (value !== undefined && syntax.kind !== 'name') return { kind: 'constant', value };
  if (value !== undefined) throw mistake(syntax.place, `A level needs quotes. Write ${quote(value)}.`);
  throw mistake(
    syntax.place,
    `There is no level ${quote(given)}.${didYouMean(given, levels)} The levels are ${listSome(levels)}.`,
  );
}

function operandsOf({ name, args }: Call, columns: Columns): Expression[] {
  if (name === '(') return [expressionOf(args[0], columns)];
  for (const [k, arg] of args.entries()) {
    if ((name !== '==' && name !== '!=') || arg.kind === 'text') continue;
    const own = expressionOf(arg, columns);
    const levels = levelsOf(own, columns);
    if (levels === undefined) continue;
    const other = levelOf(args[1 - k], levels, columns);
    return k === 0 ? [own, other] : [other, own];
  }
  return args.map((arg) => numericOf(arg, columns));
}

function callOf(call: Call, columns: Columns): Expression {
  const { name } = call;
  if (OPERATORS.has(name)) return { kind: 'call', name, args: operandsOf(call, columns) };
  const known = FUNCTIONS.get(name);
  if (!known) throw unknownFunction(call);
  const given = matchArguments(
    call,
    known.args,
    known.needs,
    `${name}(${known.args.slice(0, known.needs).join(', ')})`,
  );
  const read = name === 'I' ? expressionOf : numericOf;
  return { kind: 'call', name, args: given.filter((arg) => arg !== undefined).map((arg) => read(arg, columns)) };
}

export function expressionOf(syntax: Syntax, columns: Columns): Expression {
  switch (syntax.kind) {
    case 'name': {
      const { value, place } = syntax;
      const names = Object.keys(columns);
      if (matchName(value, names) !== undefined) return { kind: 'column', name: value };
      if (TRUTHS.has(value)) return { kind: 'constant', value: TRUTHS.get(value)! };
      if (value === '.') throw mistake(place, `A '.' does not stand for every column. Name them: ${listSome(names)}.`);
      throw mistake(place, `The trial has no covariate ${quote(value)}.${columnHint(value, names)}`);
    }
    case 'number':
      if (Number.isFinite(Number(syntax.value))) return { kind: 'constant', value: Number(syntax.value) };
      throw mistake(syntax.place, `${syntax.value} is too large. Use a smaller number.`);
    case 'text':
      throw mistake(
        syntax.place,
        `The text ${quote(syntax.value)} can only be compared with a categorical column, by == or !=. ` +
          'A yes/no column holds 1 and 0, and the name of a column takes back-quotes or none.',
      );
    case 'call':
      return callOf(syntax, columns);
  }
}
