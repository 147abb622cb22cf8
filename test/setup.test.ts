// scripts/setup.js with a stand-in for npm. test/system/clone.system.ts runs it with the real ones.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT, run, scratchFolder } from './support/workspace.js';

/** As npm 10's `ci`: it empties node_modules first, and runs `prepare` whatever it is told. A third call gives up. */
const NPM = `#!${process.execPath}
  const fs = require('node:fs');
  const { CALLS, OUTCOME } = process.env;
  fs.appendFileSync(CALLS, 'x');
  if (fs.readFileSync(CALLS).length > 2) process.exit(1);
  fs.rmSync('node_modules', { recursive: true, force: true });
  fs.mkdirSync('node_modules');
  if (OUTCOME === 'offline') process.exit(1);
  if (OUTCOME === 'incomplete') process.exit(0);
  for (const name of ['example', 'typescript', 'assemblyscript', 'bmzdp']) {
    fs.mkdirSync('node_modules/' + name);
    fs.writeFileSync('node_modules/' + name + '/package.json', '{ "version": "2.0.0" }');
  }
  const prepare = JSON.parse(fs.readFileSync('package.json')).scripts?.prepare;
  if (prepare) require('node:child_process').execSync(prepare);`;

const LOCKED = {
  '': { dependencies: { example: '^2' }, devDependencies: { bmzdp: 'file:.' } },
  'node_modules/example': { version: '2.0.0' },
  'node_modules/bmzdp': { resolved: '', link: true },
  'node_modules/for-another-system': { version: '1.0.0', optional: true },
};

/** Runs the script in a built checkout that locks version 2.0.0 of one package, and has `version` of it or nothing. */
function setUp(version, env = {}) {
  const root = scratchFolder();
  const write = (path, text, mode = undefined) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text, { mode });
  };
  const prepare = `"${process.execPath}" scripts/setup.js`;
  cpSync(join(ROOT, 'scripts'), join(root, 'scripts'), { recursive: true });
  write('package.json', JSON.stringify({ type: 'module', scripts: { prepare } }));
  write('package-lock.json', JSON.stringify({ packages: LOCKED }));
  write('dist/.built', '');
  write('bin/package.json', '{}');
  write('bin/npm', NPM, 0o755);
  write('calls', '');
  for (const name of version ? ['example', 'typescript', 'assemblyscript', 'bmzdp'] : [])
    write(`node_modules/${name}/package.json`, JSON.stringify({ version }));

  const before = readdirSync(root);
  const own = { PATH: join(root, 'bin'), CALLS: join(root, 'calls'), npm_lifecycle_event: 'start' };
  const { status, stderr } = run(process.execPath, ['scripts/setup.js'], root, { ...own, ...env });
  const manifest = join(root, 'node_modules/example/package.json');
  const installed = existsSync(manifest) && JSON.parse(readFileSync(manifest, 'utf8')).version;
  const litter = readdirSync(root).filter((name) => name !== 'node_modules' && !before.includes(name));
  assert.deepEqual(litter, []);
  return { outcome: { status, installs: readFileSync(own.CALLS).length, installed }, stderr };
}

describe('setting up a checkout', () => {
  it('installs once in a fresh one, although npm runs `prepare`, and says so', () => {
    const { outcome, stderr } = setUp(undefined);
    assert.deepEqual(outcome, { status: 0, installs: 1, installed: '2.0.0' });
    assert.match(stderr, /Installing the 1 packages of package-lock.json/);
  });

  it('installs again when a package is out of date, and names it', () => {
    const { outcome, stderr } = setUp('1.0.0');
    assert.deepEqual(outcome, { status: 0, installs: 1, installed: '2.0.0' });
    assert.match(stderr, /out of date: example\./);
  });

  it('neither installs nor speaks when all is there', () => {
    assert.deepEqual(setUp('2.0.0'), { outcome: { status: 0, installs: 0, installed: '2.0.0' }, stderr: '' });
  });

  it("does not undo the user's own `npm install` of another version", () => {
    const { outcome } = setUp('3.0.0', { npm_lifecycle_event: 'prepare' });
    assert.deepEqual(outcome, { status: 0, installs: 0, installed: '3.0.0' });
  });

  for (const OUTCOME of ['offline', 'incomplete'])
    it(`keeps node_modules when the install is ${OUTCOME}, and says what to do`, () => {
      const { outcome, stderr } = setUp('1.0.0', { OUTCOME });
      assert.deepEqual(outcome, { status: 2, installs: 1, installed: '1.0.0' });
      assert.match(stderr, /left as it was.*npm ping/s);
    });
});

describe('npm run test:quick', () => {
  it('names only folders that hold tests, since mocha would pass over the others in silence', () => {
    const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    for (const folder of scripts['test:quick'].match(/\{(.+)\}/)[1].split(',')) {
      const files = readdirSync(join(ROOT, 'test', folder), { recursive: true, encoding: 'utf8' });
      assert.ok(
        files.some((file) => file.endsWith('.test.ts')),
        folder,
      );
    }
  });
});
