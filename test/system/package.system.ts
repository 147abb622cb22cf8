// The package as a stranger gets it: installed in an empty folder, from a tarball and from git.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BLADDER_REPORT, ROOT, run, scratchFolder, succeed } from '../support/workspace.js';

const NPM = { npm_config_prefer_offline: 'true', npm_config_audit: 'false', npm_config_fund: 'false' };
const NEEDED =
  /^(package\.json|README\.md|LICENSE|docs\/.*|data\/(bladder1\.csv|README\.md)|notebooks\/08-.*|kernel-setup\/kernel\.js|dist\/likelihood(-64)?\.wasm|dist\/(lib|kernel-setup)\/.*\.(js|d\.ts))$/;

const FIT = `
  const { trial } = simulateTrial({ design: 'dgp1', participants: 120, seed: 1 });
  model(trial).recurrent('x1').fit({ chains: 2, warmup: 100, draws: 100 }).then((posterior) => {
    console.log(posterior.summary().rows.find((row) => row.name === 'recurrent[x1]')?.mean.toFixed(6));
  });`;

/** Loads the package with each heavy module refused, whether it is imported, required or read. */
const LIGHT = `
  const heavy = /danfojs|tensorflow|plotly\\.js-dist|jsdom|tslab/;
  const fs = require('node:fs');
  const { readFileSync } = fs;
  fs.readFileSync = (path, ...rest) => (heavy.test(path) && process.exit(9), readFileSync(path, ...rest));
  require('node:module').syncBuiltinESMExports();
  import('bmzdp').then(() => console.log(Object.keys(require.cache).filter((path) => heavy.test(path)).length));`;

function tarball(folder) {
  const [{ filename }] = JSON.parse(succeed('npm', ['pack', '--json', '--pack-destination', folder], ROOT));
  return join(folder, filename);
}

/** A repository of the sources as they stand, committed or not, with nothing built. */
function gitUrl(folder) {
  const repository = join(folder, 'repository');
  const files = succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], ROOT).split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Sources']]) succeed('git', args, repository);
  return `git+${pathToFileURL(repository)}`;
}

for (const source of [tarball, gitUrl])
  describe(`the package, installed from a ${source.name}`, function () {
    this.timeout(900_000);
    const scratch = scratchFolder('bmzdp-test-');
    const folder = join(scratch, 'my work');
    const command = join(folder, 'node_modules/.bin/bmzdp');

    before(() => {
      mkdirSync(folder);
      writeFileSync(join(folder, 'package.json'), '{}');
      succeed('npm', ['install', source(scratch)], folder, NPM);
    });

    it('holds only what users need', () => {
      const installed = join(folder, 'node_modules/bmzdp');
      const files = readdirSync(installed, { recursive: true, encoding: 'utf8' }).filter(
        (path) => !path.startsWith('node_modules') && statSync(join(installed, path)).isFile(),
      );
      assert.deepEqual(
        files.filter((path) => !NEEDED.test(path)),
        [],
      );
      assert.ok(!existsSync(join(folder, 'node_modules/danfojs-node')));
    });

    it('fits a model from import and from require, with types', () => {
      const program = `import { model, simulateTrial } from 'bmzdp';${FIT}
        // @ts-expect-error The types are real.
        () => model(trial).fit({ seed: 'one' });`;
      for (const file of ['use.mts', 'use.cts']) writeFileSync(join(folder, file), program);
      const flags = '--strict --module nodenext --target es2022 --types node use.mts use.cts'.split(' ');
      succeed(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags], folder);
      assert.match(readFileSync(join(folder, 'use.cjs'), 'utf8'), /require\("bmzdp"\)/);
      const [imported, required] = ['use.mjs', 'use.cjs'].map((file) => succeed(process.execPath, [file], folder));
      assert.match(imported, /^-?\d\.\d{6}\n$/);
      assert.equal(required, imported);
    });

    it('loads neither danfo.js, Plotly nor jsdom when imported', () => {
      assert.equal(succeed(process.execPath, ['-e', LIGHT], folder), '0\n');
    });

    it('writes a report', () => {
      succeed(command, BLADDER_REPORT, folder);
      assert.match(readFileSync(join(folder, 'report.html'), 'utf8'), /<div class="still"><svg/);
    });

    it('makes a project whose notebook runs, and then refuses to overwrite it', () => {
      const project = join(scratch, "Ann's trial");
      succeed(command, ['init', project], folder, NPM);
      succeed('npm', ['start'], project, { BMZDP_QUICK: '1' });
      assert.match(readFileSync(join(project, 'out/analysis.html'), 'utf8'), /<div class="still"><svg/);
      const checked = succeed('npx', ['--no', 'bmzdp', 'kernel', 'check'], project, { JUPYTER_DATA_DIR: scratch });
      assert.doesNotMatch(checked, /another copy/);
      assert.equal(run(command, ['init', project], folder).status, 2);
    });
  });
