import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { inFlags } from '../../lib/cli/output.js';

const FIT = ['fit', 'data/bladder1.csv', '--event', 'status=1', '--death', 'status=2,3', '--recurrent', 'treatment'];
const SHORT = ['--chains', '1', '--warmup', '100', '--draws', '200', '--threads', '1'];
const bmzdp = (...args) => spawnSync(process.execPath, ['dist/lib/cli/main.js', ...FIT, ...args], { encoding: 'utf8' });

describe('the flags of a check', () => {
  it('give the groups and the residuals', () => {
    const { check, residuals } = JSON.parse(
      bmzdp(...SHORT, '--check-by', 'treatment', '--check-against', 'number', '--json').stdout,
    );
    assert.ok(
      check.some(({ statistic, group }) => statistic === 'ratio of mean events' && group === 'thiotepa vs placebo'),
    );
    assert.deepEqual([...new Set(residuals.map(({ against }) => against))], [null, 'treatment', 'number']);
  });

  it('refuse a mistake before the fit', () => {
    const { status, stdout, stderr } = bmzdp('--check-by', 'traetment');
    assert.deepEqual([status, stdout], [2, '']);
    assert.match(stderr, /no covariate "traetment"/);
  });

  it('have their advice in flags', () => {
    assert.equal(
      inFlags('In `.terminal(…)`, `.baseline({ cuts: [0.5, 2] })` or `.zeros()`.'),
      'In `--terminal`, `--cuts 0.5,2` or `--zeros 1`.',
    );
  });
});
