import assert from 'node:assert/strict';
import { FULL, fullModel, NO_CLUSTERS, NO_ZEROS, simulate } from '../../bench/recovery-models.js';
import { compare, jointFrailty, trialFrom } from '../../lib/index.js';
import { sd } from '../../lib/math/statistics.js';

const SHORT = { chains: 1, warmup: 120, draws: 200, threads: 0 };
const TINY = { ...SHORT, warmup: 20, draws: 20 };

async function variants(trial) {
  const fit = (variant) => fullModel(trial).variant(variant).fit(SHORT);
  return { full: await fit('BMZ-DP'), 'no zeros': await fit('BM-DP'), 'no clusters': await fit('BZ-DP') };
}

const gain = (comparison, against) =>
  comparison.differences.rows.find((row) => row.model === 'full' && row.against === against && !row.withinNoise);

describe('compare', () => {
  const trial = simulate(FULL, 500, 'compare');
  let fits, comparison;
  before(async () => {
    const frailty = await jointFrailty(trial).recurrent('treat', 'x').terminal('treat').fit();
    fits = { ...(await variants(trial)), frailty };
    comparison = await compare(fits);
  });

  it('prefers zero inflation and clustering on data that have them', () => {
    assert.ok(gain(comparison, 'no zeros') && gain(comparison, 'no clusters'), String(comparison.differences));
    assert.match(String(comparison), /full predicts better than .*no zeros \(by/);
  });

  it('claims no gain from them on data without them', async () => {
    const plain = await compare(await variants(simulate({ ...FULL, ...NO_ZEROS, ...NO_CLUSTERS }, 400, 'plain')));
    assert.ok(!gain(plain, 'no zeros') && !gain(plain, 'no clusters'), String(plain.differences));
    assert.doesNotMatch(String(plain), /full predicts better/);
  });

  it('maps each Bayesian label to its LPML, and pairs participants for the standard error', async () => {
    const [full, other] = [await fits.full.cpo(), await fits['no zeros'].cpo()];
    assert.deepEqual(Object.keys(comparison.lpml), ['full', 'no zeros', 'no clusters']);
    assert.equal(comparison.lpml.full, full.lpml);
    const { difference, se } = gain(comparison, 'no zeros');
    assert.ok(Math.abs(difference - (full.lpml - other.lpml)) < 1e-8);
    assert.ok(Math.abs(se - Math.sqrt(500) * sd(full.rows.map((row, i) => row.logCpo - other.rows[i].logCpo))) < 1e-8);
  });

  it('says that a fit is within noise of itself, and that no conclusion changes', async () => {
    const same = await compare({ a: fits.full, b: fits.full });
    assert.match(String(same), /is within noise/);
    assert.deepEqual(same.changed, []);
  });

  it('has every parameter in its rows, and one column a fit in its table', () => {
    const row = (model, name) => comparison.rows.find((one) => one.model === model && one.name === name);
    assert.equal(row('full', 'xi1').estimate, fits.full.summary().rows.find(({ name }) => name === 'xi1').mean);
    const { estimate, lower, upper } = row('frailty', 'recurrent[x]');
    const line = (name) => comparison.table.rows.find(({ quantity }) => quantity === name);
    assert.equal(line('recurrent[x]').frailty, `${estimate.toFixed(2)} (${lower.toFixed(2)}, ${upper.toFixed(2)})`);
    assert.equal(line('terminal[x]').frailty, '');
    assert.equal(line('LPML difference (SE)').full, 'highest');
  });

  it('marks a fit that has not converged, in the table and the figure', () => {
    assert.deepEqual([comparison.converged.full, comparison.converged.frailty], [false, true]);
    assert.match(comparison.toHtml(), /<th[^>]*>full \(not converged\)<\/th>.*<th[^>]*>frailty<\/th>/);
    assert.match(comparison.warnings[0], /^full, no zeros, no clusters: Sampling has not converged/);
    assert.ok(comparison.plot().data.some(({ name }) => name === 'full (not converged)'));
  });

  it('gives each fit one colour in all the panels', () => {
    const colours = comparison.plot().data.map(({ name, marker }) => name + marker.color);
    assert.equal(new Set(colours).size, 4);
  });

  it('refuses LPML across other participants, other times or other outcomes, and offers the estimates', async () => {
    const others = {
      'only one of them: ids 7': fullModel(trial.filter((p) => p.id !== '7')),
      'other times': fullModel(
        trialFrom(trial.rows.map((row) => ({ ...row, start: 2 * row.start, stop: 2 * row.stop }))),
      ),
      'different outcomes': fullModel(trial).withoutTerminal(),
    };
    for (const [cause, builder] of Object.entries(others)) {
      const pair = { full: fits.full, other: await builder.fit(TINY) };
      await assert.rejects(compare(pair), new RegExp(`${cause}.*LPML cannot be compared.*lpml: false`));
      const estimates = await compare(pair, { lpml: false });
      assert.deepEqual(estimates.lpml, {});
      assert.match(estimates.warnings[0], new RegExp(cause));
    }
  });

  it('takes any label as text', async () => {
    const labels = ['__proto__', 'quantity', '<b>=1'];
    const odd = await compare(Object.fromEntries(labels.map((label) => [label, fits.full])));
    assert.deepEqual(Object.keys(odd.lpml), labels);
    assert.equal(odd.table.toCsv().split('\n')[1].match(/\(/g).length, 3);
    assert.doesNotMatch(odd.toHtml(), /<b>/);
  });

  it('refuses what is not a set of fits', async () => {
    await assert.rejects(compare([fits.full]), /object of labelled fits/);
    await assert.rejects(compare(fits.full), /object of labelled fits/);
    await assert.rejects(compare({ a: Promise.resolve(fits.full) }), /'a' is a promise.*await/);
    await assert.rejects(compare({ a: fullModel(trial) }), /not a fit/);
    await assert.rejects(compare(fits, { levl: 0.9 }), /Did you mean 'level'/);
  });
});
