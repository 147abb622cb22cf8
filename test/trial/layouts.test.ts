import assert from 'node:assert/strict';
import fc from 'fast-check';
import { toCsv } from '../../lib/display/csv.js';
import { model } from '../../lib/fit/model.js';
import { readTrial, trialFrom } from '../../lib/trial/read.js';
import { fileOf, intervals, read, readBladder, refused, rowsOf } from './helpers.js';
import { workbook } from './workbook.js';

const RUNS = { seed: 1, numRuns: 60 };

/** Whole eighths, so that events often fall at time 0, on each other and on the end of follow-up. */
const people = fc.uniqueArray(
  fc
    .record({
      id: fc.oneof(fc.nat(30).map(String), fc.constantFrom('007', 'A, b', '__proto__', '=1+1', 'é')),
      cluster: fc.constantFrom('north', 'constructor', '12'),
      end: fc.integer({ min: 1, max: 12 }),
      events: fc.array(fc.nat(12), { maxLength: 4 }),
      death: fc.nat(1),
      age: fc.option(fc.double({ min: 1, max: 100, noNaN: true })),
      arm: fc.constantFrom('<60', 'usual care', '"new"'),
    })
    .map(({ end, events, ...rest }) => ({
      ...rest,
      end: end / 8,
      events: events
        .filter((t) => t <= end)
        .map((t) => t / 8)
        .sort(),
    })),
  { selector: ({ id }) => id, minLength: 1, maxLength: 8 },
);

function layouts(trial) {
  const fixed = ({ id, cluster, age, arm }) => ({ id, cluster, age, arm });
  const long = trial.flatMap((one) =>
    [...one.events, one.end].map((time, k) => {
      const last = k === one.events.length;
      return { ...fixed(one), start: one.events[k - 1] ?? 0, time, event: +!last, death: last ? one.death : 0 };
    }),
  );
  const table = trial.flatMap(({ id, events }) => events.map((when) => ({ id, when })));
  return [
    [long.map(({ time, ...rest }) => ({ ...rest, stop: time })), {}],
    [long.map(({ start: _, ...rest }) => rest), { time: 'time' }],
    [
      trial.map((one) => ({ ...fixed(one), time: one.end, death: one.death })),
      { time: 'time', events: { table, time: 'when' } },
    ],
  ];
}

describe('the three layouts', () => {
  it('give the histories that were written, in any row order', () =>
    fc.assert(
      fc.property(people, fc.infiniteStream(fc.nat()), (trial, ranks) => {
        const shuffled = (rows) =>
          rows
            .map((row) => [ranks.next().value, row])
            .sort((a, b) => a[0] - b[0])
            .map(([, row]) => row);
        const { data } = trialFrom(...layouts(trial)[0]);
        for (const { id, cluster, end, events, death, age, arm } of trial) {
          const history = { followUp: end, died: death === 1, eventTimes: events, atRisk: [[0, end]] };
          assert.deepEqual(
            data.participants.find((one) => one.id === id),
            { id, cluster, ...history, covariates: { age, arm } },
          );
        }
        for (const [rows, columns] of layouts(trial)) {
          const events = columns.events && { ...columns.events, table: shuffled(columns.events.table) };
          assert.equal(JSON.stringify(trialFrom(shuffled(rows), { ...columns, events }).data), JSON.stringify(data));
        }
      }),
      RUNS,
    ));

  it('survive the round trip through CSV and JSON', () =>
    fc.assert(
      fc.asyncProperty(people, async (people) => {
        const trial = trialFrom(...layouts(people)[0]);
        assert.deepEqual((await read(trial.toCsv())).data, trial.data);
        for (const [rows, columns] of layouts(people)) {
          const events = columns.events && { time: 'when', table: fileOf(toCsv(columns.events.table, ['id', 'when'])) };
          assert.deepEqual((await read(toCsv(rows), { ...columns, events })).data, trial.data);
          assert.deepEqual((await read(JSON.stringify(rows), columns)).data, trial.data);
        }
      }),
      { ...RUNS, numRuns: 30 },
    ));

  it('writes gaps, late entry and events outside intervals as rows that read back', () => {
    const trial = intervals(['1,2,3,1,0', '1,4,4,1,0', '1,5,6,0,0', '1,8,8,0,1', '2,0,0,1,0', '2,1,2,1,1']);
    assert.deepEqual(trialFrom(trial.rows).data, trial.data);
  });

  it('never takes a column called time for the time unless told', () =>
    refused(() => trialFrom(rowsOf('id,time,event,death', '1,2,0,0')), /no column "start"/, /`time`/));

  it('reads two sheets of one workbook, and picks events by a flag', async () => {
    const path = fileOf(
      workbook({
        People: [
          ['id', 'end', 'death'],
          [1, 5, true],
        ],
        Falls: [
          ['id', 'day', 'event'],
          [1, 2, 'yes'],
          [1, 3, 'no'],
        ],
      }),
    );
    const trial = await readTrial(path, { time: 'end', events: { table: path, time: 'day' } });
    assert.deepEqual(trial.data.participants[0].eventTimes, [2]);
  });
});

describe('the same trial in each layout', () => {
  it('gives the same draws', async () => {
    const { participants } = (await readBladder()).data;
    const people = participants.map(({ id, followUp, eventTimes, died, covariates }) => {
      return {
        id,
        cluster: id.at(-1),
        end: followUp,
        events: eventTimes,
        death: +died,
        age: covariates.size,
        arm: covariates.treatment,
      };
    });
    const draws = [];
    for (const [rows, columns] of layouts(people)) {
      const builder = model(trialFrom(rows.toReversed(), columns)).recurrent('arm').terminal('age');
      draws.push((await builder.fit({ chains: 1, warmup: 20, draws: 10, threads: 0 })).samples.chains);
    }
    assert.deepEqual(draws.slice(1), [draws[0], draws[0]]);
  });
});

describe('data as trials produce it', () => {
  const only = (lines, columns?) => intervals(lines, columns).data.participants[0];

  it('counts the bladder trial as R does, and names those with no follow-up', async () => {
    const trial = await readBladder();
    const { participants, events, deaths } = trial.describe();
    assert.deepEqual([participants, events, deaths], [116, 189, 28]);
    assert.match(trial.warnings[0], /no follow-up \(ids 1, 49;/);
  });

  it('keeps an event at time 0, at death, and two at one time', () => {
    const { eventTimes, died, atRisk } = only(['1,0,0,1,0', '1,0,2,1,0', '1,2,2,1,0', '1,2,5,1,1']);
    assert.deepEqual([eventTimes, died, atRisk], [[0, 2, 2, 5], true, [[0, 5]]]);
  });

  it('keeps gaps, and joins rows that have no event', () => {
    const trial = intervals(['1,0,1,0,0', '1,1,2,0,0', '1,3,5,0,0']);
    assert.deepEqual(trial.data.participants[0].atRisk, [
      [0, 2],
      [3, 5],
    ]);
    assert.deepEqual([trial.describe().followUp, trial.describe().atRisk], [5, 4]);
  });

  it('takes times that differ by rounding as equal, and no others', async () => {
    assert.deepEqual(only([`1,0,${0.1 + 0.2},1,0`, '1,0.3,1,0,0']).eventTimes, [0.3]);
    assert.deepEqual(only(['1,0,1000,1,0', '1,1000.0000005,2000,0,0']).atRisk, [[0, 2000]]);
    assert.deepEqual(only(['1,0,1e-200,1,0', '1,1e-200,1,0,0']).eventTimes, [1e-200]);
    await refused(() => only(['1,0,1.0000001,1,0', '1,1,2,0,0']), /overlap/);
    const events = { table: [{ id: 1, time: 0.1 + 0.2 }] };
    assert.equal(trialFrom([{ id: 1, time: 0.3, death: 1 }], { time: 'time', events }).describe().events, 1);
  });

  it('takes a death marked on every row for one at the end', () => {
    const { followUp, died, eventTimes } = only(['1,0,1,1,1', '1,1,4,0,1']);
    assert.deepEqual([followUp, died, eventTimes], [4, true, [1]]);
    assert.equal(trialFrom(rowsOf('id,t,event,death', '1,1,1,1', '1,4,0,1'), { time: 't' }).describe().followUp, 4);
  });

  it('warns of late entry', () =>
    assert.match(intervals(['7,2,5,0,0']).warnings[0], /id 7.*not corrected for late entry/));

  it('warns of ids that a program may have changed', () => {
    assert.match(intervals(['07,0,1,0,0', '7,0,1,0,0']).warnings[0], /"07" and "7"/);
    assert.match(intervals(['1.23457E+11,0,1,0,0']).warnings[0], /rounded/);
  });

  it('uses a column called practice, with a note, unless told not to', () => {
    const rows = rowsOf('id,Practice,start,stop,event,death', '1,a,0,1,0,0', '2,b,0,1,0,0');
    assert.match(trialFrom(rows).warnings[0], /"Practice" is used as the cluster/);
    assert.deepEqual(
      [trialFrom(rows), trialFrom(rows, { cluster: null })].map((trial) => trial.describe().clusters),
      [2, 0],
    );
  });
});

describe('impossible data', () => {
  it('names the participants and the first line', async () => {
    await refused(
      () => read('id,start,stop,event,death\n1,0,1,0,0\n9,0,3,1,0\n9,2,4,0,0\n4,0,1,1,0\n4,0,1,1,0\n'),
      /2 participants have intervals that overlap \(ids 4, 9; first at line 4\)/,
    );
    await refused(() => intervals(['3,0,1,0,1', '3,1,2,1,0']), /event after their death \(id 3/, /eventsAfterEnd/);
    await refused(() => intervals(['3,0,1,0,1', '3,1,2,0,0']), /follow-up after their death/);
    await refused(() => intervals(['3,2,1,0,0']), /stops before it starts \(id 3/);
    await refused(() => intervals(['3,-1,1,0,0']), /before entry \(id 3/);
    await refused(() => intervals(['3,0,,0,0']), /"stop" is empty at row 1/);
    await refused(() => intervals([',0,1,0,0']), /an id is needed/);
    await refused(() => intervals(['3,0,0,0,1']), /nobody has any follow-up/);
    await refused(
      () => trialFrom(rowsOf('id,cluster,start,stop,event,death', '5,a,0,1,1,0', '5,b,1,2,0,0')),
      /more than one cluster \(id 5/,
    );
  });

  it('drops an event after the end only when told to, in each layout', async () => {
    const cases = [
      [rowsOf('id,start,stop,event,death', '1,0,2,1,0', '1,2,3,0,1', '1,3,4,1,0'), {}],
      [rowsOf('id,t,event,death', '1,2,1,0', '1,3,0,0', '1,4,1,0'), { time: 't' }],
      [rowsOf('id,t,death', '1,3,0'), { time: 't', events: { table: rowsOf('id,t', '1,4', '1,2') } }],
    ];
    for (const [rows, columns] of cases) {
      await refused(() => trialFrom(rows, columns), /an event after/, /`eventsAfterEnd: 'drop'`/);
      const trial = trialFrom(rows, { ...columns, eventsAfterEnd: 'drop' });
      assert.deepEqual([trial.describe().events, trial.describe().followUp], [1, 3]);
      assert.match(trial.warnings[0], /id 1.*left out/);
    }
  });

  it('refuses events of nobody, and two rows for one participant', async () => {
    const two = (lines, id) =>
      trialFrom(rowsOf('id,t,death', ...lines), { time: 't', events: { table: [{ id, t: 1 }] } });
    await refused(() => two(['01,3,0'], 1), /nobody.*\(id 1;/, /leading zeros/);
    await refused(() => two(['1,3,0', '1,4,0'], 1), /more than one row/);
  });
});

describe('status codes', () => {
  const status = (codes, columns) => {
    const { events, deaths } = trialFrom(
      codes.map((s, id) => ({ id, start: 0, stop: 1, s })),
      columns,
    ).describe();
    return [events, deaths];
  };
  const picks = (event, death) => ({ event: { column: 's', is: event }, death: { column: 's', is: death } });

  it('picks codes, however they are spelt', () => {
    assert.deepEqual(status([0, '1', '2.0', 3, 1], picks([1], [2, '3'])), [2, 2]);
    assert.deepEqual(status(['Fall', 'censored', 'DEAD'], picks('fall', 'dead')), [1, 1]);
    assert.deepEqual(status([0, 1, 2], { event: 's', death: { column: 's', is: 2 } }), [1, 1]);
    assert.deepEqual(status([1, 2, 3], picks(2, 3)), [1, 1]);
    assert.deepEqual(status([0, 1, 2, 9], { ...picks(1, 2), censored: [9] }), [1, 1]);
  });

  it('refuses a code that nothing claims, and a missing one', async () => {
    await refused(() => status([0, 1, 2, 3], picks(1, 2)), /"3" at row 4/, /`censored: \[3\]`/);
    await refused(() => status([1, 2, 3], picks(1, 2)), /"3" at row 3/);
    await refused(() => status(['fall', 'died'], picks('fall', 'dead')), /"died"/);
    await refused(() => intervals(['1,0,1,0,0', '2,0,1,2,0']), /"event" has "2" at row 2/);
    await refused(() => intervals(['1,0,1,0,NA']), /"death" has "NA"/);
    await refused(() => status([0, 1], { event: 's', death: 's' }), /same rows/);
  });
});

describe('dates', () => {
  const between = (entry, end, columns?) =>
    trialFrom([{ id: 1, entry, end, event: 0, death: 0 }], { time: 'end', origin: 'entry', ...columns }).describe()
      .followUp;

  it('reads the usual spellings', () => {
    const spellings = [
      '2020-03-15',
      '2020/3/15',
      '20200315',
      '15/03/2020',
      '3/15/20',
      '15.03.2020',
      '15MAR2020',
      '15-Mar-20',
    ];
    const wordy = [
      'March 15, 2020',
      'Sunday, 15th March 2020',
      '15mar2020:00:00:00',
      '2020-03-15T01:00:00+01:00',
      '3/15/2020 12:00 AM',
    ];
    for (const end of [...spellings, ...wordy, new Date('2020-03-15'), new Date(2020, 2, 15)])
      assert.equal(between('2020-02-01', end), 43, String(end));
  });

  it('turns them into the unit', () => assert.equal(between('2020-01-01', '2024-01-01', { unit: 'years' }), 4));

  it('asks when day and month could be either way round, unless another column settles it', async () => {
    await refused(() => between('24-01-15', '24-03-31'), /first or its last number/, /four digits/);
    await refused(() => between('01/02/2020', '03/04/2020'), /either way round/, /`dateOrder/);
    assert.deepEqual(
      ['dmy', 'mdy'].map((dateOrder) => between('01/02/2021', '03/04/2021', { dateOrder })),
      [61, 61],
    );
    assert.deepEqual(
      ['dmy', 'mdy'].map((dateOrder) => between('01/02/2021', '01/03/2021', { dateOrder })),
      [28, 1],
    );
    assert.equal(between('01/02/2020', '13/02/2020'), 12);
    await refused(() => between('13/01/2020', '02/13/2020'), /day first.*month first/);
  });

  it('refuses impossible dates, dates without an origin, and numbers with one', async () => {
    await refused(() => between('2021-01-01', '2021-02-29'), /not a date/);
    await refused(() => between('2021-01-01', '2021-02-01', { origin: undefined }), /`origin`/);
    await refused(() => between('2021-01-01', 44063), /serial number/);
    await refused(() => between('2021-01-01', '2020-02-01'), /before entry/);
  });

  it("reads a workbook's dates in start–stop rows", async () => {
    const day = (n) => new Date(Date.UTC(2020, 0, n));
    const book = workbook({
      Data: [
        ['id', 'start', 'stop', 'event', 'death'],
        [1, day(1), day(8), 1, 0],
        [1, day(8), day(22), 0, 1],
      ],
    });
    const [{ eventTimes, followUp }] = (await read(book, { origin: 'start', unit: 'weeks' })).data.participants;
    assert.deepEqual([eventTimes, followUp], [[1], 3]);
  });
});

describe('options', () => {
  it('names what is misspelt or of the wrong kind', async () => {
    const from = (columns) => () => intervals(['1,0,1,0,0'], columns);
    await refused(from({ stop: 'stpo' }), /Did you mean 'stop'/);
    await refused(from({ clustr: 'a' }), /Did you mean .cluster/);
    await refused(from({ unit: 'hours' }), /'days'/);
    await refused(from({ death: { column: 'death' } }), /`death` must be/);
    await refused(from({ time: 'stop', start: 'start' }), /not both/);
    await refused(from({ events: { table: [] } }), /`time`/);
    await refused(from(null), /object/);
    await refused(() => trialFrom(7), /not a table/);
  });
});
