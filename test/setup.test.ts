import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** Whether the script calls npm, in a built checkout that locks version 2.0.0 of one package and has `version` of it. */
function installs(version) {
  const root = mkdtempSync(join(tmpdir(), 'bmzdp-setup-'));
  const write = (path, text, mode) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text, { mode });
  };
  const packages = { '': { dependencies: { example: '^2' } }, 'node_modules/example': { version: '2.0.0' } };
  try {
    cpSync('scripts/setup.js', join(root, 'scripts/setup.mjs'));
    write('package-lock.json', JSON.stringify({ packages }));
    write('dist/.built', '');
    write('node_modules/typescript/package.json', '{}');
    if (version) write('node_modules/example/package.json', JSON.stringify({ version }));
    write('bin/npm', '#!/bin/sh\n: > called\n', 0o755);
    execFileSync(process.execPath, [join(root, 'scripts/setup.mjs')], { env: { PATH: join(root, 'bin') } });
    return existsSync(join(root, 'called'));
  } finally {
    rmSync(root, { recursive: true });
  }
}

describe('setting up a checkout', () => {
  it('installs when a dependency is missing or outdated, and not otherwise', () => {
    assert.deepEqual([undefined, '1.0.0', '2.0.0'].map(installs), [true, true, false]);
  });
});
