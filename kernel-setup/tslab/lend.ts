// A notebook can import bmzdp wherever it is: the packages that its folder lacks come from the kernel's own copy.
import { existsSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { join, resolve, sep } from 'node:path';
import { inPackage } from '../paths.js';
import { requireInTslab, ts } from './bundled.js';

/** How the compiler reads files: its `sys`. */
type FileSystem = Record<string, (path: string, ...rest: unknown[]) => unknown>;

const packageFolder = (name: string, from: NodeJS.Require): string | undefined =>
  from.resolve
    .paths(name)
    ?.map((folder) => join(folder, name))
    .find((folder) => existsSync(folder));

function lacking(): Map<string, string> {
  const local = createRequire(resolve('notebook.js'));
  const offered = {
    bmzdp: inPackage(),
    'danfojs-node': packageFolder('danfojs-node', createRequire(import.meta.url)),
    // The version that suits the compiler.
    '@types/node': packageFolder('@types/node', requireInTslab),
  };
  return new Map(
    Object.entries(offered).flatMap(([name, folder]) =>
      folder && !packageFolder(name, local) ? [[name, folder]] : [],
    ),
  );
}

/** Makes the type checker see the lent packages in ./node_modules, and only Node's types as globals. */
function lendTypes(lent: Map<string, string>, sys: FileSystem): void {
  function forward(path: string): string {
    for (const [name, folder] of lent) {
      const link = resolve('node_modules', name);
      if ((resolve(path) + sep).startsWith(link + sep)) return folder + resolve(path).slice(link.length);
    }
    return path;
  }
  for (const method of ['fileExists', 'directoryExists', 'readFile', 'realpath']) {
    const original = sys[method];
    sys[method] = (path: string, ...rest: unknown[]) => original(forward(path), ...rest);
  }
  const { directoryExists, getDirectories } = sys;
  sys.directoryExists = (path: string) => resolve(path) === resolve('node_modules/@types') || directoryExists(path);
  sys.getDirectories = (path: string) => (path.endsWith('node_modules/@types') ? ['node'] : getDirectories(path));
}

/** Cells, and the .ts files that they import, load packages with `require`. */
function lendCode(lent: Map<string, string>): void {
  const { require: load } = Module.prototype;
  Module.prototype.require = function (name: string) {
    return load.call(this, lent.get(name) ?? name);
  };
}

/**
 * Gives a declaration to put before each cell, without which the compiler would have no name for the type in
 * `const frame = result.toDataFrame()`.
 */
export function lendPackages(): string {
  const lent = lacking();
  lendTypes(lent, ts.sys as never);
  lendCode(lent);
  return lent.has('danfojs-node') ? "import 'danfojs-node';\n" : '';
}
