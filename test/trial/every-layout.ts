// One trial, written in each layout. Times are whole days, so that dates can hold them.
import type { Columns } from '../../lib/trial/options.js';

export interface Person {
  id: string;
  site: string;
  age: number;
  /** Days after the first of January 2020. */
  entered: number;
  /** Ascending, from 1 to `end`. */
  events: number[];
  end: number;
  died: 0 | 1;
}

/** The main table, any table of events, and the options. `events.table` is for whoever writes the files to fill in. */
export interface Written {
  main: object[];
  other?: object[];
  columns: Columns;
}

const dateOf = ({ entered }: Person, day: number | undefined) =>
  day === undefined ? null : new Date(Date.UTC(2020, 0, 1 + entered + day));
const fixed = ({ id, site, age }: Person) => ({ id, site, age });

/** A row for each event, and one for the end. */
const spells = (people: Person[], cells: (spell, one: Person) => object) =>
  people.flatMap((one) =>
    [...one.events, one.end].map((to, k) => {
      const event = +(k < one.events.length);
      return {
        ...fixed(one),
        ...cells({ from: one.events[k - 1] ?? 0, to, event, death: event ? 0 : one.died, k }, one),
      };
    }),
  );
const each = (people: Person[], cells: (one: Person) => object) =>
  people.map((one) => ({ ...fixed(one), ...cells(one) }));
const eventsOf = (people: Person[], cells: (day: number, one: Person) => object) =>
  people.flatMap((one) => one.events.map((day) => ({ id: one.id, ...cells(day, one) })));
const dated = (one: Person) => ({ rand_date: dateOf(one, 0), end_date: dateOf(one, one.end) });
const DATED = { origin: 'rand_date', time: 'end_date' };
const SLOTS = [1, 2, 3, 4];
const slots = (name: string, cell: (k: number) => unknown) =>
  Object.fromEntries(SLOTS.map((k) => [name + k, cell(k - 1)]));

export const LAYOUTS: Record<string, (people: Person[]) => Written> = {
  'start–stop rows': (people) => ({
    main: spells(people, ({ from, to, event, death }) => ({ start: from, stop: to, event, death })),
    columns: {},
  }),
  'start–stop dates, with words for the status': (people) => ({
    main: spells(people, ({ from, to, event, death }, one) => ({
      from_date: dateOf(one, from),
      to_date: dateOf(one, to),
      outcome: event ? 'Fall' : death ? 'Died' : 'Censored',
    })),
    columns: {
      start: 'from_date',
      stop: 'to_date',
      origin: 'from_date',
      event: { column: 'outcome', is: 'Fall' },
      death: { column: 'outcome', is: 'Died' },
    },
  }),
  'times, with codes for the status': (people) => ({
    main: spells(people, ({ to, event, death }) => ({ days: to, status: event + 2 * death })),
    columns: { time: 'days', event: { column: 'status', is: 1 }, death: { column: 'status', is: 2 } },
  }),
  'day numbers': (people) => ({
    main: spells(people, ({ to, event, death }, { entered }) => ({
      randomised: 43_831 + entered,
      date: 43_831 + entered + to,
      fell: event,
      died: death,
    })),
    columns: { time: 'date', origin: 'randomised', event: 'fell', death: 'died' },
  }),
  'gap times': (people) => ({
    main: spells(people, ({ from, to, event, death, k }) => ({ enum: k + 1, time: to - from, event, death })),
    columns: { gap: 'time' },
  }),
  'two tables': (people) => ({
    main: each(people, ({ end, died }) => ({ followed: end, death: died })),
    other: eventsOf(people, (day) => ({ day })),
    columns: { time: 'followed', events: { time: 'day' } },
  }),
  'two tables of dates, with a date of death': (people) => ({
    main: each(people, (one) => ({ ...dated(one), death_date: dateOf(one, one.died ? one.end : undefined) })),
    other: eventsOf(people, (day, one) => ({ fall_date: dateOf(one, day) })),
    columns: { ...DATED, death: { date: 'death_date' }, events: { time: 'fall_date' } },
  }),
  'ADSL, and ADAE with study days': (people) => ({
    main: each(people, (one) => ({
      TRTSDT: dateOf(one, 0),
      EOSDT: dateOf(one, one.end),
      DTHFL: one.died ? 'Y' : null,
    })),
    other: [
      ...eventsOf(people, (day) => ({ ASTDY: day + 1, TRTEMFL: 'Y' })),
      ...people.map(({ id }) => ({ id, ASTDY: -3, TRTEMFL: 'N' })),
    ],
    columns: {
      origin: 'TRTSDT',
      time: 'EOSDT',
      death: 'DTHFL',
      firstDay: 1,
      events: { time: 'ASTDY', where: { TRTEMFL: 'Y' } },
    },
  }),
  ADTTE: (people) => ({
    main: [
      ...spells(people, ({ to, event, k }) => ({ PARAMCD: `HOSP${k + 1}`, AVAL: to, CNSR: 1 - event })),
      ...each(people, ({ end, died }) => ({ PARAMCD: 'OS', AVAL: end, CNSR: died ? 0 : 2 })),
    ],
    columns: {
      time: 'AVAL',
      event: { where: { PARAMCD: SLOTS.map((k) => `HOSP${k}`), CNSR: 0 } },
      death: { where: { PARAMCD: 'OS', CNSR: 0 } },
    },
  }),
  'stacked strata': (people) => ({
    main: [
      ...spells(people, ({ from, to, event }) => ({ tstart: from, tstop: to, status: event, strata: 'R' })),
      ...each(people, ({ end, died }) => ({ tstart: 0, tstop: end, status: died, strata: 'T1' })),
    ],
    columns: {
      start: 'tstart',
      stop: 'tstop',
      event: { where: { strata: 'R', status: 1 } },
      death: { where: { strata: 'T1', status: 1 } },
    },
  }),
  'REDCap’s one file': (people) => ({
    main: people.flatMap((one) => [
      { ...fixed(one), redcap_repeat_instance: null, ...dated(one), died: one.died, fall_date: null },
      ...one.events.map((day, k) => ({ id: one.id, redcap_repeat_instance: k + 1, fall_date: dateOf(one, day) })),
    ]),
    columns: { ...DATED, death: 'died', events: { time: 'fall_date' } },
  }),
  'two tables, joined': (people) => ({
    main: people.flatMap((one) =>
      (one.events.length > 0 ? one.events : [null]).map((day) => ({
        ...fixed(one),
        futime: one.end,
        dead: one.died,
        fall_day: day,
      })),
    ),
    columns: { time: 'futime', death: 'dead', events: { time: 'fall_day' } },
  }),
  'dates side by side': (people) => ({
    main: each(people, (one) => ({
      ...dated(one),
      death: one.died,
      ...slots('fall', (k) => dateOf(one, one.events[k])),
    })),
    columns: { ...DATED, events: { columns: SLOTS.map((k) => `fall${k}`) } },
  }),
  'times side by side, with a code for none': (people) => ({
    main: each(people, ({ end, died, events }) => ({
      futime: end,
      death: died,
      ...slots('etime', (k) => events[k] ?? -99),
    })),
    columns: {
      time: 'futime',
      events: { columns: SLOTS.map((k) => `etime${k}`) },
      missingCodes: slots('etime', () => -99) as never,
    },
  }),
};

export const gridOf = (rows: object[]): unknown[][] => {
  const names = Object.keys(rows[0]);
  return [names, ...rows.map((row) => names.map((name) => row[name] ?? null))];
};
