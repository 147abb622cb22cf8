// Writes the kernel a second time, with 64-bit addresses and an imported memory. Its arithmetic is untouched.
// lib/likelihood/kernel.ts says when that one is used. AssemblyScript itself compiles only to 32-bit addresses.
import { readFileSync, writeFileSync } from 'node:fs';
import binaryen from 'assemblyscript/binaryen';

const { Features } = binaryen;
const FEATURES = Features.SIMD128 | Features.BulkMemory | Features.BulkMemoryOpt | Features.NontrappingFPToInt;

/** WebAssembly's text format as nested lists of words. */
function parse(text) {
  const open = [[]];
  for (const [word] of text.matchAll(/"(?:\\.|[^"\\])*"|[()]|[^\s()]+/g)) {
    if (word === '(') open.push([]);
    else if (word === ')') open.at(-2).push(open.pop());
    else open.at(-1).push(word);
  }
  return open[0][0];
}

const print = (node) => (Array.isArray(node) ? `(${node.map(print).join(' ')})` : node);

/** Which operands of an instruction are addresses or lengths. */
function addressOperands(instruction) {
  if (/\.(load|store)/.test(instruction)) return [0];
  return { 'memory.fill': [0, 2], 'memory.copy': [0, 1, 2] }[instruction] ?? [];
}

function widenCode(node) {
  if (!Array.isArray(node)) return node;
  const parts = node.map(widenCode);
  const operands = [...parts.keys()].filter((i) => Array.isArray(parts[i]));
  for (const k of addressOperands(parts[0])) parts[operands[k]] = ['i64.extend_i32_u', parts[operands[k]]];
  return parts;
}

function widenDefinition(definition) {
  const [kind, name, first, ...rest] = definition;
  if (kind === 'data') return ['data', name, ['i64.const', first[1]], ...rest];
  return widenCode(definition);
}

const [from, to] = process.argv.slice(2);
const [, ...definitions] = parse(binaryen.readBinary(readFileSync(from)).emitText());
const [, memoryName, pages] = definitions.find(([kind]) => kind === 'memory');
const memory = ['import', '"env"', '"memory"', ['memory', memoryName, 'i64', pages]];
const others = definitions.filter(([kind]) => kind !== 'memory').map(widenDefinition);
const wide = binaryen.parseText(print(['module', memory, ...others]));
wide.setFeatures(FEATURES | Features.Memory64 | Features.MutableGlobals | Features.SignExt);
if (!wide.validate())
  throw new Error('The kernel uses its memory in a way that scripts/widen-kernel.js must be taught.');
writeFileSync(to, wide.emitBinary());
