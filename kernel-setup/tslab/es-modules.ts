// tslab loads packages with `require`, and finds their types without reading `exports`. Many ES modules allow neither.
import { createRequire, isBuiltin, Module } from 'node:module';
import { isAbsolute, resolve } from 'node:path';
import { ts } from './bundled.js';

/** An entry of a package's `exports`. */
type Entry = string | null | undefined | Entry[] | { [condition: string]: Entry };

/** The files that may declare an entry's types, the best first. */
function typeFiles(entry: Entry): string[] {
  if (!entry) return [];
  if (typeof entry === 'string') return [entry.replace(/\.([cm]?)js$/, '.d.$1ts'), entry];
  return (Array.isArray(entry) ? entry : [entry.types, entry.import, entry.node, entry.default]).flatMap(typeFiles);
}

/** A package's manifest, with its `exports` also said in the older fields that the compiler reads. */
function withOlderFields(text: string): string {
  const { exports, ...manifest } = JSON.parse(text);
  if (!exports) return text;
  const { '.': main, ...subpaths }: Record<string, Entry> = Object.keys(exports)[0]?.startsWith('.')
    ? exports
    : { '.': exports };
  // The last choice is the path itself, by which the compiler names a type that the package does not export.
  const paths = Object.entries(subpaths).map(([path, entry]) => [path.slice(2), [...typeFiles(entry), path.slice(2)]]);
  const files = typeFiles(main);
  const older = { main: files.at(-1), types: manifest.typings ?? files[0] };
  return JSON.stringify({ ...older, typesVersions: { '*': Object.fromEntries(paths) }, ...manifest });
}

/** Lets the compiler find the types of a package that has only `exports`. */
export function revealExports(): void {
  const { readFile } = ts.sys;
  ts.sys.readFile = (path, encoding) => {
    const text = readFile(path, encoding);
    try {
      return text && /node_modules\/.*\/package\.json$/.test(path) ? withOlderFields(text) : text;
    } catch {
      // The compiler has its own way with a damaged manifest.
      return text;
    }
  };
}

/** Imports ES modules ahead of a cell, and hands them over when the cell, or a file of its own, requires them. */
export class EsModules {
  readonly #imported = new Map<string, object>();
  readonly #require = createRequire(resolve('notebook.js'));
  readonly #import: (name: string) => Promise<object>;

  constructor() {
    // `import()` looks for packages from the file that holds it, so it is compiled as if in the notebook's folder.
    const local = new Module('notebook') as Module & { _compile(code: string, file: string): void };
    local._compile('module.exports = (name) => import(name);', resolve('notebook.cjs'));
    this.#import = local.exports;
    const imported = this.#imported;
    const { require: load } = Module.prototype;
    Module.prototype.require = function (name: string) {
      const isInPackage = this?.filename?.includes('node_modules');
      return (!isInPackage && imported.get(name)) || load.call(this, name);
    };
  }

  /** The packages that compiled code requires, and that must be imported first. */
  neededBy(scripts: string[]): string[] {
    const required = scripts.flatMap((script) => ts.preProcessFile(script, true, true).importedFiles);
    return required.map(({ fileName }) => fileName).filter((name) => !this.#imported.has(name) && this.#isEs(name));
  }

  async importAll(names: string[]): Promise<void> {
    // Without this mark, compiled code would take the whole module for its default export.
    for (const name of names)
      this.#imported.set(name, Object.defineProperty({ ...(await this.#import(name)) }, '__esModule', { value: true }));
  }

  #isEs(name: string): boolean {
    // bmzdp is made to be required, and a cell that does not wait can be interrupted in an endless loop.
    if (name === 'bmzdp' || name.startsWith('.') || isAbsolute(name) || isBuiltin(name)) return false;
    try {
      const file = this.#require.resolve(name) as never;
      const options = { moduleResolution: ts.ModuleResolutionKind.NodeNext };
      return ts.getImpliedNodeFormatForFile(file, undefined, ts.sys, options) === ts.ModuleKind.ESNext;
    } catch (error) {
      return Object(error).code === 'ERR_PACKAGE_PATH_NOT_EXPORTED';
    }
  }
}
