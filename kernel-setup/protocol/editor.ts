// The replies that help with code while it is typed. Jupyter counts a cursor in code points, and JavaScript in UTF-16 units.
import type { Interpreter } from '../tslab/interpreter.js';

export interface Cursor {
  code: string;
  cursor_pos: number;
}

const inUnits = ({ code, cursor_pos }: Cursor): number => [...code].slice(0, cursor_pos).join('').length;
const inCodePoints = (code: string, units: number): number => [...code.slice(0, units)].length;

export function completeReply(interpreter: Interpreter, cursor: Cursor): object {
  const { candidates, start, end } = interpreter.complete(cursor.code, inUnits(cursor));
  const [cursor_start, cursor_end] = [start, end].map((units) => inCodePoints(cursor.code, units));
  return { matches: candidates, cursor_start, cursor_end, metadata: {} };
}

export function inspectReply(interpreter: Interpreter, cursor: Cursor): object {
  const text = interpreter.explain(cursor.code, inUnits(cursor));
  return { found: text !== '', data: text ? { 'text/plain': text } : {}, metadata: {} };
}

export function isCompleteReply(interpreter: Interpreter, { code }: { code: string }): object {
  const indent = interpreter.continuation(code);
  return indent === undefined ? { status: 'complete' } : { status: 'incomplete', indent };
}
