import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import Papa from 'papaparse';
import { loadPosterior } from '../../lib/fit/load.js';
import { leaveOneOut } from '../../lib/math/psis.js';
import { posteriorNames, stanNames } from '../../lib/storage/exported-names.js';
import { intervals, refused, scratch } from '../trial/helpers.js';

const parse = (path) =>
  Papa.parse(readFileSync(path, 'utf8'), { header: true, dynamicTyping: true, comments: '#', skipEmptyLines: true })
    .data;

describe('exports', () => {
  let posterior;
  before(async () => (posterior = await loadPosterior('test/fixtures/posterior-1.bmzdp')));

  it('writes every draw exactly, numbered by chain and iteration', async () => {
    const rows = parse((await posterior.exportDraws(join(scratch, 'draws.csv')))[0]);
    for (const { name } of posterior.summary().rows) {
      const chains = posterior.draws(name);
      assert.equal(rows.length, chains.length * chains[0].length);
      for (const row of rows) assert.equal(row[name], chains[row['.chain'] - 1][row['.iteration'] - 1]);
    }
  });

  it("writes one file a chain, with names that Stan's tools take", async () => {
    const paths = await posterior.exportDraws(join(scratch, 'stan.csv'), { format: 'cmdstan' });
    assert.deepEqual(paths, [join(scratch, 'stan_1.csv'), join(scratch, 'stan_2.csv')]);
    const rows = parse(paths[1]);
    for (const name of Object.keys(rows[0])) assert.match(name, /^[a-z]\w*(\.\d+)?$/i);
    assert.deepEqual(
      rows.map((row) => row.recurrent_treatment_thiotepa),
      [...posterior.draws('recurrent[treatment=thiotepa]')[1]],
    );
    await refused(() => posterior.exportDraws('x.csv', { format: 'stan' }), /'cmdstan'/);
  });

  it('keeps the meaning of names in Stan’s letters', async () => {
    const spelt = {
      'dukes=C': 'dukes_C',
      'treat:age=65-74': 'treat_age_65_74',
      'dose=10% - 20%': 'dose_10_20',
      'age=<65': 'age_lt65',
      'age=>65': 'age_gt65',
      'Weight, kg': 'Weight_kg',
      'age=≥65': 'age_ge_65',
      'ER=+': 'ER_plus',
      'ER=-': 'ER_minus',
      'type=ER+/HER2−': 'type_ER_plus_HER2_minus',
      'type=ER- PR-': 'type_ER_minus_PR_minus',
      'change=-1': 'change_minus_1',
      'grade=3+': 'grade_3_plus',
      'site=Москва': 'site_Moskva',
      'site=Zürich': 'site_Zurich',
      'stage=?': 'stage_question',
      'x=1.5': 'x_1_dot_5',
      'x=1/5': 'x_1_slash_5',
      'y=a b': 'y_a_b',
      'y=a_b': 'y_a_b_2',
    };
    assert.deepEqual(await stanNames(['baseline[2]', 'xi1', ...Object.keys(spelt).map((name) => `zero[${name}]`)]), [
      'baseline.2',
      'xi1',
      ...Object.values(spelt).map((name) => `zero_${name}`),
    ]);
  });

  it('gives any names valid ones, all different', async () => {
    const text = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.string({ unit: fc.constantFrom(...'a2 ,;_-]'), maxLength: 3 }),
    );
    const holds = async (inner) => {
      const names = inner.map((name) => `zero[${name}]`);
      const [stan, r] = [await stanNames(names), posteriorNames(names)];
      for (const name of stan) assert.match(name, /^zero(_[a-z\d]+)*$/i);
      for (const name of r) assert.match(name, /^zero\[[^,]*\]$/);
      names.forEach((name, k) => assert.equal(r[k] === name, !name.includes(',')));
      assert.deepEqual([new Set(stan).size, new Set(r).size], [names.length, names.length]);
    };
    await fc.assert(fc.asyncProperty(fc.uniqueArray(text, { size: 'medium' }), holds), { seed: 21 });
  });

  it('writes the log likelihoods behind each CPO', async () => {
    const path = join(scratch, 'log-lik.csv');
    await posterior.exportLogLikelihood(path);
    const rows = parse(path);
    for (const { id, logCpo } of (await posterior.cpo()).rows) {
      const { logDensity } = leaveOneOut(Float64Array.from(rows, (row) => row[`log_lik[${id}]`]));
      assert.ok(Math.abs(logDensity - logCpo) < 1e-4);
    }
  });

  it('keeps text from being a formula, and numbers as numbers', () => {
    const csv = intervals(['=1+1,0,1,0,0'])
      .derive({ '@x': () => -2 })
      .toCsv();
    assert.equal(csv, `id,start,stop,event,death,"'@x"\n"'=1+1",0,1,0,0,-2\n`);
  });
});
