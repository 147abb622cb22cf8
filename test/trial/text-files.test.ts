import assert from 'node:assert/strict';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import Papa from 'papaparse';
import { TextRows } from '../../lib/trial/files/text-rows.js';
import { readTrial } from '../../lib/trial/read.js';
import { read, refused, valuesOfX } from './helpers.js';

const TIME = { time: 'time' };
const countsOf = (trial) => ['participants', 'events', 'deaths'].map((key) => trial.describe()[key]);
/** A person for each cell of `x`. Every other one dies, and the rest have an event. */
const withX = (cells, name = 'x') =>
  `id,time,event,death,${name}\n${cells.map((x, k) => `${k + 1},${10 + k},${1 - (k % 2)},${k % 2},${x}\n`).join('')}`;

describe('quotation marks', () => {
  it('cut text into the cells that Papa Parse wrote', () => {
    const cell = fc.string({ unit: fc.constantFrom('a', '"', ',', ';', '\n', ' ') });
    const grids = fc.array(fc.array(cell, { minLength: 2 }), { minLength: 1 });
    const readsBack = (grid, delimiter) => {
      const rows = new TextRows(Papa.unparse(grid, { delimiter, newline: '\n' }), delimiter);
      for (const cells of grid) assert.deepEqual([rows.advance(), rows.paired, rows.cells], [true, true, cells]);
      assert.equal(rows.advance(), false);
    };
    fc.assert(fc.property(grids, fc.constantFrom(',', ';', '\t'), readsBack), { seed: 18 });
  });

  it('never swallow rows, and count right once the values are written out', async () => {
    for (const wards of [
      ['North', '"', 'South', '"'],
      ['North', '"', '"', 'South'],
      ['North', '"', 'South', 'South'],
      ['North', '"see note', 'South', 'bed 5"'],
    ]) {
      for (const delimiter of [',', ';', '\t'])
        await refused(() => read(withX(wards).replaceAll(',', delimiter), TIME), /at line 3/, /write out the value/);
      assert.deepEqual(countsOf(await read(withX(wards).replaceAll('"', 'North'), TIME)), [4, 2, 2]);
    }
    await refused(() => read('id,x,time,event,death\n1,a,5,1,0\n2,",6,0,1\n3,",7,0,0\n', TIME), /at line 3/);
    await refused(() => read(withX(['a,b', '","'], 'x,y'), TIME), /at line 3/);
  });

  it('may hold a note of several lines', async () => {
    const notes = ['"fell at home,\nhip, knee, arm, head, and 2 ribs"', '5" cut'];
    assert.deepEqual(countsOf(await read(withX(notes), TIME)), [2, 1, 1]);
  });

  it('keep NA as a level, until they are taken off', async () => {
    const trial = await read(withX(['"NA"', '"EU"', 'NA', '"LATAM"']), TIME);
    const regions = ({ data }) => data.participants.map(({ covariates }) => covariates.x);
    assert.deepEqual(regions(trial), ['NA', 'EU', null, 'LATAM']);
    assert.match(trial.warnings[0], /"NA" in column "x" is in quotes.*take off the quotes/);
    assert.deepEqual((await read(trial.toCsv())).data, trial.data);
    assert.deepEqual(regions(await read(withX(['NA', '"EU"']), TIME)), [null, 'EU']);
    assert.deepEqual(regions(await read(withX(['"NA"', '"71"']), TIME)), [null, 71]);
    assert.deepEqual(regions(await read(withX(['"NA"', '"Yes"']), TIME)), [null, 1]);
    assert.deepEqual(regions(await read(withX(['NA', 'EU']).replace(/\w+/g, '"$&"'), TIME)), [null, 'EU']);
  });
});

describe('Unicode’s line ends', () => {
  it('stay in the cell that they were pasted into, and end lines only where nothing else does', async () => {
    for (const end of ['\u2028', '\u2029', '\u0085']) {
      const trial = await read(withX([`at home${end}in clinic`, 'none']), TIME);
      assert.deepEqual([countsOf(trial), valuesOfX(trial)[0]], [[2, 1, 1], `at home${end}in clinic`]);
      assert.deepEqual(countsOf(await read(withX(['a', 'b']).replaceAll('\n', end), TIME)), [2, 1, 1]);
    }
  });
});

describe('code pages', () => {
  const WORDS = {
    'windows-1251': ['Москва', 'плацебо'],
    'koi8-r': ['Москва', 'Казань'],
    'windows-1253': ['Αθήνα', 'Πάτρα'],
    'windows-1255': ['חיפה', 'תל אביב'],
    'windows-1256': ['القاهرة', 'الرياض'],
    'windows-874': ['กรุงเทพ', 'ชาย'],
    cp949: ['서울', '부산'],
    shift_jis: ['東京', 'プラセボ'],
    gbk: ['北京', '治疗组'],
    big5: ['台北', '治療組'],
    'windows-1252': ['Größe', 'informação'],
  };
  for (const [encoding, words] of Object.entries(WORDS)) {
    it(`tells ${encoding} from two words`, async () => {
      const trial = await read(iconv.encode(withX(words), encoding), TIME);
      assert.deepEqual(valuesOfX(trial), words);
      assert.match(trial.warnings[0], new RegExp(`is read as ${encoding}`));
    });
  }

  it('does not take a short Cyrillic name for Chinese', async () => {
    const trial = await readTrial('test/fixtures/files/cp1251.csv', { time: 'date', origin: 'randomised' });
    assert.equal(trial.rows[0].site, 'Тизи Мотапе');
  });

  it('names the rivals where two letters cannot settle it, also in an error', async () => {
    const bytes = iconv.encode(withX(['да', 'no']), 'windows-1251');
    assert.match((await read(bytes, TIME)).warnings[0], /`encoding`: it could also be .*'windows-1251'/);
    await refused(() => read(bytes, { ...TIME, event: 'x' }), /`encoding` taken as/);
    assert.deepEqual(valuesOfX(await read(bytes, { ...TIME, encoding: 'windows-1251' })), ['да', 'no']);
  });

  it('is settled by a column that the user names', async () => {
    for (const [encoding, name] of [
      ['windows-1255', 'כן'],
      ['windows-1250', 'ośrodek'],
    ])
      assert.equal(
        (await read(iconv.encode(withX(['a', 'b'], name), encoding), { ...TIME, cluster: name })).describe().clusters,
        2,
      );
  });

  it('warns of letters that were lost in saving, and not once they are kept', async () => {
    const text = withX(['Москва', 'Казань']);
    assert.match(
      (await read(iconv.encode(text, 'windows-1252'), TIME)).warnings[0],
      /letters seem to have been lost.*UTF-8/,
    );
    assert.doesNotMatch((await read(text, TIME)).warnings.join(), /lost/);
  });
});
