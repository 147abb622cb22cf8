// Writes SAS transport files for tests, from the format's description and with no code of the reader's.

const blanks = (text, width) => Buffer.concat([Buffer.from(text), Buffer.alloc(width, ' ')]).subarray(0, width);
const records = (...parts) => {
  const bytes = Buffer.concat(parts);
  return blanks(bytes, 80 * Math.ceil(bytes.length / 80));
};
const header = (kind, figures = '0'.repeat(30)) =>
  blanks(`HEADER RECORD*******${kind.padEnd(8)}HEADER RECORD!!!!!!!${figures}`, 80);
const shorts = (...values) => Buffer.from(Uint16Array.from(values).buffer).swap16();

/** A sign, an exponent of 16 and a fraction of 56 bits. Text such as '.A' is a special missing value. */
function ibm(value) {
  const bytes = Buffer.alloc(8);
  if (value === null || typeof value === 'string') bytes.write(value?.[1] ?? '.');
  else if (value !== 0) {
    let [fraction, exponent] = [Math.abs(value), 64];
    for (; fraction >= 1; exponent++) fraction /= 16;
    for (; fraction < 1 / 16; exponent--) fraction *= 16;
    bytes.writeBigUInt64BE(BigInt(fraction * Number(1n << 56n)));
    bytes[0] = exponent + (value < 0 ? 128 : 0);
  }
  return bytes;
}

function variableOf(name, cells, { label = '', format = '', width = 8 } = {}, encode) {
  if (cells.some((cell) => typeof cell === 'string' && !/^\.[A-Z_]$/.test(cell))) {
    const texts = cells.map((cell) => encode(cell instanceof Date ? cell.toISOString() : String(cell ?? '')));
    const longest = texts.reduce((most, text) => Math.max(most, text.length), 1);
    return { name, label, format, type: 2, width: longest, values: texts.map((text) => blanks(text, longest)) };
  }
  const hasDates = cells.some((cell) => cell instanceof Date);
  const hasTimes = cells.some((cell) => cell instanceof Date && +cell % 86_400_000 !== 0);
  const numberOf = (cell) =>
    cell instanceof Date ? (+cell - Date.UTC(1960, 0)) / (hasTimes ? 1000 : 86_400_000) : cell;
  const values = cells.map((cell) => ibm(typeof cell === 'boolean' ? +cell : numberOf(cell)).subarray(0, width));
  return { name, label, format: format || (hasTimes ? 'DATETIME' : hasDates ? 'DATE' : ''), type: 1, width, values };
}

function member(name, [names, ...rows], { version, columns, encode, counted }) {
  const long = version === 8;
  const variables = names.map((one, k) =>
    variableOf(
      one,
      rows.map((row) => row[k]),
      columns[one],
      encode,
    ),
  );
  const described = variables.map(({ name, label, format, type, width }, k) => {
    const position = Buffer.alloc(4);
    position.writeUInt32BE(variables.slice(0, k).reduce((sum, before) => sum + before.width, 0));
    const common = [shorts(type, 0, width, k + 1), blanks(name, 8), blanks(encode(label), 40), blanks(format, 8)];
    const rest = long ? [blanks(name, 32), shorts(encode(label).length), Buffer.alloc(18)] : [Buffer.alloc(52)];
    return Buffer.concat([...common, Buffer.alloc(8), blanks('', 8), Buffer.alloc(4), position, ...rest]);
  });
  const overlong = variables.flatMap(({ name, label, format }, k) => {
    if (!long || (label.length <= 40 && format.length <= 8)) return [];
    const texts = [name, label, format, ''].map(encode);
    return [Buffer.concat([shorts(k + 1, ...texts.map((text) => text.length)), ...texts])];
  });
  return Buffer.concat([
    header(long ? 'MEMBV8' : 'MEMBER', '000000000000000001600000000140'),
    header(long ? 'DSCPTV8' : 'DSCRPTR'),
    blanks(`SAS     ${name.padEnd(long ? 32 : 8)}SASDATA 9.4`, 160),
    header(long ? 'NAMSTV8' : 'NAMESTR', String(names.length).padStart(10, '0').padEnd(30, '0')),
    records(...described),
    ...(overlong.length > 0 ? [header('LABELV9', String(overlong.length)), records(...overlong)] : []),
    header(long ? 'OBSV8' : 'OBS', counted ? String(rows.length).padStart(15) : undefined),
    records(Buffer.concat(rows.flatMap((_, row) => variables.map(({ values }) => values[row])))),
  ]);
}

/**
 * A transport file with a grid of cells in each named data set. `columns` gives a `label`, `format` or `width` by name,
 * and `counted` writes the number of rows. Version 5 cuts names at 8 characters.
 */
export function sasTransport(
  sets,
  { version = 8, columns = {}, encode = (text) => Buffer.from(text), counted = false } = {},
) {
  return Buffer.concat([
    header(version === 8 ? 'LIBV8' : 'LIBRARY'),
    blanks('SAS     SAS     SASLIB  9.4', 160),
    ...Object.keys(sets).map((name) => member(name, sets[name], { version, columns, encode, counted })),
  ]);
}
