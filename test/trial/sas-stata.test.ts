import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { InputError } from '../../lib/base/input-error.js';
import { loadPosterior, model } from '../../lib/index.js';
import { tableOfSasTransport } from '../../lib/trial/files/sas.js';
import { WORD_NA } from '../../lib/trial/files/source-table.js';
import { tableOfStata } from '../../lib/trial/files/stata.js';
import { readTrial } from '../../lib/trial/read.js';
import { fileOf, read, refused } from './helpers.js';
import { sasTransport } from './write-sas.js';
import { stata } from './write-stata.js';

const FOLDER = 'test/fixtures/files';
const HAVEN = ['5.xpt', '8.xpt', '114.dta', '115.dta', '117.dta', '118.dta', '119.dta'].map((end) => `haven-${end}`);
const VALUES = JSON.parse(readFileSync(`${FOLDER}/haven.json`, 'utf8'));
const fixture = (name) => readFileSync(`${FOLDER}/${name}`);

const tableOf = (name, bytes) =>
  (name.endsWith('xpt') ? tableOfSasTransport : tableOfStata)(name, bytes, { expected: [], warn() {} });
const columnsOf = ({ names, columns }) =>
  Object.fromEntries(names.map((name, k) => [name, columns[k].map((cell) => (cell === WORD_NA ? 'NA' : cell))]));
const countsOf = (trial) => ['participants', 'events', 'deaths'].map((key) => trial.describe()[key]);
const gridOf = (columns) =>
  [Object.keys(columns), ...columns.id.map((_, row) => Object.values<any>(columns).map((cells) => cells[row]))] as any;

const BY_CODE = {
  origin: 'entry',
  time: 'last',
  event: { column: 'status', is: 2 },
  death: { column: 'status', is: 3 },
};
const BY_LABEL = { ...BY_CODE, event: { column: 'status', is: 'fall' }, death: { column: 'status', is: 'Death' } };
const PEOPLE = { id: [1, 2, 3, 4], start: [0, 0, 0, 0], stop: [5, 6, 7, 8], event: [1, 0, 0, 0], death: [0, 0, 1, 0] };

describe('files that haven wrote', () => {
  for (const name of HAVEN) {
    it(`reads every value and label of ${name}`, async () => {
      const table = tableOf(name, fixture(name));
      const special = name.endsWith('xpt') ? ['.A', '.Z'] : ['.a', '.z'];
      assert.deepEqual(columnsOf(table), { ...VALUES, score: [...VALUES.score.slice(0, -2), ...special] });
      const trial = await readTrial(`${FOLDER}/${name}`, BY_CODE);
      assert.deepEqual(countsOf(trial), [12, 6, 3]);
      assert.equal(trial.data.participants.filter(({ covariates }) => covariates.score === null).length, 3);
      assert.equal(trial.data.participants[1].covariates.site, 'NA');
      const score = 'A score whose label is longer than forty characters'.slice(0, name === 'haven-5.xpt' ? 40 : 99);
      assert.deepEqual(trial.state.labels!.columns, { treat: 'Arm', score: score.trim() });
      if (name.endsWith('dta')) assert.deepEqual(trial.state.labels!.levels.treat, { 0: 'Usual care', 1: 'Programme' });
    });
  }
});

describe('value labels', () => {
  const labelled = (name, cells, labels, columns?) =>
    read(stata(gridOf({ ...PEOPLE, [name]: cells }), { columns: { [name]: { labels } } }), columns);

  it('name a code in reading, in a reference and in a saved fit, where 0 and 1 stay yes and no', async () => {
    const trial = await readTrial(`${FOLDER}/haven-118.dta`, BY_LABEL);
    assert.deepEqual(trial.data, (await readTrial(`${FOLDER}/haven-118.dta`, BY_CODE)).data);
    assert.deepEqual(trial.categorical('treat', { reference: 'Programme' }).data.covariates.treat, {
      kind: 'categorical',
      levels: ['1', '0'],
    });
    const path = fileOf('', 'fit.bmzdp');
    await (await model(trial).recurrent('treat').fit({ chains: 1, warmup: 20, draws: 20, progress: false })).save(path);
    const posterior = await loadPosterior(path);
    const rows = async (options) => (await posterior.counterfactual('treat', { ...options, progress: false })).rows;
    assert.deepEqual(await rows({ treated: 'Usual care' }), await rows({ control: 1, treated: 0 }));
  });

  it('go when a column gets new values', async () => {
    const trial = await readTrial(`${FOLDER}/haven-118.dta`, BY_CODE);
    assert.deepEqual(Object.keys(trial.derive({ treat: (p) => 1 - p.treat }).state.labels!.levels), ['status']);
  });

  it('stop a yes/no column from being read against them, with advice that counts right', async () => {
    const cases = [
      [[0, 1, 1, 1], { 0: 'Dead', 1: 'Alive' }, 0],
      [[0, 1, 1, 1], { 0: 'Yes', 1: 'No' }, 0],
      [[2, 1, 1, 1], { 1: 'No', 2: 'Yes' }, 2],
    ] as const;
    for (const [cells, labels, code] of cases) {
      await refused(
        () => labelled('death', cells, labels),
        /labels of column "death"/,
        new RegExp(`is: \\[${code}\\]`),
      );
      const trial = await labelled('death', cells, labels, { death: { column: 'death', is: [code] } });
      assert.deepEqual(
        trial.data.participants.map(({ died }) => died),
        [true, false, false, false],
      );
    }
    assert.deepEqual(countsOf(await labelled('death', [1, 2, 2, 2], { 1: 'Yes', 2: 'No' })), [4, 1, 1]);
    await refused(() => labelled('death', [1, 0, 9, 0], { 9: 'Unknown' }), /"9" \(labelled "Unknown"\) at row 3/);
  });

  it('warn a model that takes their codes as amounts, until they are made levels', async () => {
    const trial = await labelled('arm', [1, 2, 3, 1], { 1: 'Placebo', 2: 'Low', 3: 'High' });
    assert.match(trial.forModel(['arm']).warnings[0].text, /labelled codes.*trial.categorical\('arm'\)/);
    assert.deepEqual(trial.categorical('arm').forModel(['arm']).warnings, []);
  });
});

describe('Stata files, from the format’s description', () => {
  const columns = {
    id: [-127, 100, null, '.a', '.z'],
    int: [-32767, 32740, null, '.a', '.z'],
    long: [-2147483647, 2147483620, null, '.a', '.z'],
    float: [-0.1, 123456.7, null, '.a', '.z'],
    double: [-1e300, 8.9e307, null, '.a', '.z'],
    text: ['é', null, 'c', 'é', 'a longer one'],
  };
  const labels = { '-127': 'Least', 100: 'Très grand', '.a': 'Refused' };
  for (const release of [114, 115, 117, 118, 119]) {
    it(`reads each type of release ${release} in both byte orders`, () => {
      const types = {
        ...Object.fromEntries(['int', 'long', 'float'].map((type) => [type, { type }])),
        id: { type: 'byte', labels },
        text: release >= 117 ? { type: 'strL' } : {},
      };
      const encode = (text) => Buffer.from(text, release >= 118 ? 'utf8' : 'latin1');
      for (const bigEndian of [false, true]) {
        const table = tableOf('dta', stata(gridOf(columns), { release, bigEndian, columns: types, encode }));
        assert.deepEqual([columnsOf(table), table.labels!.levels], [columns, { id: labels }]);
      }
    });
  }

  it('reads each format of time', () => {
    const midnight = Date.UTC(2020, 0) - Date.UTC(1960, 0);
    const cases = [
      ['%td', -1, '1959-12-31'],
      ['%-tdCCYY-NN-DD', 21915, '2020-01-01'],
      ['%dD_m_Y', 21915, '2020-01-01'],
      ['%tc', midnight + 1500, '2020-01-01T00:00:01.500Z'],
      ['%tC', midnight + 27_000, '2020-01-01'],
      ['%tm', 721, '2020m2'],
      ['%ty', 2020, 2020],
    ];
    for (const [format, value, cell] of cases)
      assert.deepEqual(tableOf('dta', stata([['t'], [value]], { columns: { t: { format } } })).columns, [[cell]]);
  });

  it('refuses other releases, and says how to save them', async () => {
    for (const release of [113, 120])
      await refused(() => read(stata(gridOf(PEOPLE), { release })), new RegExp(`release ${release}.*saveold`));
  });
});

describe('SAS transport files, from the format’s description', () => {
  it('reads any number back, and short and missing ones', () => {
    const sized = fc.double({ min: 1e-70, max: 1e70, noNaN: true });
    const numbers = fc.array(
      fc.oneof(
        sized,
        sized.map((x) => -x),
        fc.constantFrom(0, '.A', '._'),
      ),
      { minLength: 1 },
    );
    const readsBack = (id) => assert.deepEqual(tableOf('xpt', sasTransport({ D: gridOf({ id }) })).columns, [id]);
    fc.assert(fc.property(numbers, readsBack), { seed: 18 });
    const short = sasTransport({ D: gridOf({ id: [1, -8192, '.B'] }) }, { version: 5, columns: { id: { width: 3 } } });
    assert.deepEqual(tableOf('xpt', short).columns, [[1, -8192, '.B']]);
  });

  it('takes no padding for rows, and no row for padding', () => {
    for (let rows = 1; rows <= 41; rows++) {
      const id = Array.from({ length: rows }, (_, row) => (row % 2 ? 'a' : 'bb'));
      assert.deepEqual(tableOf('xpt', sasTransport({ D: gridOf({ id }) })).columns, [id]);
    }
  });

  it('reads each format of time, a long format’s name among them', () => {
    const cases = [
      ...['DATE', 'YYMMDD', 'DDMMYYP', 'E8601DA', 'date9.', 'EURDFWDX12.'].map((format) => [
        format,
        21915,
        '2020-01-01',
      ]),
      ...['DATETIME', 'E8601DT', 'DTDATE'].map((format) => [format, 21915 * 86400 + 60, '2020-01-01T00:01:00.000Z']),
      ['TIME', 34200, '09:30:00'],
      ['BEST', 21915, 21915],
    ];
    for (const [format, value, cell] of cases)
      assert.deepEqual(tableOf('xpt', sasTransport({ D: [['t'], [value]] }, { columns: { t: { format } } })).columns, [
        [cell],
      ]);
  });

  it('finds the data set that has the columns, or asks', async () => {
    const [all, some] = [gridOf(PEOPLE), gridOf(PEOPLE).slice(0, 3)];
    assert.deepEqual(
      countsOf(
        await read(
          sasTransport({
            AE: [
              ['id', 'term'],
              [1, 'Fall'],
            ],
            TTE: all,
          }),
        ),
      ),
      [4, 1, 1],
    );
    const both = sasTransport({ OLD: some, NEW: all }, { version: 5 });
    await refused(() => read(both), /data sets "OLD", "NEW"/, /`sheet`/);
    assert.deepEqual(countsOf(await read(both, { sheet: 'new' })), [4, 1, 1]);
  });

  it('guesses the code page of its text, and takes another', async () => {
    const file = (site, page) =>
      sasTransport(
        { D: gridOf({ ...PEOPLE, site: [site, site, 'x', 'x'] }) },
        { encode: (text) => iconv.encode(text, page) },
      );
    const guessed = await read(file('Москва', 'windows-1251'));
    assert.equal(guessed.rows[0].site, 'Москва');
    assert.match(guessed.warnings[0], /read as windows-1251/);
    assert.equal((await read(file('Łódź', 'windows-1250'), { encoding: 'windows-1250' })).rows[0].site, 'Łódź');
  });

  it('refuses SAS’s other files, and says how to write one that is read', async () => {
    await refused(() => read(Buffer.from(`${'00'.repeat(12)}c2ea8160b31411cf`, 'hex')), /sas7bdat.*XPORT/);
    await refused(() => read('**COMPRESSED** **COMPRESSED** **COMPRESSED**'), /CPORT.*XPORT/);
  });
});

describe('SAS and Stata files that are cut short or damaged', () => {
  /** The table, or undefined if it is refused as it should be. */
  function attempt(name, bytes) {
    try {
      return tableOf(name, bytes);
    } catch (error) {
      assert.ok(error instanceof InputError, error as Error);
      assert.match(error.message, /cut short or damaged|too large|of release|not a text file/);
    }
  }

  it('refuses a cut, unless it leaves a whole file of that format', () => {
    for (const name of HAVEN) {
      const bytes = fixture(name);
      for (let length = 12; length < bytes.length; length += length % 80 === 0 ? 3 : Math.min(7, 80 - (length % 80))) {
        const table = attempt(name, bytes.subarray(0, length));
        // A transport file may end after any row that ends a record, and an old Stata file after any set of labels.
        if (table && name.endsWith('xpt')) assert.equal(length % 80, 0);
        else if (table) assert.deepEqual([name < 'haven-117', table.length], [true, 12]);
        if (table) assert.deepEqual(columnsOf(table).note, VALUES.note.slice(0, table.length));
      }
    }
    const counted = sasTransport({ D: gridOf({ id: Array.from({ length: 20 }, (_, k) => k) }) }, { counted: true });
    assert.equal(attempt('xpt', counted)!.length, 20);
    assert.equal(attempt('xpt', counted.subarray(0, -80)), undefined);
  });

  it('refuses counts that the file cannot hold', async () => {
    const withCount = (tag, hex) => {
      const bytes = fixture('haven-119.dta');
      bytes.write(hex, bytes.indexOf(tag) + tag.length, 'hex');
      return read(bytes);
    };
    await refused(() => withCount('<N>', 'ffffffffffffff7f'), /cut short or damaged: it ends within its rows/);
    await refused(() => withCount('<K>', 'ffffff7f'), /20,000 columns/);
    await refused(() => withCount('<strls>GSO', 'ff'.repeat(17)), /ends within its long text/);
  });

  it('gives a table or a clear refusal, whatever bytes are changed', () => {
    const byte = fc.oneof(fc.constantFrom(0, 0x20, 0x39, 0x7f, 0xff), fc.nat(255));
    const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), byte), { minLength: 1, maxLength: 8 });
    const files = Object.fromEntries(HAVEN.map((name) => [name, fixture(name)]));
    const survives = (name, edits) => {
      const bytes = Buffer.from(files[name]);
      for (const [at, value] of edits) bytes[at % bytes.length] = value;
      const table = attempt(name, bytes);
      assert.ok(!table || table.columns.every((cells) => cells.length === table.length));
    };
    fc.assert(fc.property(fc.constantFrom(...HAVEN), changes, survives), {
      seed: 18,
      numRuns: 1500,
    });
  });
});
