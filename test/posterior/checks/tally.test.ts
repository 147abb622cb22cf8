import assert from 'node:assert/strict';
import { Random } from '../../../lib/math/random.js';
import { departures } from '../../../lib/posterior/checks/departures.js';
import { tallyEach } from '../../../lib/posterior/checks/ledger.js';
import { periodCuts } from '../../../lib/posterior/checks/periods.js';
import { binCell } from '../../../lib/posterior/checks/tally.js';
import { historyColumns } from '../../../lib/trial/history-columns.js';

const always = (bin) => [{ bin, from: -Infinity, to: Infinity }];

describe('a tally', () => {
  const histories = [
    {
      followUp: 3,
      died: true,
      eventTimes: [0, 1, 2.5],
      atRisk: [
        [0, 1.5],
        [2, 3],
      ],
    },
    { followUp: 4, died: false, eventTimes: [2, 3], atRisk: [[0.5, 4]], entry: 0.5 },
  ];
  const moving = [
    { bin: 0, from: -Infinity, to: 2 },
    { bin: 1, from: 2, to: Infinity },
  ];
  const split = { labels: ['a', 'b'], stays: [always(0), moving], onlyBins: [0, -1] };
  const of = (outcome) => tallyEach([{ outcome, cuts: [1], split }], historyColumns(histories))[0];
  const plainly = ({ counts, exposure }) => [counts, exposure].map((rows) => rows.map((row) => [...row]));

  it('respects gaps, late entry and a covariate that changes, as worked by hand', () => {
    assert.deepEqual(plainly(of('events')), [
      [
        [2, 2],
        [0, 1],
      ],
      [
        [1.5, 2.5],
        [0, 2],
      ],
    ]);
    assert.deepEqual(plainly(of('first events')), [
      [
        [1, 1],
        [0, 0],
      ],
      [
        [0.5, 1],
        [0, 0],
      ],
    ]);
    assert.deepEqual(plainly(of('deaths')), [
      [
        [0, 1],
        [0, 0],
      ],
      [
        [1.5, 3],
        [0, 2],
      ],
    ]);
    assert.deepEqual(binCell(of('events'), 1), { count: 1, base: (2 * 3) / 4.5 });
  });

  it('is cut at round times', () => {
    const spread = (end) => Array.from({ length: 500 }, (_, k) => (end * (k + 1)) / 500);
    assert.deepEqual(periodCuts('months', spread(60)), [6, 12, 18, 24, 30, 36, 42, 48, 54]);
    assert.ok([365, 730].every((cut) => periodCuts('days', spread(1000)).includes(cut)));
    assert.deepEqual(periodCuts(null, Array(100).fill(2)), []);
    assert.deepEqual(periodCuts(null, []), []);
  });
});

describe('the test of departures', () => {
  it('raises a false alarm in 5% of trials that are like their replicates', () => {
    const random = new Random('departures');
    const row = (value) => Float64Array.from({ length: 4 }, value);
    const copy = () => ({
      counts: [0, 1].map(() => row(() => 20 * random.exponential())),
      exposure: [0, 1].map(() => row(() => 1)),
    });
    const table = { outcome: 'events', cuts: [1, 2, 3], split: { labels: ['a', 'b'] } };
    const trials = 600;
    const alarms = Array.from({ length: trials }, () =>
      departures([{ ...table, tallies: Array.from({ length: 40 }, copy) }]),
    );
    const share = alarms.filter((found) => found.length > 0).length / trials;
    assert.ok(Math.abs(share - 0.05) < 3.5 * Math.sqrt((0.05 * 0.95) / trials), String(share));
  });
});
