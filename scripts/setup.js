// Makes a checkout ready to run: installs the dependencies if they are absent, and rebuilds what is out of date.
import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const run = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });

function isStale(product, folders) {
  if (!existsSync(product)) return true;
  const built = statSync(product).mtimeMs;
  return folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .some((path) => path.endsWith('.ts') && statSync(path).mtimeMs > built);
}

if (!existsSync('node_modules/typescript'))
  execSync('npm ci --include=dev --ignore-scripts', { stdio: ['ignore', 2, 2] });
mkdirSync('dist', { recursive: true });

const kernel = 'lib/likelihood/assembly';
if (existsSync(kernel) && isStale('dist/likelihood.wasm', [kernel])) {
  const flags = '--enable simd -O3 --noAssert --runtime stub --use abort= -o dist/likelihood.wasm'.split(' ');
  run('node_modules/assemblyscript/bin/asc.js', `${kernel}/index.ts`, ...flags);
}
if (isStale('dist/.built', ['lib', 'kernel-setup', 'bench'])) {
  run('node_modules/typescript/bin/tsc', '--noCheck');
  writeFileSync('dist/.built', '');
}
