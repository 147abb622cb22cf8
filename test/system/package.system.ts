// The package as a stranger gets it: installed in an empty folder, from a tarball and from git, on each Node.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { BLADDER_REPORT, ROOT, run, scratchFolder, succeed } from '../support/workspace.js';
import { nodeOf } from './nodes.js';
import { makeRepository } from './repository.js';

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

function tarball(folder, env) {
  const packed = JSON.parse(succeed('npm', ['pack', '--json', '--pack-destination', folder], ROOT, env));
  return join(folder, packed[0].filename);
}

const gitUrl = (folder) => `git+${pathToFileURL(makeRepository(folder))}`;

/** A project is slow to install, so each source and each Node makes one. */
const CASES = [
  { source: tarball, age: 'oldest', makesProject: true },
  { source: tarball, age: 'newest', makesProject: false },
  { source: gitUrl, age: 'oldest', makesProject: false },
  { source: gitUrl, age: 'newest', makesProject: true },
];

for (const { source, age, makesProject } of CASES)
  describe(`the package, installed from a ${source.name} on the ${age} Node`, function () {
    this.timeout(900_000);
    const scratch = scratchFolder('bmzdp-test-');
    const folder = join(scratch, 'my work');
    const command = join(folder, 'node_modules/.bin/bmzdp');
    let node, env;

    before(() => {
      ({ node, env } = nodeOf(age));
      mkdirSync(folder);
      writeFileSync(join(folder, 'package.json'), '{}');
      // `timeout` ends every process that npm has started, should an install ever call itself.
      succeed('timeout', ['--signal=KILL', '300', 'npm', 'install', source(scratch, env)], folder, env);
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
      succeed(node, [join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags], folder);
      assert.match(readFileSync(join(folder, 'use.cjs'), 'utf8'), /require\("bmzdp"\)/);
      const [imported, required] = ['use.mjs', 'use.cjs'].map((file) => succeed(node, [file], folder));
      assert.match(imported, /^-?\d\.\d{6}\n$/);
      assert.equal(required, imported);
    });

    it('loads neither danfo.js, Plotly nor jsdom when imported', () => {
      assert.equal(succeed(node, ['-e', LIGHT], folder), '0\n');
    });

    it('writes a report', () => {
      succeed(command, BLADDER_REPORT, folder, env);
      assert.match(readFileSync(join(folder, 'report.html'), 'utf8'), /<figure aria-label="[^"]+"><svg/);
    });

    if (makesProject)
      it('makes a project whose notebook runs, and then refuses to overwrite it', () => {
        const project = join(scratch, "Ann's trial");
        succeed(command, ['init', project], folder, env);
        succeed('npm', ['start'], project, { ...env, BMZDP_QUICK: '1' });
        assert.match(readFileSync(join(project, 'out/analysis.html'), 'utf8'), /<div class="still"><svg/);
        const checked = succeed('npx', ['--no', 'bmzdp', 'kernel', 'check'], project, {
          ...env,
          JUPYTER_DATA_DIR: scratch,
        });
        assert.doesNotMatch(checked, /another copy/);
        assert.equal(run(command, ['init', project], folder, env).status, 2);
      });
  });
