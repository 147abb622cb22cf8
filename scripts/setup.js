// Makes a checkout ready to run: installs the dependencies if they are absent or outdated, and rebuilds what is out of date.
import { execFileSync, execSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const run = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });

const filesIn = (folders) =>
  folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));

function isStale(product, folders) {
  if (!existsSync(product)) return true;
  const built = statSync(product).mtimeMs;
  return filesIn(folders).some((path) => path.endsWith('.ts') && statSync(path).mtimeMs > built);
}

/** Whether each direct dependency is there in its locked version, which a `git pull` may have changed. */
function isInstalled() {
  const read = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});
  const { packages } = read('package-lock.json');
  if (!packages) return existsSync('node_modules/typescript');
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).every(
    (name) => read(`node_modules/${name}/package.json`).version === packages[`node_modules/${name}`].version,
  );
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
if (!isInstalled()) execSync('npm ci --include=dev --ignore-scripts', { stdio: ['ignore', 2, 2] });
mkdirSync('dist', { recursive: true });

const kernel = 'lib/likelihood/assembly';
if (existsSync(kernel) && isStale('dist/likelihood.wasm', [kernel])) {
  const flags = '--enable simd -O3 --noAssert --runtime stub --use abort= -o dist/likelihood.wasm'.split(' ');
  run('node_modules/assemblyscript/bin/asc.js', `${kernel}/index.ts`, ...flags);
}
const sources = ['lib', 'kernel-setup', 'bench'];
removeOrphans(sources);
if (isStale('dist/.built', sources)) {
  run('node_modules/typescript/bin/tsc', '--noCheck');
  if (existsSync('dist/lib/cli/main.js')) chmodSync('dist/lib/cli/main.js', 0o755);
  writeFileSync('dist/.built', '');
}
