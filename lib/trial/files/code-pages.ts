// Which code page some bytes are in. Detectors need pages of text, and a trial's file may have one foreign word. So each
// candidate's reading gets a rough log probability as words of its script, and the likeliest wins.
import iconv from 'iconv-lite';

/** The log probability of a character, given its neighbours. */
type Script = (character: string, before: string, after: string) => number;

const UNLIKELY = -14;
const PUNCTUATION = /[\u00a0«»°±µ·–—‘’“”„…€£№、。（），]/;
const isLetter = (character: string): boolean => /[\p{L}\p{M}]/u.test(character);
const isLatin = (character: string): boolean => /[a-z]/i.test(character);
const isLower = (character: string): boolean => /\p{Ll}/u.test(character);
const isUpper = (character: string): boolean => /\p{Lu}/u.test(character);

/** Capitals start a word or fill it. */
function casing(character: string, before: string, after: string): number {
  if (!isUpper(character)) return isLower(character) && !isLetter(before) ? -0.7 : 0;
  if (isLower(before) || (isUpper(before) && isLower(after))) return -6;
  return isUpper(before) ? -0.5 : -0.7;
}

/** An alphabet, commonest letter first, with the letters that only end a word and those that never do. */
function alphabet(letters: string, { final = '', neverFinal = '', neverFirst = '' } = {}): Script {
  return (character, before, after) => {
    const letter = character.toLowerCase();
    const rank = letters.indexOf(letter);
    if (rank < 0) return UNLIKELY;
    const frequency = Math.max(-7, Math.log(0.1) - 0.1 * rank);
    const misplaced =
      (isLetter(after) ? final : neverFinal).includes(character) || (!isLetter(before) && neverFirst.includes(letter));
    const alone = !isLetter(before) && !isLetter(after);
    const mixed = isLatin(before) || isLatin(after);
    return frequency + casing(character, before, after) - 5 * +misplaced - 3 * +alone - 8 * +mixed;
  };
}

/** Western words have an accent here and there, among plain letters. */
const western: Script = (character, before, after) => {
  if (!isLetter(character)) return /[¡-¿×]/.test(character) ? -8 : UNLIKELY;
  const frequency = /[éèáàäãçíñóöúüåøæß]/i.test(character) ? -3 : -5;
  const crowded = isLetter(before) && !isLatin(before) && !isLatin(after);
  return frequency + casing(character, before, after) - 4 * +crowded;
};

/** A script of thousands of characters: a few are common, and those that lead with certain bytes are in daily use. */
function syllabary(encoding: string, common: RegExp, firstLead: number, lastLead: number): Script {
  return (character, before, after) => {
    const [lead, trail] = iconv.encode(character, encoding);
    const daily = lead >= firstLead && lead <= lastLead && (trail >= 0xa1 || lead < 0xb0 || encoding === 'big5');
    const frequency = common.test(character) ? -5.5 : daily ? -8.5 : UNLIKELY - 2;
    return frequency - 5 * +(isLatin(before) || isLatin(after) || (trail < 0x80 && !isLetter(before + after)));
  };
}

const CYRILLIC = alphabet('оаеинтрслвкмдпуяыгзбьчійхжшюцщэфёєїъјљњћђџў', { neverFirst: 'ыьъ' });
const GREEK = alphabet('αοιετνρσκπμληςυάίόέγδωήχθύφώβξζψϊ', { final: 'ς', neverFinal: 'σβγδζθκλμπτφχ' });
const HEBREW = alphabet('יוהלרתאבמשנעםדחקפסכןגטצזךףץ', { final: 'םןךףץ', neverFinal: 'מנכצ' });
const ARABIC = alphabet('اليمونرتبةعدسفهكقأحجشطصىخإزثضذغئءظؤآپچگکژ', { final: 'ةى' });
const THAI = alphabet('านรอกเง่มย้ลวดทีัสติะปบคหแพขจไชุใ็ูืโ์ึำถผศซธณษญภฉฟฐฝฮฤฏฎฒฑฬ๊๋ๆฯฆฌ', {
  neverFinal: 'เแไใโั',
  neverFirst: 'าะำัิีึืุู็่้๊๋์',
});
const HANGUL =
  /[이다의에는가지서기대사한고하자도리시로정수인아전부일구상주성동원어나제장보화경조신소여남중국치료약위군병산울광천강북예오낙망생존용인]/;
const KANA = /[ぁ-んァ-ヶー男女東京大阪病院群]/;
const HAN = /[的一是不有人中大上国國年生男女北京南东東西海医醫院组組对對照治疗療否无無市台]/;

/** With the log of how much rarer each is than the usual code page of its script. */
const CANDIDATES: [encoding: string, script: Script, rarity: number][] = [
  ['windows-1252', western, 2],
  ['windows-1251', CYRILLIC, 0],
  ['windows-1253', GREEK, 0],
  ['windows-1255', HEBREW, 0],
  ['windows-1256', ARABIC, 0],
  ['windows-874', THAI, -1],
  ['koi8-r', CYRILLIC, -4],
  ['cp866', CYRILLIC, -4],
  ['iso-8859-5', CYRILLIC, -6],
  ['cp949', syllabary('cp949', HANGUL, 0xb0, 0xc8), 0],
  ['shift_jis', syllabary('shift_jis', KANA, 0x88, 0x98), 0],
  ['euc-jp', syllabary('euc-jp', KANA, 0xb0, 0xcf), -3],
  ['gbk', syllabary('gbk', HAN, 0xb0, 0xd7), 0],
  ['big5', syllabary('big5', HAN, 0xa4, 0xc6), 0],
];

/** Code pages of Latin letters cannot be told apart so, except by a name that the user gave. */
const OTHER_LATIN = ['windows-1250', 'windows-1254', 'windows-1257', 'macintosh', 'cp850'];

function scoreOf(text: string, script: Script): number {
  const characters = [...text];
  return characters.reduce((score, character, k) => {
    // The second byte of a pair can pass for a plain letter, so those count too.
    if (character < '\x80') return score - (character === ' ' ? 0 : 3);
    if (PUNCTUATION.test(character)) return score - 6;
    return score + script(character, characters[k - 1] ?? ' ', characters[k + 1] ?? ' ');
  }, 0);
}

/** Up to 200 different words that have bytes above 127. */
function foreignWords(bytes: Buffer): Buffer {
  const words = new Set<string>();
  for (const [word] of bytes.toString('latin1').matchAll(/[a-z]{0,2}[\x80-\xff][\x40-\x7b\x7d-\xff]{0,99}/gi))
    if (words.add(word).size === 200) break;
  return Buffer.from([...words].join(' '), 'latin1');
}

/** A rival is worth naming unless it is e⁶, or 400, times less likely. */
const CLOSE = 6;

/** The likeliest code page, then its close rivals. One in which the header has a foreign name in `expected` has none. */
export function guessCodePages(bytes: Buffer, expected: string[]): string[] {
  const words = foreignWords(bytes);
  const ranked = CANDIDATES.map(([encoding, script, rarity]) => {
    return { encoding, score: rarity + scoreOf(iconv.decode(words, encoding), script) };
  }).sort((a, b) => b.score - a.score);
  const names = expected.filter((name) => /[^ -~]/.test(name)).map((name) => name.toLowerCase());
  const proven = [...ranked.map(({ encoding }) => encoding), ...OTHER_LATIN].find((encoding) => {
    const head = iconv.decode(bytes.subarray(0, 1 << 16), encoding).toLowerCase();
    return names.length > 0 && names.every((name) => head.includes(name));
  });
  return proven
    ? [proven]
    : ranked.filter(({ score }) => score > ranked[0].score - CLOSE).map(({ encoding }) => encoding);
}
