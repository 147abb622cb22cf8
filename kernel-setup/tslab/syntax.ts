// What can be read from a cell's text, without its types.
import type { CallExpression, Identifier, NewExpression, Node } from '@tslab/typescript-for-tslab';
import { ts } from './bundled.js';

/** Every node of the code, each before those inside it. */
function nodesOf(code: string): Node[] {
  const nodes: Node[] = [];
  function visit(node: Node): void {
    nodes.push(node);
    ts.forEachChild(node, visit);
  }
  visit(ts.createSourceFile('cell.ts', code, ts.ScriptTarget.Latest, true));
  return nodes;
}

/**
 * tslab rewrites each name that an earlier cell declared. It misses the `seed` of `{ seed }`, and wrongly rewrites the
 * `a` of `const { a: b } = earlier`. So these are first spelt `{ seed: seed }` and `{ 'a': b }`.
 */
export function spellOutProperties(code: string): string {
  let [spelt, copied] = ['', 0];
  function replace(name: Identifier, text: string): void {
    spelt += code.slice(copied, name.getStart()) + text;
    copied = name.end;
  }
  for (const node of nodesOf(code)) {
    if (ts.isShorthandPropertyAssignment(node)) replace(node.name, `${node.name.text}: ${node.name.text}`);
    if (ts.isBindingElement(node) && node.propertyName && ts.isIdentifier(node.propertyName))
      replace(node.propertyName, `'${node.propertyName.text}'`);
  }
  return spelt + code.slice(copied);
}

const isCall = (node: Node): node is CallExpression | NewExpression =>
  ts.isCallExpression(node) || ts.isNewExpression(node);

/** Whether the cursor is between a call's brackets, of which the second may not be typed yet. */
function surrounds(call: CallExpression | NewExpression, code: string, cursor: number): boolean {
  if (!call.arguments || cursor < call.arguments.pos) return false;
  const isClosed = call.end > call.arguments.end && code[call.end - 1] === ')';
  return isClosed ? cursor < call.end : code.slice(call.end, cursor).trim() === '';
}

/** A place in the name that the cursor touches, and one in the name of the innermost call around it. */
export function namesAt(code: string, cursor: number): number[] {
  const nodes = nodesOf(code);
  const touched = nodes.filter(ts.isIdentifier).find((name) => name.getStart() <= cursor && cursor <= name.end);
  const isCalled = nodes.filter(isCall).some((call) => call.expression.end === touched?.end);
  const around = nodes.filter(isCall).findLast((call) => surrounds(call, code, cursor));
  const names = isCalled ? [touched] : [touched, around?.expression];
  return names.flatMap((name) => (name && name.getWidth() > 0 ? name.end - 1 : []));
}
