// A newcomer's first command, in a fresh clone on a shared server.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { limited } from '../support/limited.js';
import { run, scratchFolder, succeed } from '../support/workspace.js';
import { AGES, nodeOf } from './nodes.js';
import { makeRepository } from './repository.js';

for (const age of AGES)
  describe(`a fresh clone, on the ${age} Node under \`ulimit -v 8000000\``, function () {
    this.timeout(900_000);
    const scratch = scratchFolder();
    const clone = join(scratch, 'clone');
    const offline = { npm_config_offline: 'true', npm_config_cache: join(scratch, 'empty cache') };

    /** `timeout` ends every process that npm has started, should an install ever call itself. */
    function npm(args, env = {}) {
      const command = limited(8_000_000, 'timeout', '--signal=KILL', '300', 'npm', ...args);
      return run(...command, clone, { ...nodeOf(age).env, BMZDP_QUICK: '1', ...env });
    }

    before(() => void succeed('git', ['clone', makeRepository(scratch), clone], scratch));

    it('installs once, says so, and runs the analysis', () => {
      const { status, stderr } = npm(['start']);
      assert.equal(status, 0, stderr);
      assert.equal(stderr.match(/Installing the \d+ packages/g).length, 1);
      assert.match(readFileSync(join(clone, 'out/stride-like-analysis.html'), 'utf8'), /<div class="still"><svg/);
      assert.equal(readFileSync(join(clone, 'out/stride-like-report.pdf'), 'latin1').slice(0, 5), '%PDF-');
      assert.equal(realpathSync(join(clone, 'node_modules/.bin/bmzdp')), join(clone, 'dist/lib/cli/main.js'));
      assert.equal(succeed('git', ['status', '--short'], clone), '');
    });

    it('runs it again with no registry', () => {
      const { status, stderr } = npm(['start'], offline);
      assert.equal(status, 0, stderr);
      assert.doesNotMatch(stderr, /Installing|Compiling/);
    });

    it('keeps node_modules when an update finds no registry', () => {
      writeFileSync(join(clone, 'node_modules/marked/package.json'), '{ "version": "0.0.1" }');
      const before = readdirSync(join(clone, 'node_modules'));
      const { status, stderr } = npm(['start'], offline);
      assert.equal(status, 2);
      assert.match(stderr, /out of date: marked\..*left as it was/s);
      assert.deepEqual(readdirSync(join(clone, 'node_modules')), before);
      assert.ok(existsSync(join(clone, 'node_modules/typescript/bin/tsc')));
    });
  });
