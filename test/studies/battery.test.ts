import assert from 'node:assert/strict';
import { batteryFigure } from '../../bench/battery-figure.js';
import { batteryRows, cellTable, pooled, verdicts } from '../../bench/battery-tables.js';
import { loadStudy } from '../../lib/index.js';

describe("the battery's summary", () => {
  let rows;
  before(async () => {
    const [slope, , , ratio] = (await loadStudy('test/fixtures/study-results-v2.json')).rows;
    const cell = (design, fits, misses) => ({ ...ratio, name: 'ratio', design, fits, coverage: 1 - misses / fits });
    rows = batteryRows([slope, cell('a', 300, 24), cell('b', 100, 9), cell('c', 600, 17), cell('b', 1000, 76)]);
  });

  it('pools by fits, without reruns or slopes that have no truth', () => {
    assert.deepEqual(pooled(rows, 'BMZ-DP', 'ratio'), {
      miss: 0.05,
      mcse: Math.sqrt((0.05 * 0.95) / 1000),
      fits: 1000,
    });
    assert.equal(pooled(rows, 'BMZ-DP', 'recurrent[treat]').fits, 0);
  });

  it('flags a cell above 8%, a rerun above 7.5% and a pooled rate out of range', () => {
    assert.deepEqual(verdicts(rows), [
      '- BMZ-DP, on b: `ratio` misses 9 of 100, above 8.0%.',
      '- BMZ-DP, rerun, on b: `ratio` misses 76 of 1000, above 7.5%.',
    ]);
    assert.deepEqual(cellTable(rows).match(/\*\*.*\*\*/g), ['**9.0**', '**7.6**']);
    assert.match(verdicts(rows.slice(0, 2))[0], /pooled: `ratio` misses 8.0%, outside 2.0% to 6.5%/);
  });

  it("draws each design's miss rate, with a rerun beside it", () => {
    const [first, rerun] = batteryFigure(rows).data.map(({ x }) => x.map((miss) => Math.round(10 * miss)));
    assert.deepEqual([first.slice(1), rerun[2]], [[80, 90, 28], 76]);
  });
});
