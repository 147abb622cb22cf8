import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import iconv from 'iconv-lite';
import { readTrial, trialFrom } from '../../lib/trial/read.js';
import { fileOf, read, refused, scratch } from './helpers.js';
import { workbook } from './workbook.js';
import { WRITERS } from './writers.js';

const GRID = [
  ['id', 'site', 'start', 'stop', 'event', 'death', 'age', 'smoker'],
  ['001', 'Zürich', 0, 12.5, 1, 0, 71.25, 1],
  ['001', 'Zürich', 12.5, 1037.5, 0, 1, 71.25, 1],
  ['002', 'São Paulo', 0, 365, 0, 0, null, 0],
  ['010', 'Zürich', 0, 1500, 1, 0, 80, 0],
];
const person = (id, cluster, followUp, died, eventTimes, age, smoker) => {
  return { id, cluster, followUp, died, eventTimes, atRisk: [[0, followUp]], covariates: { age, smoker } };
};
const EXPECTED = [
  person('001', 'Zürich', 1037.5, true, [12.5], 71.25, 1),
  person('002', 'São Paulo', 365, false, [], null, 0),
  person('010', 'Zürich', 1500, false, [1500], 80, 0),
];
const COLUMNS = { cluster: 'site' };

const text = (delimiter = ',', spell = (cell, _column) => cell) =>
  GRID.map((row, r) => row.map((cell, c) => (r === 0 ? cell : spell(cell, GRID[0][c])) ?? '').join(delimiter)).join(
    '\n',
  ) + '\n';
const CSV = text();
const numbersAs = (locale) => (cell) => (typeof cell === 'number' ? cell.toLocaleString(locale) : cell);
const flagsAs = (no, yes) => (cell, column) => (['event', 'death', 'smoker'].includes(column) ? [no, yes][cell] : cell);
const OBJECTS = GRID.slice(1).map((row) => Object.fromEntries(row.map((cell, c) => [GRID[0][c], cell])));
const numbered = (header, delimiter) =>
  text(delimiter)
    .trim()
    .split('\n')
    .map((line, k) => (k === 0 ? header + line : `"${k}"${delimiter}${line}`))
    .join('\n');

const AS_SAVED = {
  'a clean CSV': CSV,
  'a byte-order mark': `\ufeff${CSV}`,
  'UTF-16': iconv.encode(text('\t'), 'utf-16le', { addBOM: true }),
  'big-endian UTF-16 without a mark': iconv.encode(CSV, 'utf-16be'),
  'Windows-1252': iconv.encode(CSV, 'windows-1252'),
  'one Windows letter in UTF-8': Buffer.from(Buffer.from(CSV).toString('latin1').replace('Ã¼', 'ü'), 'latin1'),
  'semicolons, decimal commas and thousands points': text(';', numbersAs('de')),
  'thousands spaces': text(';', numbersAs('fr')),
  'thousands apostrophes': text(';', numbersAs('de-CH')),
  'quoted thousands commas': text(',', (cell) => `"${numbersAs('en')(cell) ?? ''}"`),
  'quoted decimal commas': text(',', (cell) => `"${numbersAs('de')(cell) ?? ''}"`),
  tabs: text('\t'),
  bars: text('|'),
  'Windows line ends': CSV.replaceAll('\n', '\r\n'),
  'old Mac line ends': CSV.replaceAll('\n', '\r'),
  'mixed line ends, and none at the end': CSV.replace('\n', '\r\n').trim(),
  'a title': `Falls; all sites, by id\nExported,2024-01-31,,,,,,\n\n${CSV}`,
  'a title with a quotation mark': `"Falls" trial, "draft\n${CSV}`,
  'columns lined up with spaces': text('   ', (cell) => (typeof cell === 'string' ? `"${cell}"` : (cell ?? 'NA'))),
  "Excel's sep line": `sep=;\n${text(';')}`,
  'empty rows': CSV.replaceAll('\n', '\n\n,,,,,,,\n'),
  'a row of units': CSV.replace('\n', '\n,,days,days,,,years,\n'),
  'a footer and totals': `${CSV}Total,,,2915,2,1,,\nSource: the trial office\n`,
  'a repeated header': CSV.replace('\n002', `\n${GRID[0]}\n002`),
  "R's row names": numbered('"",', ','),
  "write.table's row names": numbered('', '\t'),
  'trailing delimiters': CSV.replaceAll('\n', ',,\n'),
  'stray spaces': text(' ,\u00a0'),
  'spaces before quotes': text(', ', (cell) => (typeof cell === 'string' ? `"${cell}"` : cell)),
  'headers in another case': CSV.replace('id,site,start,stop,event', 'ID,Site,START,Stop,Event'),
  "Excel's protected zeros": text(',', (cell, column) => (column === 'id' ? `="${cell}"` : cell)),
  'decomposed accents': CSV.normalize('NFD'),
  'TRUE and FALSE': text(',', flagsAs('FALSE', 'TRUE')),
  'yes and no': text(',', flagsAs('no', 'Yes')),
  'Y and N': text(',', flagsAs('N', 'Y')),
  '1.0 and 0.0': text(',', flagsAs('0.0', '1.0')),
  ...Object.fromEntries(
    ['NA', '.', 'NULL', '#N/A', '.a'].map((word) => [`${word} for missing`, text(',', (cell) => cell ?? word)]),
  ),
  ...Object.fromEntries(Object.entries(WRITERS).map(([format, write]) => [`the tests' own ${format}`, write(GRID)])),
  gzip: gzipSync(CSV),
  'a gzipped transport file': gzipSync(WRITERS.xpt(GRID)),
  JSON: JSON.stringify(OBJECTS, null, 2),
  "JSON with Python's NaN": JSON.stringify(OBJECTS).replace('null', 'NaN'),
  'JSON under a key': JSON.stringify({ version: 1, records: OBJECTS }),
  'JSON by column': JSON.stringify(Object.fromEntries(GRID[0].map((name) => [name, OBJECTS.map((row) => row[name])]))),
  'JSON lines': OBJECTS.map((row) => JSON.stringify(row)).join('\r\n'),
  xlsx: workbook({ Data: GRID }),
  'xlsx with a cover sheet and a title': workbook({ Notes: [['About', 'this']], Data: [['Falls'], [], ...GRID] }),
  'xlsx with #N/A': workbook({ Data: GRID.map((row) => row.map((cell) => cell ?? '#N/A')) }),
  'xlsx with a formatted cell far away': workbook({ Data: GRID }, '<row r="1048576"><c r="XFD1048576" s="0"/></row>'),
};

describe('files as saved', () => {
  for (const [name, content] of Object.entries(AS_SAVED)) {
    it(`reads ${name}`, async () => assert.deepEqual((await read(content, COLUMNS)).data.participants, EXPECTED));
  }

  it('reads objects, and a DataFrame that it wrote', () => {
    const trial = trialFrom(OBJECTS, COLUMNS);
    assert.deepEqual(trial.data.participants, EXPECTED);
    assert.deepEqual(trialFrom(trial.toDataFrame()).data.participants, EXPECTED);
  });

  it('says which code page it guessed, and takes another', async () => {
    const bytes = iconv.encode(CSV.replaceAll('Zürich', 'Łódź').replace('ã', 'a'), 'windows-1250');
    assert.match((await read(bytes, COLUMNS)).warnings[0], /windows-1252.*`encoding`/);
    const trial = await read(bytes, { ...COLUMNS, encoding: 'windows-1250' });
    assert.deepEqual([trial.data.participants[0].cluster, trial.warnings], ['Łódź', []]);
  });

  it('asks where 1.037 could be either, and never reads it as another number in silence', async () => {
    const file = (delimiter, time) =>
      `id,start,stop,event,death\n1,0,240,1,0\n2,0,T,0,1\n`.replaceAll(',', delimiter).replace('T', time);
    const longest = async (content, columns?) => (await read(content, columns)).data.participants[1].followUp;
    await refused(() => read(file('\t', '1.037')), /"1.037" at line 3/, /1.037 or 1037/, /`decimal/);
    await refused(() => read(file(';', '1,037')), /`decimal/);
    assert.equal(await longest(file('\t', '1.037'), { decimal: ',' }), 1037);
    assert.equal(await longest(file(',', '1.037')), 1.037);
    const grouped = 'id;start;stop;event;death\n1;0;1.037;1;0\n1;1.037;1.500;0;0\n2;0;240;1;1\n';
    assert.deepEqual((await read(grouped)).data.participants[0].atRisk, [[0, 1500]]);
    assert.match((await read(file(';', '1.037'))).warnings[0], /"1.037" .* is read as 1037/);
    assert.match((await read(file(',', '"1,037"'))).warnings[0], /is read as 1037/);
  });

  it('counts lines as an editor does, past blank lines and cells with line breaks', () =>
    refused(
      () => read('Title\n\nid,start,stop,event,death,note\n1,0,1,0,0,"a\nb"\n\n2,0,soon,0,0,\n'),
      /"soon" at line 7/,
    ));

  it('refuses what it cannot read, and names the cause', async () => {
    await refused(() => read(CSV.replace('71.25', '71,25')), /line 2 has 9 cells/);
    await refused(() => read(CSV.replace('São', '"São')), /quotation marks at line 4/);
    await refused(() => read(''), /empty/);
    await refused(() => read(`${GRID[0]}\n`), /no rows/);
    await refused(() => read('[{"id": 1,'), /not valid JSON/);
    await refused(() => read(Buffer.from('d0cf11e0a1b11ae1', 'hex')), /\.xls/);
    await refused(() => read(workbook({ Data: GRID }).subarray(0, 500)), /damaged/);
    await refused(() => read(Buffer.from(Array.from({ length: 999 }, (_, k) => (k * k) % 256))), /not a text file/);
    await refused(() => readTrial('absent.csv'), /no such file/);
    await refused(() => readTrial(scratch), /folder/);
    await refused(() => read(CSV.replace('age', 'stop')), /more than one column/);
  });

  it('warns of lines that are short of cells', async () =>
    assert.match((await read(CSV.replace('80,0', '80'), COLUMNS)).warnings[0], /fewer cells than the header \(5\)/));

  it('asks which sheet when several could hold the data', async () => {
    const book = workbook({ Old: GRID.slice(0, 3), New: GRID });
    await refused(() => read(book), /"Old", "New"/, /`sheet`/);
    assert.deepEqual((await read(book, { ...COLUMNS, sheet: 'new' })).data.participants, EXPECTED);
    assert.deepEqual((await read(book, { ...COLUMNS, sheet: 2 })).data.participants, EXPECTED);
  });
});

describe('limits', () => {
  it('refuses a file that is too large, without reading it', async () => {
    const path = fileOf('');
    truncateSync(path, 3e9);
    await refused(() => readTrial(path), /limit is 250 MB/);
  });

  it('refuses too many rows', () => refused(() => read(`${GRID[0]}\n${'1\n'.repeat(5_000_001)}`), /5,000,000 rows/));

  it('refuses a workbook that would unpack to too much', async () => {
    const zip = Buffer.from(zipSync({ 'xl/workbook.xml': [new Uint8Array(1e6), { level: 0 }] }));
    zip.writeUInt32LE(9e8, zip.lastIndexOf('PK\x01\x02') + 24);
    await refused(() => read(zip), /500 MB unpacked/);
  });
});
