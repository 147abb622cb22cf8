// The likeliest layout of a table, and the columns that it needs.
import { isMissing } from '../cells/words.js';
import type { Columns } from '../options.js';
import {
  namesBirth,
  namesDeath,
  namesEnd,
  namesEntry,
  namesEpisodeEnd,
  namesOrder,
  namesSite,
  namesStart,
  plainName,
  soundsLikeEvents,
  stemOf,
  unitNamed,
} from '../usual-names.js';
import { timeToEvent } from './adam.js';
import { deathByStatus, likelyDeath, likelyOutcomes } from './outcomes.js';
import { best, lookNamed, meanOf, type Look, type Survey } from './survey.js';

const timesOf = ({ looks }: Survey): Look[] => looks.filter(({ isTime, name }) => isTime && !namesBirth(name));

/** Of these, the earliest on average. */
const earliest = (looks: Look[]): Look | undefined => looks.toSorted((a, b) => meanOf(a) - meanOf(b))[0];

/** The dates of entry, where `time` holds dates. Randomisation goes before consent and the like. */
function originFor(survey: Survey, time: Look): Look | undefined {
  if (time.kind !== 'date') return undefined;
  const dates = timesOf(survey).filter(
    (look) => look !== time && look.kind === 'date' && look.isFixed && look.cover > 0.9,
  );
  return best(dates, ({ name }) => +namesEntry(name) * (/rand|trtsdt/i.test(name) ? 2 : 1)) ?? earliest(dates);
}

/** Each participant's end of follow-up, given once: the latest of those with the likeliest name. */
function endOf(survey: Survey): Look | undefined {
  const fixed = timesOf(survey).filter(({ isFixed, cover }) => isFixed && cover >= 0.5);
  const latestFirst = fixed.toSorted((a, b) => meanOf(b) - meanOf(a));
  return best(latestFirst, ({ name, cover }) => {
    if (namesEnd(name)) return 2 + cover;
    return cover < 1 || namesEntry(name) ? 0 : 1;
  });
}

const scaleOf = (survey: Survey, time: Look): Columns => ({
  origin: originFor(survey, time)?.name,
  unit: time.kind === 'date' ? undefined : unitNamed(time.name),
});

/** More columns than this are not tried in pairs. */
const MOST_PAIRED = 60;

function startAndStop(survey: Survey): Columns | undefined {
  const candidates = survey.looks
    .filter(({ kind, isComplete, name }) => isComplete && kind !== 'text' && !namesOrder(name))
    .slice(0, MOST_PAIRED);
  const several = survey.people
    .filter((rows) => rows.length > 1)
    .slice(0, 200)
    .map((rows) => rows.slice(0, 20));
  const pairs = candidates.flatMap((start) => candidates.map((stop) => ({ start, stop })));
  const pair = best(pairs, ({ start, stop }) => {
    if (start === stop || start.kind !== stop.kind || stop.isFlag) return 0;
    if (start.isFixed && (start.kind === 'date' || meanOf(start) > 7000)) return 0;
    const joined = (rows: number[]): boolean =>
      rows.every((row) => start.values[row] < stop.values[row]) &&
      rows.some((row) => rows.some((other) => start.values[row] === stop.values[other]));
    const isChain = 2 * several.filter(joined).length > several.length;
    const byName = namesStart(start.name) && (namesEnd(stop.name) || stop.isTime);
    if (!isChain && !byName) return 0;
    const backwards = start.values.filter((value, row) => value > stop.values[row]);
    if (backwards.length > start.values.length / 20) return 0;
    if (survey.isLong && stop.isFixed) return 0;
    return +isChain + 2 * +byName + +namesEnd(stop.name);
  });
  if (!pair) return undefined;
  const { start, stop } = pair;
  const outcomes = likelyOutcomes(survey, stop, [start]);
  const fromZero = survey.people.filter((rows) => rows.some((row) => start.values[row] <= 1)).length;
  const isAge = start.kind === 'number' && fromZero < survey.people.length / 10 && meanOf(start) < 130;
  const origin = start.kind === 'date' ? (originFor(survey, stop) ?? start).name : undefined;
  return (
    outcomes && {
      start: start.name,
      stop: stop.name,
      ...outcomes,
      ...scaleOf(survey, stop),
      origin,
      lateEntry: isAge || undefined,
    }
  );
}

/** A row for each event and for the end of follow-up, or for each visit. */
function timedRows(survey: Survey): Columns | undefined {
  const times = timesOf(survey).filter(({ isComplete, isFixed }) => isComplete && !(survey.isLong && isFixed));
  const time = survey.isLong
    ? best(times, ({ name }) => (/gap/i.test(name) || namesEpisodeEnd(name) ? 1 : 2))
    : endOf(survey);
  const outcomes = time && likelyOutcomes(survey, time, []);
  return outcomes && { time: time.name, ...outcomes, ...scaleOf(survey, time) };
}

/** How follow-up ended, for participants whose events are told of elsewhere. */
function followUp(survey: Survey, end: Look, taken: Look[]): Columns {
  const looks = survey.looks.filter((look) => look.isFixed && look !== end && !taken.includes(look));
  return { time: end.name, death: likelyDeath(survey, looks) ?? deathByStatus(looks), ...scaleOf(survey, end) };
}

/** The time of the events in a table of them, and what else its names tell. */
function eventsIn(survey: Survey, times: Look[]): Columns['events'] {
  const repeats = lookNamed(survey, 'redcap_repeat_instance') ?? lookNamed(survey, 'repeat_instance');
  const isRepeated = ({ cells }: Look): boolean =>
    repeats !== undefined && cells.some((cell, row) => !isMissing(cell) && !isMissing(repeats.cells[row]));
  const time = best(times, (look) => {
    const { name, isFixed } = look;
    if (namesDeath(name) || namesEpisodeEnd(name)) return 0;
    return 1 + 8 * +/^astdt$/i.test(name) + 4 * +isRepeated(look) + 3 * +soundsLikeEvents(name) + 2 * +!isFixed;
  });
  const emergent = lookNamed(survey, 'trtemfl');
  return time && { time: time.name, where: emergent && { [emergent.name]: 'Y' } };
}

/** One table for both the participants and their events, as REDCap's is. */
function bothInOne(survey: Survey): Columns | undefined {
  const end = endOf(survey);
  if (!end || !survey.isLong) return undefined;
  const origin = originFor(survey, end);
  const others = timesOf(survey).filter(
    (look) => look !== end && look !== origin && !(look.isFixed && look.isComplete),
  );
  const events = eventsIn(survey, others);
  return events && { ...followUp(survey, end, []), events };
}

/** `fall1`, `fall2`, `fall3`: fewer people have each than the one before. */
function seriesOf(survey: Survey): Look[] | undefined {
  const numbered = survey.looks.filter(
    ({ name, kind, isTime, isFlag }) =>
      stemOf(name) !== undefined &&
      !isFlag &&
      (isTime || kind === 'empty' || (kind === 'number' && soundsLikeEvents(name))),
  );
  const all = numbered.map(({ name }) => numbered.filter((look) => stemOf(look.name) === stemOf(name)));
  return best(all, (series) => {
    const isRagged = series.some(
      ({ isComplete, values }) => !isComplete || values.some((value) => value <= 0 || /^9{3,}$/.test(String(value))),
    );
    if (series.length < 2 || series[0].kind === 'empty' || !isRagged || namesEpisodeEnd(series[0].name)) return 0;
    return series.length + 100 * +soundsLikeEvents(series[0].name);
  });
}

/** The flag that shares a mark with a time, as `statusS` does with `timeS` and `os` with `os_days`. */
function flagOf({ looks }: Survey, time: Look): Look | undefined {
  const markOf = (name: string): string =>
    plainName(name).replace(/time|status|event|date|days?|months?|years?|weeks?|ind|flag|^t_|^d_|_/g, '');
  return looks.find(({ isFlag, name }) => isFlag && markOf(name) === markOf(time.name));
}

/** One row a participant, with the times of their events beside their end of follow-up. */
function sideBySide(survey: Survey): Columns | undefined {
  if (survey.isLong) return undefined;
  const series = seriesOf(survey);
  const end = endOf({ ...survey, looks: survey.looks.filter((look) => !series?.includes(look)) });
  if (!end) return undefined;
  if (series) return { ...followUp(survey, end, []), events: { columns: series.map(({ name }) => name) } };
  const others = timesOf(survey).filter((look) => look !== end && !namesDeath(look.name) && !namesEntry(look.name));
  const time = others.find((look) => flagOf(survey, look) ?? (soundsLikeEvents(look.name) && !look.isComplete));
  if (!time) return undefined;
  const [event, death] = [flagOf(survey, time), flagOf(survey, end)];
  return {
    ...followUp(survey, end, event ? [event] : []),
    ...(death && death !== event && { death: death.name }),
    events: { columns: [time.name] },
    event: event?.name,
  };
}

/** The id and the cluster. */
function whoOf({ id, looks }: Survey): Columns {
  const sites = looks.filter(({ name, cover, codes }) => namesSite(name) && cover === 1 && codes?.length !== 1);
  return { id, cluster: best(sites, ({ name }) => (/^(cluster|practice)$/i.test(name) ? 2 : 1))?.name };
}

/** Whether each row is an adverse event or the like, by ADaM's names. */
export const listsOccurrences = (survey: Survey): boolean => lookNamed(survey, 'astdt') !== undefined;

/** The options that read a trial from this one table, if it seems to hold one. */
export function likelyLayout(survey: Survey): Columns | undefined {
  if (listsOccurrences(survey)) return undefined;
  const layout =
    timeToEvent(survey) ?? startAndStop(survey) ?? sideBySide(survey) ?? timedRows(survey) ?? bothInOne(survey);
  return layout && { ...whoOf(survey), ...layout };
}

/** The options that read this table as the participants, with no events. */
export function asParticipants(survey: Survey): Columns | undefined {
  const end = survey.isLong || listsOccurrences(survey) ? undefined : endOf(survey);
  return end && { ...whoOf(survey), ...followUp(survey, end, []) };
}

/** What `events` says of this table, as the events of participants whose id is called `id`. */
export function asEvents(survey: Survey, id: string): Columns['events'] {
  const events = eventsIn(survey, timesOf(survey));
  return events && { ...events, id: survey.id.toLowerCase() === id.toLowerCase() ? undefined : survey.id };
}
