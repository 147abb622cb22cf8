// Writes Stata files for tests, from the format's description and with no code of the reader's.

/** Each type's code in old and in tagged files, its missing value, and the step from that to .a. */
const TYPES = {
  byte: { codes: [251, 65530], width: 1, missing: 101n, step: 1n },
  int: { codes: [252, 65529], width: 2, missing: 32741n, step: 1n },
  long: { codes: [253, 65528], width: 4, missing: 2147483621n, step: 1n },
  float: { codes: [254, 65527], width: 4, missing: 0x7f000000n, step: 0x800n },
  double: { codes: [255, 65526], width: 8, missing: 0x7fe0000000000000n, step: 0x10000000000n },
};

const isSpecial = (cell) => typeof cell === 'string' && /^\.[a-z]$/.test(cell);
const join = (...parts) =>
  Buffer.concat(parts.flat().map((part) => (typeof part === 'string' ? Buffer.from(part) : part)));

/**
 * A .dta file of a grid of cells. `columns` gives, by name, a `label`, a `format`, `labels` for the codes, or a `type`:
 * byte, int, long, float, double or strL. Text such as '.a' among numbers is a special missing value.
 */
export function stata(
  [names, ...rows],
  { release = 118, bigEndian = false, columns = {}, encode = (text) => Buffer.from(text) } = {},
) {
  const [tagged, unicode] = [release >= 117, release >= 118];
  const ordered = (bigEndianBytes) => (bigEndian ? bigEndianBytes : bigEndianBytes.reverse());
  const whole = (value, width) =>
    ordered(
      Buffer.from(
        BigInt.asUintN(8 * width, BigInt(value))
          .toString(16)
          .padStart(2 * width, '0'),
        'hex',
      ),
    );
  const fixed = (text, width) => join(encode(text), Buffer.alloc(width)).subarray(0, width);
  const tag = (name, ...parts) => (tagged ? join(`<${name}>`, ...parts, `</${name}>`) : join(...parts));

  function number(cell, type) {
    const { width, missing, step } = TYPES[type];
    if (cell === null || isSpecial(cell))
      return whole(missing + step * BigInt(cell ? cell.charCodeAt(1) - 96 : 0), width);
    if (type !== 'float' && type !== 'double') return whole(+cell, width);
    const bytes = Buffer.alloc(width);
    bytes[type === 'float' ? 'writeFloatBE' : 'writeDoubleBE'](+cell);
    return ordered(bytes);
  }

  const longTexts: Buffer[] = [];
  function pointer(text, variable, row) {
    if (text === '') return Buffer.alloc(8);
    const bytes = join(encode(text), '\0');
    longTexts.push(
      join('GSO', whole(variable, 4), whole(row, unicode ? 8 : 4), whole(130, 1), whole(bytes.length, 4), bytes),
    );
    const share = { 117: 4, 118: 2, 119: 3 }[release];
    return join(whole(variable, share), whole(row, 8 - share));
  }

  const variables = names.map((name, k) => {
    const cells = rows.map((row) => row[k]);
    const { type = 'double', format, ...rest } = columns[name] ?? {};
    if (cells.some((cell) => typeof cell === 'string' && !isSpecial(cell))) {
      const texts = cells.map((cell) => (cell instanceof Date ? cell.toISOString() : String(cell ?? '')));
      const width = texts.reduce((most, text) => Math.max(most, encode(text).length), 1);
      const values = texts.map((text, row) => (type === 'strL' ? pointer(text, k + 1, row + 1) : fixed(text, width)));
      return { ...rest, name, code: type === 'strL' ? 32768 : width, format: '%9s', values };
    }
    const hasDates = cells.some((cell) => cell instanceof Date);
    const hasTimes = cells.some((cell) => cell instanceof Date && +cell % 86_400_000 !== 0);
    const numberOf = (cell) =>
      cell instanceof Date ? (+cell - Date.UTC(1960, 0)) / (hasTimes ? 1 : 86_400_000) : cell;
    const values = cells.map((cell) => number(numberOf(cell), type));
    const usual = hasTimes ? '%tc' : hasDates ? '%td' : '%9.0g';
    return { ...rest, name, code: TYPES[type].codes[+tagged], format: format ?? usual, values };
  });

  const nameWidth = unicode ? 129 : 33;
  function labelSet({ name, labels }) {
    const codes = Object.keys(labels).map((code) => number(isSpecial(code) ? code : +code, 'long'));
    const texts = Object.values(labels).map((label) => join(encode(label), '\0'));
    const offsets = texts.map((_, k) => whole(join(texts.slice(0, k)).length, 4));
    const table = join(whole(texts.length, 4), whole(join(texts).length, 4), offsets, codes, texts);
    return tag('lbl', whole(table.length, 4), fixed(name, nameWidth), Buffer.alloc(3), table);
  }

  const countWidth = release === 119 ? 4 : 2;
  const counts = [tag('K', whole(names.length, countWidth)), tag('N', whole(rows.length, unicode ? 8 : 4))];
  const note = join(fixed('_dta', nameWidth), fixed('note1', nameWidth), 'Simulated\0');
  const each = (name, part) => tag(name, variables.map(part));
  const sections = [
    each('variable_types', ({ code }) => whole(code, tagged ? 2 : 1)),
    each('varnames', ({ name }) => fixed(name, nameWidth)),
    tag('sortlist', Buffer.alloc((names.length + 1) * countWidth)),
    each('formats', ({ format }) => fixed(format, unicode ? 57 : 49)),
    each('value_label_names', ({ name, labels }) => fixed(labels ? name : '', nameWidth)),
    each('variable_labels', ({ label = '' }) => fixed(label, unicode ? 321 : 81)),
    tagged
      ? tag('characteristics', tag('ch', whole(note.length, 4), note))
      : join('\x01', whole(note.length, 4), note, Buffer.alloc(5)),
    tag(
      'data',
      rows.flatMap((_, row) => variables.map(({ values }) => values[row])),
    ),
    tag('strls', longTexts),
    tag('value_labels', variables.filter(({ labels }) => labels).map(labelSet)),
  ];
  if (!tagged) return join(Buffer.from([release, bigEndian ? 1 : 2, 1, 0]), counts, Buffer.alloc(81 + 18), sections);

  const start = join(
    '<stata_dta>',
    tag(
      'header',
      tag('release', String(release)),
      tag('byteorder', bigEndian ? 'MSF' : 'LSF'),
      counts,
      tag('label', whole(0, unicode ? 2 : 1)),
      tag('timestamp', '\0'),
    ),
  );
  const map = [0, start.length];
  for (const { length } of [tag('map', Buffer.alloc(14 * 8)), ...sections, '</stata_dta>'])
    map.push(map.at(-1)! + length);
  return join(
    start,
    tag(
      'map',
      map.map((place) => whole(place, 8)),
    ),
    sections,
    '</stata_dta>',
  );
}
