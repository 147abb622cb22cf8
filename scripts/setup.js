// Makes a checkout ready to run: installs the dependencies if they are absent or outdated, and rebuilds what is out of date.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { install, needsInstall } from './install.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
// The kernel's compiler is WebAssembly, for which Node would otherwise reserve more than `ulimit -v` may allow.
const run = (...args) =>
  execFileSync(process.execPath, ['--disable-wasm-trap-handler', ...args], { stdio: ['ignore', 2, 2] });

const filesIn = (folders) =>
  folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));

function isStale(product, folders) {
  if (!existsSync(product)) return true;
  const built = statSync(product).mtimeMs;
  return filesIn(folders).some((path) => path.endsWith('.ts') && statSync(path).mtimeMs > built);
}

/** What was built from a source that is gone would otherwise be packed. */
function removeOrphans(folders) {
  for (const path of filesIn(folders.map((folder) => join('dist', folder)))) {
    const source = relative('dist', path).replace(/\.(js|d\.ts)$/, '.ts');
    if (source.endsWith('.ts') && !existsSync(source)) rmSync(path);
  }
}

if (!process.features.require_module) {
  console.error(`bmzdp needs Node 20.19, 22.12 or later, and this is ${process.version}. Install a newer one.`);
  process.exit(2);
}
if (needsInstall() && !install()) process.exit(2);
mkdirSync('dist', { recursive: true });

const kernel = 'lib/likelihood/assembly';
if (existsSync(kernel) && isStale('dist/likelihood-64.wasm', [kernel])) {
  console.error('Compiling the likelihood to WebAssembly.');
  const flags = '--enable simd -O3 --noAssert --runtime stub --use abort= -o dist/likelihood.wasm'.split(' ');
  run('node_modules/assemblyscript/bin/asc.js', `${kernel}/index.ts`, ...flags);
  run('scripts/widen-kernel.js', 'dist/likelihood.wasm', 'dist/likelihood-64.wasm');
}
const sources = ['lib', 'kernel-setup', 'bench', 'notebooks'];
removeOrphans(sources);
if (isStale('dist/.built', sources)) {
  console.error('Compiling the TypeScript.');
  run('node_modules/typescript/bin/tsc', '--noCheck');
  if (existsSync('dist/lib/cli/main.js')) chmodSync('dist/lib/cli/main.js', 0o755);
  writeFileSync('dist/.built', '');
}
