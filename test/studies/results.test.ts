import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { loadStudy } from '../../lib/index.js';
import { Random } from '../../lib/math/random.js';
import { mean, sd } from '../../lib/math/statistics.js';
import { decodeRecord, encodeRecord } from '../../lib/studies/format.js';
import { performanceOf } from '../../lib/studies/performance.js';

const FIXTURE = 'test/fixtures/study-results-v1.json';
const LATEST = 'test/fixtures/study-results-v2.json';

describe("a study's results", () => {
  it('opens version 1, and gives the figures worked by hand', async () => {
    const [slope, nothing] = (await loadStudy(FIXTURE)).rows;
    const empiricalSe = Math.sqrt(0.2 / 3);
    const expected = {
      ...{ mean: 0.5, bias: 0.1, biasPercent: 25, meanMcse: empiricalSe / 2, biasPercentMcse: 125 * empiricalSe },
      ...{ empiricalSe, modelSe: Math.sqrt(0.03), width: 0.6, widthMcse: 0.2, coverage: 0.75, power: 0.75 },
      ...{ coverageMcse: Math.sqrt(3) / 8, fits: 4, notConverged: 1, failed: 1, missing: 4 },
    };
    for (const [key, value] of Object.entries(expected)) assert.ok(Math.abs(slope[key] - value) < 1e-12, key);
    assert.deepEqual([nothing.biasPercent, nothing.power], [NaN, 0.25]);
  });

  it('opens version 2, where a ratio is tested against 1 and a slope may have no truth', async () => {
    const results = await loadStudy(LATEST);
    assert.deepEqual(
      results.rows.map(({ name, time, truth, coverage, power }) => [name, time, truth, coverage, power]),
      [
        ['recurrent[treat]', undefined, NaN, NaN, 0.5],
        ['terminal[treat]', undefined, 0, 1, 0],
        ['ratio', 2, 0.7, 0.5, 0.5],
        ['difference', 2, -0.3, 1, 0.5],
        ['rmstDifference', 2, 0, 1, 0],
        ['control', 2, 1, 0.5, NaN],
      ],
    );
    assert.equal(results.replicates().rows.at(-1).estimate, 1.3);
    assert.match(results.notes.join(' '), /at 2 years, over the population.*no true value/);
  });

  it('names the fits that are missing, failed or did not converge, in the table and under the figure', async () => {
    const results = await loadStudy(FIXTURE);
    const [missing, failed, unconverged] = results.warnings;
    assert.match(missing, /^4 of 9 fits are missing[^]*replicates 5, 7–9$/);
    assert.match(failed, /^1 of 9 fits failed.*no deaths[^]*replicate 3$/);
    assert.match(unconverged, /^1 of 9 fits did not converge, and are included[^]*replicate 6$/);
    assert.match(String(results), /fits +notConverged +failed +missing/);
    assert.deepEqual(results.plot().warnings, results.warnings);
    assert.deepEqual([results.convergedOnly().rows[0].fits, results.replicates().rows.length], [3, 10]);
    assert.doesNotMatch(results.toHtml() + JSON.stringify(results.plot().layout), /<b>/);
    assert.doesNotMatch(results.toCsv(), /^=/m);
  });

  it('states Monte Carlo errors that match the spread over repeated studies', () => {
    const random = new Random('studies');
    const repeats = 1000;
    const fit = () => {
      const [estimate, se] = [0.4 + 0.2 * random.normal(), 0.1 + 0.1 * random.uniform()];
      return [estimate, se, estimate - 1.96 * se, estimate + 1.96 * se];
    };
    const studies = Array.from({ length: repeats }, () => performanceOf(Array.from({ length: 200 }, fit), 0.4));
    for (const key of ['mean', 'biasPercent', 'empiricalSe', 'modelSe', 'width', 'coverage', 'power']) {
      const ratio = sd(studies.map((one) => one[key])) / mean(studies.map((one) => one[`${key}Mcse`]));
      assert.ok(Math.abs(ratio - 1) < 4 / Math.sqrt(2 * repeats), `${key}: ${ratio}`);
    }
  });

  it('writes what it reads, and refuses a damaged, foreign or newer file', async () => {
    const text = readFileSync(FIXTURE, 'utf8');
    const latest = readFileSync(LATEST, 'utf8');
    assert.equal(encodeRecord(decodeRecord(text, 'f')), text.replace('"version":1', '"version":2'));
    assert.equal(encodeRecord(decodeRecord(latest, 'f')), latest);
    const cases = [
      [text.slice(0, 500), /damaged/],
      [text.replace('[0.2,0.1,-0.1,0.3],', ''), /damaged/],
      [text.replace('"replicate":2', '"replicate":1'), /damaged/],
      [latest.replace(',[1,0.1,0.8,1.2]', ''), /damaged/],
      [text.replace('"version":1', '"version":3'), /newer bmzdp/],
      ['{"designs":["dgp1"]}', /does not hold a study's results/],
    ];
    for (const [bad, message] of cases) assert.throws(() => decodeRecord(bad, 'f'), { name: 'InputError', message });
    await assert.rejects(loadStudy('test/no-such-study'), { name: 'InputError', message: /no such file/ });
  });
});
