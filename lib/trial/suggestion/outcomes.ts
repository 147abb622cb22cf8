// Which columns most likely tell of events and of deaths.
import { codeOf } from '../cells/codes.js';
import { NOTHING } from '../cells/outcomes.js';
import { yesNo } from '../cells/words.js';
import { labelFor, valueLabelsOf } from '../labels.js';
import type { Columns, StatusCode } from '../options.js';
import {
  marksCensoring,
  marksSurvival,
  namesCount,
  namesDeath,
  namesEvent,
  namesOrder,
  namesStatus,
  saysDeath,
  saysEnd,
  soundsLikeEvents,
} from '../usual-names.js';
import { best, type Look, type Survey } from './survey.js';

type Outcomes = Pick<Columns, 'event' | 'count' | 'death' | 'censored'>;

const wordFor = ({ table }: Survey, { name }: Look, code: StatusCode): string =>
  labelFor(valueLabelsOf(table.labels, name), code) ?? String(code);

/** The deaths that a column of their own tells of. */
export function likelyDeath(survey: Survey, looks: Look[]): Columns['death'] {
  const flag = looks.find(({ isFlag, name }) => isFlag && namesDeath(name));
  if (flag) {
    const isKnown = flag.isComplete || (flag.isFixed && flag.cover === 1) || /fl$/i.test(flag.name);
    return isKnown ? flag.name : { where: { [flag.name]: 1 } };
  }
  const date = looks.find(({ isTime, name, cover }) => isTime && namesDeath(name) && cover < 1);
  if (date) return { date: date.name };
  for (const look of looks) {
    const dead = look.codes?.filter((code) => saysDeath(wordFor(survey, look, code))) ?? [];
    if (dead.length > 0) return { where: { [look.name]: dead } };
  }
  const alive = looks.find(({ isFlag, name }) => isFlag && marksSurvival(name));
  return alive && { where: { [alive.name]: 0 } };
}

/** A status that says how follow-up ended: 1 of 0 and 1, or 2 of 1 and 2, as in R. */
export function deathByStatus(looks: Look[]): Columns['death'] {
  for (const { name, isFlag, codes } of looks.filter((look) => namesStatus(look.name))) {
    if (isFlag) return name;
    if (String(codes?.toSorted()) === '1,2') return { column: name, is: [2] };
  }
  return null;
}

/** One column with codes for both. A code that ends follow-up wherever it stands is a death, unless its word says otherwise. */
function byCodes(survey: Survey, look: Look, earlier: number[], death: Columns['death']): Outcomes | undefined {
  const { name, cells } = look;
  const codes = look.codes!.toSorted((a, b) => Number(a) - Number(b));
  // A word among yes and no is for the user to settle.
  if (codes.some((code) => typeof code === 'string' && yesNo(code) !== undefined))
    return { event: name, death: death ?? null };
  const says = (code: StatusCode): string => wordFor(survey, look, code).toLowerCase();
  const isEnd = (code: StatusCode): boolean => NOTHING.test(says(code)) || saysEnd(says(code));
  const ends = codes.filter((code) => code === 0 || isEnd(code));
  const dead = codes.filter((code) => saysDeath(says(code)));
  const open = codes.filter((code) => !ends.includes(code) && !dead.includes(code));
  const before = new Set(earlier.map((row) => codeOf(cells[row])));
  const recurring = open.filter((code) => before.has(codeOf(code)));
  const named = open.filter((code) => soundsLikeEvents(says(code)) && !/adverse/.test(says(code)));
  const isWordy = open.some((code) => Number.isNaN(Number(says(code))));
  const lowest = isWordy ? [] : open.slice(ends.length === 0 && open.length > 1 ? 1 : 0).slice(0, 1);
  const events = [recurring, named, lowest].find(({ length }) => length > 0);
  if (!events) return undefined;
  const rest = open.filter((code) => !events.includes(code));
  // With no 0, the codes below that of the events stand for it.
  const fatal = dead.length > 0 || death ? dead : rest.filter((code) => Number(code) > Number(events[0]));
  const censored = [...ends, ...rest].filter((code) => !fatal.includes(code) && !NOTHING.test(codeOf(code)));
  return {
    event: { column: name, is: events },
    death: fatal.length > 0 ? { column: name, is: fatal } : (death ?? null),
    censored: censored.length > 0 ? censored : undefined,
  };
}

const isWhole = ({ kind, values }: Look): boolean =>
  kind === 'number' && values.every((value) => Number.isNaN(value) || (Number.isInteger(value) && value >= 0));

/** The outcomes of rows that end at `time`, or undefined if no column seems to tell of events. */
export function likelyOutcomes(survey: Survey, time: Look, taken: (Look | undefined)[]): Outcomes | undefined {
  const looks = survey.looks.filter((look) => look !== time && !taken.includes(look));
  const earlier = survey.people.flatMap((rows) => {
    const end = rows.reduce((latest, row) => Math.max(latest, time.values[row]), -Infinity);
    return rows.filter((row) => time.values[row] < end);
  });
  const telling = looks.filter(
    ({ name, isFixed, kind }) =>
      kind !== 'date' && !namesDeath(name) && !namesOrder(name) && !(survey.isLong && isFixed && !namesStatus(name)),
  );
  const deathBeside = (own: Look): Columns['death'] =>
    likelyDeath(
      survey,
      looks.filter((look) => look !== own),
    );
  const onEarlier = ({ values }: Look): boolean =>
    earlier.length > 0 && earlier.filter((row) => values[row] > 0).length >= 0.8 * earlier.length;
  const hasCodes = (look: Look): boolean =>
    !look.isFlag && look.codes !== undefined && look.codes.length > 1 && look.isComplete;
  const isCount = (look: Look): boolean =>
    !look.isFlag &&
    isWhole(look) &&
    look.values.includes(0) &&
    (namesCount(look.name) || (namesEvent(look.name) && deathBeside(look) !== undefined));

  const chosen = best(telling, (look) => {
    const { name } = look;
    const byName = /^event$/i.test(name) ? 8 : namesEvent(name) ? 4 : namesStatus(name) ? 3 : 0;
    if (look.isFlag && marksCensoring(name)) return 1;
    if (look.isFlag) return (byName || 3 * +namesCount(name)) + 3 * +onEarlier(look);
    // Of `count` and `countA`, the plainer is the total.
    if (isCount(look)) return Math.max(byName, 2) + 1 / name.length;
    if (!hasCodes(look)) return 0;
    const hasDeath = look.codes!.some((code) => saysDeath(wordFor(survey, look, code)));
    return look.isTime || (byName === 0 && !hasDeath) ? 0 : Math.max(byName, 3) + 3 * +onEarlier(look) + +hasDeath;
  });
  if (!chosen) return undefined;
  const { name } = chosen;
  if (!chosen.isFlag && !isCount(chosen)) return byCodes(survey, chosen, earlier, deathBeside(chosen));
  const closing = looks.filter(
    (look) => look !== chosen && (look.isFixed || !earlier.some((row) => look.values[row] === 1)),
  );
  const death = deathBeside(chosen) ?? deathByStatus(closing);
  if (!chosen.isFlag || !chosen.isComplete) return { count: name, death };
  return { event: marksCensoring(name) ? { column: name, is: [0] } : name, death };
}
