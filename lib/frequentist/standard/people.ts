// The participants as the standard analyses see them: rows of covariates, and spells at risk of each outcome.
import { mean, sd } from '../../math/statistics.js';
import { atEntry, rawValue, type RawColumn } from '../../model/terms/columns.js';
import { stagesOf } from '../../trial/covariates.js';
import type { Participant } from '../../trial/data.js';
import { countUpTo } from '../../trial/estimators.js';
import { startStopRows } from '../../trial/start-stop.js';

/** One of R's start–stop rows: at risk in (from, to], in ticks. */
export interface Spell {
  from: number;
  to: number;
  event: boolean;
  /** The covariates, centred and scaled, and last 1 if treated. */
  x: Float64Array;
}

export interface Member {
  participant: Participant;
  treated: boolean;
  /** The covariates at entry, as in a spell. */
  x: Float64Array;
  recurrent: Spell[];
  composite: Spell[];
  /** All of follow-up: a gap in the risk of events is none in the risk of death. */
  alive: Spell[];
}

/** The longest follow-up has this many ticks. Times that differ by rounding alone then tie, as they do in `coxph`. */
const TICKS = 1e10;
const MOMENT = 1e-3;

/** `coxph` would drop a row of no length, as of an event at time 0 or on the day of another. Here it lasts a moment. */
function withLengths(spells: readonly Spell[]): Spell[] {
  const kept: Spell[] = [];
  for (const { from: start, to, event, x } of spells) {
    const from = Math.max(start, kept.at(-1)?.to ?? start);
    if (to > from || event) kept.push({ from, to: Math.max(to, from + MOMENT), event, x });
  }
  return kept;
}

/** Each participant's rows of covariates: the first, and one after each change. */
function rowsOf(participants: readonly Participant[], columns: readonly RawColumn[], arms: boolean[]) {
  const raw = participants.map((one) =>
    stagesOf(one).map(({ covariates }) => columns.map(({ factors }) => rawValue(factors, atEntry(covariates)))),
  );
  const all = raw.flat();
  const scales = columns.map((_, j) => {
    const values = all.map((row) => row[j]);
    const isConstant = values.every((value) => value === values[0]);
    return { centre: mean(values), scale: isConstant ? Infinity : sd(values) };
  });
  const scaled = (row: number[]): number[] => row.map((value, j) => (value - scales[j].centre) / scales[j].scale);
  return raw.map((rows, i) => rows.map((row) => Float64Array.from([...scaled(row), Number(arms[i])])));
}

export function membersOf(
  participants: readonly Participant[],
  columns: readonly RawColumn[],
  isTreated: (one: Participant) => boolean,
): Member[] {
  const arms = participants.map(isTreated);
  const rows = rowsOf(participants, columns, arms);
  const longest = participants.reduce((most, { followUp }) => Math.max(most, followUp), 0);
  const ticks = (time: number): number => Math.round((time / longest) * TICKS);
  return participants.map((participant, i) => {
    const { followUp, died, entry = 0 } = participant;
    const changes = (participant.changes ?? []).map(({ from }) => from);
    const spell = (from: number, to: number, event: boolean): Spell => {
      return { from: ticks(from), to: ticks(to), event, x: rows[i][countUpTo(changes, to, true)] };
    };
    const intervals = startStopRows({ participants: [participant], covariates: {}, unit: null });
    const recurrent = intervals.map(({ start, stop, event }) => spell(start, stop, event > 0));
    const last = recurrent.at(-1)!;
    const ending = last.event ? [last, spell(followUp, followUp, died)] : [{ ...last, event: died }];
    const ends = [...changes.filter((time) => time > entry && time < followUp), followUp];
    return {
      participant,
      treated: arms[i],
      x: rows[i][0],
      recurrent: withLengths(recurrent),
      composite: withLengths([...recurrent.slice(0, -1), ...ending]),
      alive: withLengths(ends.map((to, k) => spell(ends[k - 1] ?? entry, to, died && to === followUp))),
    };
  });
}
