// Simulated trials for notebooks 10 and 11: one as the files that a data manager would send, and one that breaks the model.
import { mkdirSync, writeFileSync } from 'node:fs';
import { strideLikeTrial, trialFrom, type Trial } from 'bmzdp';
import { quick } from './common';

/** Falls are common here, and the programme multiplies their rate by `rateRatio`. */
const fallsTrial = (participants: number, rateRatio: number): Trial =>
  strideLikeTrial({
    participants: quick ? 160 : participants,
    clusters: quick ? 8 : 24,
    effects: {
      'recurrent[treat]': Math.log(rateRatio),
      'zero[treat]': 0,
      'terminal[treat]': 0,
      'terminal[intercept]': 1.8,
      rateMultiplier: 15,
    },
    seed: 1,
  }).trial;

type Row = Trial['rows'][number];

/** Each person's last row, with the study days of their falls and of their end. Entry is day 1. */
function people(trial: Trial): { row: Row; falls: number[]; end: number }[] {
  const day = ({ stop }: Row): number => Math.ceil(365.25 * stop) + 1;
  const last = new Map(trial.rows.map((row) => [row.id, row]));
  return [...last.values()].map((row) => ({
    row,
    falls: trial.rows.filter(({ id, event }) => id === row.id && event).map(day),
    end: day(row),
  }));
}

function writeCsv(path: string, rows: object[]): void {
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)];
  writeFileSync(path, lines.map((cells) => `${cells.join(',')}\n`).join(''));
}

/** Writes one trial twice: as people.csv with diary.csv, and as ADaM's adtte.csv. It gives the true counts. */
export function writeSimulatedFiles(folder: string): { participants: number; events: number; deaths: number } {
  const trial = fallsTrial(480, 0.75);
  const all = people(trial);
  const participants = all.map(({ row: { id, cluster, treat, age, death }, end }, k) => ({
    ...{ id, site: cluster, treat, age: k % 60 === 0 ? -99 : age, lastDay: end - 1, death },
  }));
  const diary = all.flatMap(({ row: { id }, falls, end }) =>
    Array.from({ length: Math.ceil((end - 1) / 30) }, (_, month) => ({
      id,
      day: Math.min(30 * (month + 1), end - 1),
      falls: falls.filter((day) => Math.ceil((day - 1) / 30) === month + 1).length,
    })),
  );
  const adtte = all.flatMap(({ row, falls, end }) => {
    const subject = { USUBJID: `SIM-${row.id}`, SITEID: row.cluster, TRTP: row.treat ? 'Programme' : 'Usual care' };
    return [
      ...falls.map((day) => ({ ...subject, PARAMCD: 'FALL', AVAL: day - 1, CNSR: 0 })),
      { ...subject, PARAMCD: 'FALL', AVAL: end - 1, CNSR: 1 },
      { ...subject, PARAMCD: 'DEATH', AVAL: end - 1, CNSR: 1 - row.death },
    ];
  });
  mkdirSync(folder, { recursive: true });
  for (const [name, rows] of Object.entries({ people: participants, diary, adtte }))
    writeCsv(`${folder}/${name}.csv`, rows);
  const { events, deaths } = trial.describe();
  return { participants: all.length, events, deaths };
}

/** The programme prevents half of the falls of the first year, and none after it. */
export function waningTrial(): Trial {
  // The sixth decimal of a fall's time is as good as the toss of a coin.
  const isPrevented = ({ treat, stop }: Row): boolean => treat === 1 && stop <= 1 && Math.floor(1e6 * stop) % 2 === 0;
  const rows = fallsTrial(1200, 1).rows.map((row) => ({ ...row, event: isPrevented(row) ? 0 : row.event }));
  return trialFrom(rows, { cluster: 'cluster', unit: 'years' });
}
