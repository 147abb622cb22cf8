import { createRequire } from 'node:module';
import { join } from 'node:path';
import { InputError } from '../base/input-error.js';
import { valueOf } from './csv.js';

// danfojs-node is an optional peer. Where it is absent this type is `any`, and the declarations still compile.
// eslint-disable-next-line @typescript-eslint/ban-ts-comment
/** @ts-ignore A danfo.js DataFrame. */
export type DataFrame = import('danfojs-node').DataFrame;

/** What danfo.js depends on loads Node's deprecated `punycode`, about which its users can do nothing. */
function withoutDeprecations<T>(load: () => T): T {
  if (process.noDeprecation) return load();
  process.noDeprecation = true;
  try {
    return load();
  } finally {
    process.noDeprecation = false;
  }
}

function loadDanfo(): typeof import('danfojs-node') {
  const require = createRequire(import.meta.url);
  let path: string;
  try {
    path = require.resolve('danfojs-node', { paths: [process.cwd(), join(require.resolve('#package'), '..')] });
  } catch {
    throw new InputError(
      'toDataFrame() needs danfojs-node, which is not installed. `bmzdp init` makes a project that has it; ' +
        '`rows` and `toCsv()` hold the same table without it.',
    );
  }
  return withoutDeprecations(() => require(path));
}

/** Rows as a danfo.js DataFrame. danfo.js takes seconds to load, so it is loaded only here. */
export function toDataFrame(rows: readonly object[], columns: string[]): DataFrame {
  const values = rows.map((row) => columns.map((key) => valueOf(row, key) ?? null));
  return new (loadDanfo().DataFrame)(values, { columns });
}
