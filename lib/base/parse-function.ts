import { parseExpressionAt, type Function as FunctionNode } from 'acorn';

/** The function stands apart from its file, so words that need a module or a class round them are let through. */
const OPTIONS = {
  ecmaVersion: 'latest',
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
} as const;

/** A function's syntax tree. A bound or built-in function shows no source, and has none. */
export function parseFunction(fn: (...args: never[]) => unknown): FunctionNode | undefined {
  const source = Function.prototype.toString.call(fn);
  // A method is an expression only inside an object.
  for (const text of [`({${source}})`, `(${source})`]) {
    try {
      const node = parseExpressionAt(text, 0, OPTIONS);
      const inner = node.type === 'ObjectExpression' && node.properties[0];
      const found = inner && inner.type === 'Property' ? inner.value : node;
      if (found.type === 'FunctionExpression' || found.type === 'ArrowFunctionExpression') return found;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return undefined;
}
