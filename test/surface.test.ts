// Whatever is public is supported for ever, so test/surface.txt lists it all.
// After adding to it on purpose, run this test with PIN_SURFACE=1 and commit the new list.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { MAIN, ROOT, succeed } from './support/workspace.js';

const PINNED = join(ROOT, 'test/surface.txt');

/** Reads the built declarations: the exports, and every type of ours that they lead to. */
function readLibrary() {
  const entry = join(ROOT, 'dist/lib/index.d.ts');
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, strict: true, types: ['node'] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
  const exportsOf = (file) => checker.getExportsOfModule(checker.getSymbolAtLocation(file));
  const isOurs = (node) => node.getSourceFile().fileName.startsWith(join(ROOT, 'dist').replaceAll('\\', '/'));
  const isNamedType = (node) =>
    ts.isClassDeclaration(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);

  const exported = exportsOf(program.getSourceFile(entry));
  const reached = new Set(exported.flatMap((symbol) => resolved(symbol).declarations));
  function follow(node) {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    for (const declaration of (symbol && resolved(symbol).declarations) || [])
      if (isOurs(declaration) && (isNamedType(declaration) || ts.isVariableDeclaration(declaration)))
        reached.add(declaration);
    ts.forEachChild(node, follow);
  }
  for (const declaration of reached) follow(declaration);

  const print = (node) =>
    printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/^export |declare |import\(".*?"\)\.|\n *(#private|private \w+);/g, '');
  const classes = [...reached].filter(ts.isClassDeclaration);
  const members = classes.flatMap(({ name, members }) =>
    members
      .filter((member) => member.name && !ts.isPrivateIdentifier(member.name))
      .filter((member) => !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier))
      .map((member) => [`${name.text}.${member.name.getText()}`, checker.getSymbolAtLocation(member.name)]),
  );
  return {
    names: exported.map((symbol) => symbol.name).sort(),
    values: exported.filter((symbol) => resolved(symbol).flags & ts.SymbolFlags.Value).map((symbol) => symbol.name),
    declarations: [...reached].map(print).sort(),
    undocumented: [...exported.map((symbol) => [symbol.name, resolved(symbol)]), ...members]
      .filter(([, symbol]) => symbol.getDocumentationComment(checker).length === 0)
      .map(([name]) => name),
    unnameable: [...reached]
      .filter((node) => ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node))
      .filter((node) => !exportsOf(node.getSourceFile()).some((symbol) => symbol.name === node.name.text))
      .map((node) => node.name.text),
    errors: program
      .getSourceFiles()
      .filter(isOurs)
      .flatMap((file) => program.getSemanticDiagnostics(file))
      .map(({ file, messageText }) => `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
  };
}

/** Each command and flag, with its line of help. */
function readCommand(path = []) {
  const help = succeed(process.execPath, [MAIN, ...path, '--help'], ROOT);
  const [options, commands = ''] = help.split(/^Commands:/m);
  const flags = [...options.matchAll(/^ {2}(?:-\w, )?(--\S+(?: [<[]\S+)?)(.*)/gm)].filter(
    ([, flag]) => flag !== '--help',
  );
  const below = [...commands.matchAll(/^ {2}(?!help)([\w-]+)/gm)].flatMap(([, name]) => readCommand([...path, name]));
  const usage = { line: help.match(/^Usage: (.*)/)[1], help: help.split('\n')[2] };
  return [usage, ...flags.map(([, flag, help]) => ({ line: ['bmzdp', ...path, flag].join(' '), help })), ...below];
}

describe('the public surface', () => {
  let library, command;
  before(() => ([library, command] = [readLibrary(), readCommand()]));

  it('is as pinned', async () => {
    const atRunTime = Object.keys(await import('bmzdp')).sort();
    const names = library.names.map((name) => `export ${atRunTime.includes(name) ? '' : 'type '}${name}`);
    const surface = `${[...names, '', ...library.declarations, '', ...command.map(({ line }) => line)].join('\n')}\n`;
    if (process.env.PIN_SURFACE) writeFileSync(PINNED, surface);
    assert.equal(surface, readFileSync(PINNED, 'utf8'));
    assert.deepEqual(
      atRunTime.filter((name) => !library.values.includes(name)),
      [],
    );
  });

  it('has a doc comment for each name and method, and help for each command and flag', () => {
    const unexplained = command.filter(({ help }) => help.trim() === '').map(({ line }) => line);
    assert.deepEqual([...library.undocumented, ...unexplained], []);
  });

  it('has declarations that compile without their internal parts', () => assert.deepEqual(library.errors, []));

  // The kernel writes down the type of each of a cell's variables, and fails on one that it cannot import.
  it('returns only types that their own modules export', () => assert.deepEqual(library.unnameable, []));
});
