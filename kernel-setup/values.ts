// How the values and errors of a cell are shown.
import { format, inspect } from 'node:util';
import { isShowable, outputsOf, type Output } from '../lib/display/show.js';
import type { Failure } from './messages.js';

interface Frame {
  columns: string[];
  index: unknown[];
  /** Rows, or the single values of a Series. */
  values: unknown[];
}

/** A DataFrame or a Series, known by its shape, so that danfo.js need not be loaded. */
const isDataFrame = (value: unknown): value is Frame =>
  typeof Object(value).$isSeries === 'boolean' && Array.isArray((value as Frame).columns);

const isListOf = <Item>(value: unknown, is: (item: unknown) => item is Item): value is Item[] =>
  Array.isArray(value) && value.length > 0 && value.every(is);

/** A plain object that holds no other objects. */
const isRow = (value: unknown): value is object =>
  value !== null &&
  typeof value === 'object' &&
  [Object.prototype, null].includes(Object.getPrototypeOf(value)) &&
  Object.values(value).every((cell) => Object(cell) !== cell);

function frameOutputs(frame: Frame): Promise<Output[]> {
  const isLabelled = frame.index.some((label) => typeof label === 'string');
  const columns = [...(isLabelled ? [''] : []), ...frame.columns].map((label, i) => ({ key: String(i), label }));
  const rows = frame.values.map((row, i) => (isLabelled ? [frame.index[i], row] : [row]).flat());
  return outputsOf([{ rows, columns, rest: '.values has them all' }]);
}

/** A value as a cell's outputs: the toolkit's own in full, rows or a DataFrame as a table, the rest as text. */
export async function valueOutputs(value: unknown): Promise<Output[]> {
  if (isShowable(value)) return value.outputs();
  if (isListOf(value, isShowable)) return outputsOf(value);
  if (isListOf(value, isRow)) return outputsOf([{ rows: value }]);
  if (isDataFrame(value)) return frameOutputs(value);
  // A string of several lines is taken to be laid out already, as CSV is.
  return typeof value === 'string' && !value.includes('\n') ? outputsOf([value]) : [{ 'text/plain': format(value) }];
}

/** A value as one output. A number or a string is bare text, since Quarto sets it in a sentence. */
export async function expressionOutput(value: unknown): Promise<Output> {
  const [rich] = Object(value) === value ? await valueOutputs(value) : [];
  return rich ?? { 'text/plain': format(value) };
}

export const INTERRUPTED: Failure = {
  ename: 'Interrupted',
  evalue: 'The cell was stopped. The variables of earlier cells are as they were.',
  traceback: ['Interrupted: the cell was stopped. The variables of earlier cells are as they were.'],
};

/** A mistake of the user's gets its message alone; any other error also says where it arose. */
export function describeFailure(error: unknown): Failure {
  if (!(error instanceof Error)) {
    const evalue = typeof error === 'string' ? error : inspect(error);
    return { ename: 'Error', evalue, traceback: [evalue] };
  }
  const frames = (error.name === 'InputError' ? '' : (error.stack ?? ''))
    .split('\n')
    .filter((line) => /^\s+at /.test(line) && !/node:|evalmachine|tslab|kernel-setup/.test(line));
  return { ename: error.name, evalue: error.message, traceback: [`${error.name}: ${error.message}`, ...frames] };
}
