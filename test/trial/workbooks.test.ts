import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { InputError } from '../../lib/base/input-error.js';
import { tableOfWorkbook } from '../../lib/trial/files/workbook.js';
import { fileOf, read, refused } from './helpers.js';
import { workbook } from './workbook.js';

const fixture = (name) => readFileSync(`test/fixtures/files/${name}.xlsx`);
const countsOf = (trial) => ['participants', 'events', 'deaths'].map((key) => trial.describe()[key]);
const followUps = (trial) => trial.data.participants.map(({ followUp }) => followUp);
const kinds = (trial) => trial.state.warnings.map(({ kind }) => kind);
const tableOf = (bytes) => tableOfWorkbook('book.xlsx', bytes, { expected: ['id', 'x'], warn() {} });

/** A fixture as it is once its user has changed it. */
function edited(name, edit) {
  const parts = Object.entries(unzipSync(fixture(name))).map(([part, bytes]) => [
    part,
    strToU8(edit(strFromU8(bytes))),
  ]);
  return Buffer.from(zipSync(Object.fromEntries(parts)));
}

const DATED = { time: 'time', origin: 'entry' };
const GRID = [
  ['id', 'start', 'stop', 'event', 'death', 'x'],
  [1, 0, 5, 1, 0, 3],
  [2, 0, 7, 0, 1, 4],
];
const withColumn = (name, cells) =>
  GRID.map((row, r) => row.map((cell, c) => (r > 0 && GRID[0][c] === name ? cells[r - 1] : cell)));

describe('a workbook’s dates', () => {
  it('count from 1904 where it says so, in either spelling', async () => {
    assert.deepEqual(followUps(await read(fixture('mac1904-true'), DATED)), [182, 365]);
    assert.deepEqual(
      followUps(
        await read(
          edited('mac1904-true', (xml) => xml.replace('1904="true"', '1904="1"')),
          DATED,
        ),
      ),
      [182, 365],
    );
  });

  it('are dates in any format that shows one, so reading asks for `origin`', async () => {
    await refused(() => read(fixture('ddmmmyyyy'), { time: 'time' }), /which is a date.*`origin`/);
    assert.deepEqual(followUps(await read(fixture('ddmmmyyyy'), DATED)), [182, 365]);
    const shown = async (code) => {
      const format = `<numFmts><numFmt numFmtId="164" formatCode="${code.replaceAll('"', '&quot;')}"/></numFmts><cellXfs`;
      const style = (xml) => xml.replace('"14"', '"164"').replace('<cellXfs', () => format);
      return (
        await tableOf(
          workbook(
            {
              Data: [
                ['id', 'x'],
                [1, new Date('2020-01-01')],
              ],
            },
            '',
            style,
          ),
        )
      ).columns[1][0];
    };
    for (const code of [
      'yyyymmdd',
      'DDMMMYY',
      '[$-F800]dddd\\,\\ mmmm\\ dd',
      'yyyy"年"m"月"d"日";@',
      'mmm',
      'd.m.yy h:mm:ss.000',
    ])
      assert.equal(await shown(code), '2020-01-01', code);
    for (const code of [
      'General',
      '0.0 "days"',
      '0\\d',
      '[Red]0.00E+00',
      '0.0 days',
      '#,##0_);(#,##0)',
      '@',
      'General "d"',
    ])
      assert.equal(await shown(code), 43831, code);
    assert.equal(await shown('[h]:mm'), '1051944:00:00');
  });

  it('are the same in any time zone', async () => {
    const zone = process.env.TZ;
    try {
      for (process.env.TZ of ['America/New_York', 'UTC', 'Asia/Kolkata'])
        assert.deepEqual(
          (await read(fixture('dst'), DATED)).rows.map(({ stop }) => stop.toFixed(2)),
          ['1.04', '2.21'],
        );
    } finally {
      if (zone === undefined) delete process.env.TZ;
      else process.env.TZ = zone;
    }
  });

  it('get a warning where day and month may have been swapped, and are right once typed again', async () => {
    const days = async (content) => {
      const events = { table: fileOf(content), sheet: 'falls', time: 'd' };
      const trial = await read(content, { sheet: 'people', origin: 'rand', time: 'end', events });
      return [trial.data.participants.flatMap(({ eventTimes }) => eventTimes), trial.warnings.join()] as const;
    };
    assert.match(
      (await days(fixture('mixed')))[1],
      /swapped day and month in 2 cells of column "d" \(first at row 2\).*2024-01-31/,
    );
    const retyped = (xml) =>
      xml
        .replace('>44867<', '>44603<')
        .replace('>44629<', '>44807<')
        .replace(/(\d\d)\/(\d\d)\/2022/g, '2022-$2-$1');
    assert.deepEqual(await days(edited('mixed', retyped)), [[41, 83, 245, 167], '']);
  });
});

describe('a workbook’s sheets', () => {
  it('are passed over when hidden, and the one that is read is named', async () => {
    await refused(() => read(fixture('hidden2')), /sheet "data": there is no column "death"/);
    const trial = await read(fixture('hidden2'), { death: 'died' });
    assert.deepEqual(followUps(trial), [5, 3]);
    assert.match(trial.warnings[0], /sheet "data" is read; hidden sheets .*"old"/);
    assert.deepEqual(followUps(await read(fixture('hidden2'), { sheet: 'old' })), [9, 9]);
  });

  it('are asked for when only a hidden one has the columns', async () => {
    const book = workbook({ Cover: [['A', 'title']], Raw: GRID }, '', (xml) =>
      xml.replace('name="Raw"', '$& state="hidden"'),
    );
    await refused(() => read(book), /no visible sheet.*`sheet`.*"Raw"/);
    assert.deepEqual(countsOf(await read(book, { sheet: 'Raw' })), [2, 1, 1]);
  });

  it('may be charts, or have a stray cell far away', async () => {
    const far = workbook({ Data: GRID }, '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>');
    for (const book of [fixture('chartsheet'), fixture('stray'), far])
      assert.deepEqual(countsOf(await read(book)), [2, 1, 1]);
  });

  it('say that hidden rows are read', async () => {
    const trial = await read(workbook({ Data: GRID }, '', (xml) => xml.replace('<row r="3"', '$& hidden="1"')));
    assert.deepEqual([countsOf(trial), kinds(trial)], [[2, 1, 1], ['hiddenRows']]);
  });
});

describe('a workbook’s formulas', () => {
  const formula = (result) => ({ xml: `><f>A1</f>${result === null ? '' : `<v>${result}</v>`}` });
  const stale = (xml) => xml.replace('</workbook>', '<calcPr fullCalcOnLoad="1"/>$&');

  it('must have been calculated, and count once they are', async () => {
    await refused(
      () => read(fixture('formula'), { time: 'time' }),
      /"event" has 2 formulas.*row 2.*Open the workbook.*save/,
    );
    const saved = edited('formula', (xml) => xml.replaceAll('<v/>', '<v>1</v>'));
    assert.deepEqual(countsOf(await read(saved, { time: 'time' })), [4, 3, 1]);
    await refused(() => read(workbook({ Data: GRID.map((row) => row.map(() => formula(null))) })), /only formulas/);
  });

  it('are not believed when a program stored 0 for them all', async () => {
    const zeros = { Data: withColumn('event', [formula(0), formula(0)]) };
    await refused(() => read(workbook(zeros, '', stale)), /2 formulas with no calculated result/);
    assert.deepEqual(countsOf(await read(workbook(zeros))), [2, 0, 1]);
  });

  it('matter only in a column that is used, and not in a row of totals', async () => {
    const trial = await read(
      workbook({ Data: [...withColumn('x', [3, formula(null)]), ['Total', null, null, formula(null)]] }),
    );
    assert.deepEqual(countsOf(trial), [2, 1, 1]);
    await refused(() => trial.forModel(['x']), /"x" has 1 formula/);
  });
});

describe('a workbook’s XML', () => {
  it('gives each kind of cell', async () => {
    const cells = [
      [
        't="inlineStr"><is><r><t>a &amp;</t></r><r><t xml:space="preserve"> b</t></r><rPh><t>guide</t></rPh></is>',
        'a & b',
      ],
      ['t="inlineStr"><is><t>&#128512;_x000A_<![CDATA[&lt;]]></t></is>', '😀\n&lt;'],
      ['t="str"><f>A1</f><v></v>', null],
      ['t="b"><v>1</v>', true],
      ['t="e"><v>#DIV/0!</v>', null],
      ['t="d"><v>2020-01-01T09:30:00</v>', '2020-01-01T09:30:00.000Z'],
      ['s="1"><v>1</v>', '1900-01-01'],
    ];
    const grid = [['id', 'x'], ...cells.map(([xml]) => [1, { xml }])];
    const prefixed = (xml) => xml.replace(/<(\/?)(?=[a-z]+[ >])/g, '<$1x:').replace(/ r="\w+"/g, '');
    for (const edit of [undefined, prefixed]) {
      const { columns, faults } = await tableOf(workbook({ Data: grid }, '', edit));
      assert.deepEqual([columns[1], faults!.size], [cells.map(([, cell]) => cell), 0]);
    }
  });

  it('is read from a zip file with 64-bit sizes', async () =>
    assert.deepEqual(countsOf(await read(fixture('zip64'))), [2, 1, 1]));

  it('gives the same table or a clear refusal, wherever the file is cut or changed', async () => {
    const book = fixture('zip64');
    const { columns } = await tableOf(book);
    const survives = async (cut, at, value) => {
      const bytes = Buffer.from(book);
      bytes[at] = value;
      const outcome = await tableOf(cut ? bytes.subarray(0, at) : bytes).catch((error) => error);
      if (outcome instanceof Error) assert.ok(outcome instanceof InputError, outcome);
      else assert.deepEqual(outcome.columns, columns);
    };
    await fc.assert(fc.asyncProperty(fc.boolean(), fc.noBias(fc.nat(book.length - 1)), fc.nat(255), survives), {
      seed: 18,
      numRuns: 300,
    });
  });
});
