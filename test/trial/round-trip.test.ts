import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readTrial } from '../../lib/trial/read.js';
import { gridOf, LAYOUTS, type Person, type Written } from './every-layout.js';
import { fileOf } from './helpers.js';
import { total } from './typing.js';
import { WRITERS } from './writers.js';

/** Few days, so that events often fall on each other and on the end of follow-up. Somebody has an event. */
const trials = fc
  .uniqueArray(
    fc
      .record({
        id: fc.oneof(fc.nat(30).map(String), fc.constantFrom('007', 'A, b', '__proto__', 'é')),
        site: fc.constantFrom('north', 'constructor', 'São Paulo'),
        age: fc.integer({ min: 600, max: 990 }).map((tenths) => tenths / 10),
        entered: fc.nat(800),
        end: fc.integer({ min: 1, max: 12 }),
        events: fc.array(fc.integer({ min: 1, max: 12 }), { maxLength: 4 }),
        died: fc.constantFrom(0, 1),
      })
      .map((one): Person => ({ ...one, events: one.events.filter((day) => day <= one.end).sort((a, b) => a - b) })),
    { selector: ({ id }) => id, minLength: 1, maxLength: 8 },
  )
  .filter((people) => people.some(({ events }) => events.length > 0));

/** Holds each format's reading of what is written to the histories that `historyOf` gives. */
function readsBack(write: (people: Person[]) => Written, historyOf: (one: Person) => object) {
  const check = async (people: Person[]) => {
    const { main, other, columns } = write(people);
    const expected = people.map((one) => [
      one.id,
      { site: one.site, age: one.age, followUp: one.end, died: !!one.died, ...historyOf(one) },
    ]);
    for (const [format, writer] of Object.entries(WRITERS)) {
      const [path, table] = [main, other].map((rows) => rows && fileOf(writer(gridOf(rows)), `trial.${format}`));
      const trial = await readTrial(path!, {
        ...columns,
        cluster: 'site',
        events: columns.events && { ...columns.events, table },
      });
      const found = trial.data.participants.map(({ id, cluster, covariates, counts: _, ...history }) => [
        id,
        { site: cluster, age: covariates.age, ...history },
      ]);
      assert.deepEqual(new Map(found as never), new Map(expected as never), format);
      assert.equal(trial.account[0].read, main.length);
      for (const { read, used, leftOut } of trial.account) assert.equal(total(used) + total(leftOut), read);
      assert.equal(
        trial.account[0].used.deaths + trial.account[0].used.eventsAndDeaths,
        people.filter(({ died }) => died).length,
      );
    }
  };
  return () => fc.assert(fc.asyncProperty(trials, check), { seed: 18, numRuns: 12 });
}

describe('a random trial reads back the same from every format', () => {
  for (const [name, write] of Object.entries(LAYOUTS))
    it(
      name,
      readsBack(write, ({ events, end }) => ({ eventTimes: events, atRisk: [[0, end]] })),
    );

  const withOther = (other: (one: Person) => object[], events: object) => (people: Person[]) => ({
    ...LAYOUTS['two tables'](people),
    other: people.flatMap(other),
    columns: { time: 'followed', events: { time: 'day', ...events } },
  });
  const daysOf = ({ end }: Person) => Array.from({ length: end }, (_, k) => k + 1);
  const countOn = (one: Person, day: number) => one.events.filter((time) => time === day).length;

  it(
    'a diary of counts',
    readsBack(
      withOther((one) => daysOf(one).map((day) => ({ id: one.id, day, falls: countOn(one, day) })), { count: 'falls' }),
      (one) => ({
        eventTimes: one.events.map((day, k) => day - 1 + (k - one.events.indexOf(day) + 0.5) / countOn(one, day)),
        atRisk: [[0, one.end]],
      }),
    ),
  );

  it(
    'episodes of half a day',
    readsBack(
      withOther(({ id, events }) => events.map((day) => ({ id, day, out: day + 0.5 })), { end: 'out' }),
      ({ events, end }) => {
        const days = [...new Set(events)];
        const spans = [...days, end].map((to, k) => [k === 0 ? 0 : days[k - 1] + 0.5, to]);
        return { eventTimes: events, atRisk: spans.filter(([from, to]) => from < to) };
      },
    ),
  );
});
