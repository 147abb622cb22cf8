// Installs a checkout's dependencies, in the working directory.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

/** `npm ci` empties node_modules before it downloads anything, so it works here, and its result is moved into place. */
const STAGE = '.installing';
const COMPILERS = ['node_modules/typescript', 'node_modules/assemblyscript'];

const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});

/** The paths and lock entries of what every machine needs. The checkout's link to itself has no version to compare. */
const locked = () =>
  Object.entries(readJson('package-lock.json').packages ?? {}).filter(
    ([path, { link, optional }]) => path !== '' && !link && !optional,
  );

/** The packages that `folder` lacks in their locked version, which a `git pull` may have changed. */
const missingIn = (folder) =>
  locked()
    .filter(([path, { version }]) => readJson(join(folder, path, 'package.json')).version !== version)
    .map(([path]) => path.split('node_modules/').at(-1));

export function needsInstall() {
  if (!COMPILERS.every((path) => existsSync(path))) return true;
  // npm runs `prepare` in the middle of an install of its own, when the lock file may not yet have been updated.
  return process.env.npm_lifecycle_event !== 'prepare' && missingIn('.').length > 0;
}

/**
 * npm 10 runs the `prepare` of a linked package in spite of --ignore-scripts, and the checkout links to itself. The
 * staged manifest has no scripts, so an install cannot start another.
 */
function prepareStage() {
  const manifest = readJson('package.json');
  delete manifest.scripts;
  rmSync(STAGE, { recursive: true, force: true });
  mkdirSync(STAGE);
  writeFileSync(join(STAGE, 'package.json'), JSON.stringify(manifest));
  for (const file of ['package-lock.json', '.npmrc']) if (existsSync(file)) cpSync(file, join(STAGE, file));
  // npm links a command into node_modules/.bin only if its file is there.
  for (const file of Object.values(manifest.bin ?? {})) {
    mkdirSync(dirname(join(STAGE, file)), { recursive: true });
    writeFileSync(join(STAGE, file), '#!/usr/bin/env node\n');
  }
}

function moveIntoPlace() {
  if (existsSync('node_modules')) renameSync('node_modules', join(STAGE, 'replaced'));
  renameSync(join(STAGE, 'node_modules'), 'node_modules');
  if (process.platform !== 'win32') return;
  // On Windows the link holds an absolute path, which is the stage's.
  rmSync('node_modules/bmzdp');
  symlinkSync(resolve('.'), 'node_modules/bmzdp', 'junction');
}

function announce() {
  const missing = missingIn('.');
  const names = `${missing.slice(0, 5).join(', ')}${missing.length > 5 ? ` and ${missing.length - 5} more` : ''}`;
  const why = existsSync('node_modules') && names ? ` Missing or out of date: ${names}.` : '';
  console.error(
    `Installing the ${locked().length} packages of package-lock.json into node_modules, with \`npm ci\`.${why}`,
  );
  console.error('This needs the npm registry, and can take a few minutes. Later runs need no network.');
}

/** Gives whether it succeeded. If not, it has said why, and node_modules is as it was. */
export function install() {
  if (!existsSync('package-lock.json')) {
    console.error('There is no package-lock.json to install from. Restore it with `git checkout package-lock.json`.');
    return false;
  }
  announce();
  try {
    prepareStage();
    // npm is a script on Windows, so it needs a shell.
    const command = 'npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund --no-dry-run';
    const { status } = spawnSync(command, { cwd: STAGE, shell: true, stdio: ['ignore', 2, 2] });
    // npm 10 can exit with 0 after a download has failed.
    if (status !== 0 || missingIn(STAGE).length > 0) {
      console.error('The install failed, and node_modules was left as it was. The cause should be above.');
      console.error('Check that `npm ping` reaches the registry and that the disk has room, then run this again.');
      return false;
    }
    moveIntoPlace();
    return true;
  } finally {
    rmSync(STAGE, { recursive: true, force: true });
  }
}
