import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { loadPosterior } from '../../lib/fit/load.js';
import { leaveOneOut } from '../../lib/math/psis.js';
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
