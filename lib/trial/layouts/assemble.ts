import { InputError } from '../../base/input-error.js';
import { distinct, withIds } from '../../base/warning.js';
import { accountOf, FATE, isUsed } from '../account.js';
import { isMissing, labelOf } from '../cells/words.js';
import type { History, Participant } from '../data.js';
import { timeFollowed } from '../history.js';
import { sortLabels } from '../names.js';
import type { Columns } from '../options.js';
import type { SourceTable, Warn } from '../files/source-table.js';
import type { TrialState } from '../state.js';
import type { Suspicion } from '../suspicion/reading.js';
import { suspicionsOf } from '../suspicion/suspicions.js';
import { readCovariates } from './covariates.js';
import { Findings, type Found } from './findings.js';
import { follower } from './follow.js';
import { constantOf, isOneCell, warnOfLookalikes, warnOfRounding } from './people.js';
import { readSheets, type Sheet, type Sheets } from './sheets.js';
import { readTimes } from './timeline.js';

function clusterOf({ table, roles }: Sheet, rows: number[], found: Found): string | null {
  if (roles.cluster === undefined) return null;
  const cells = table.columns[roles.cluster];
  if (isOneCell(cells, rows) && !isMissing(cells[rows[0]])) return labelOf(cells[rows[0]]);
  const { value, changes } = constantOf(rows, (row) => (isMissing(cells[row]) ? null : labelOf(cells[row])));
  if (value === null) found('noCluster', rows[0]);
  if (changes !== undefined) found('twoClusters', changes);
  return value;
}

/** The usual history is written out: spreading one takes twice the time and the memory. */
function participantOf(id: string, cluster: string | null, history: History): Participant {
  const { followUp, died, eventTimes, atRisk, entry, counts } = history;
  if (entry !== undefined || counts) return { id, cluster, ...history, covariates: {} };
  return { id, cluster, followUp, died, eventTimes, atRisk, covariates: {} };
}

/** Leaves out someone with no follow-up, and says what went with them. */
function withoutFollowUp(id: string, { eventTimes, died }: History, { main, events }: Sheets, found: Found): void {
  let rows = 0;
  for (const sheet of events ? [main, events] : [main]) {
    const used = (sheet.rows.get(id) ?? []).filter((row) => isUsed(sheet.fates[row]));
    for (const row of used) sheet.fates[row] = FATE.noFollowUp;
    rows += used.length;
  }
  found('noFollowUp', main.rows.get(id)![0], { loss: { rows, events: eventTimes.length, deaths: +died } });
}

/**
 * Checks the tables of any layout, and gathers their rows into participants. `eventTable` is `table` where that holds the
 * events too. `notice` is told of each doubt and fault, before any of them is thrown.
 */
export function assemble(
  table: SourceTable,
  eventTable: SourceTable | undefined,
  columns: Columns,
  warn: Warn,
  notice?: (suspicion: Suspicion) => void,
): Omit<TrialState, 'warnings'> {
  const sheets = readSheets(table, eventTable, columns, warn);
  const { main, events } = sheets;
  const findings = new Findings(main.table);
  const times = readTimes(sheets, columns, findings, warn);
  const { historyOf, timing } = follower(sheets, times, columns, findings);

  const participants: Participant[] = [];
  const rowsOf: number[][] = [];
  const ids = sortLabels(main.rows.keys());
  for (const id of ids) {
    const rows = main.rows.get(id)!;
    const found = findings.about(id);
    const history = historyOf(id, rows, found);
    if (timeFollowed(history) === 0) {
      withoutFollowUp(id, history, sheets, found);
      continue;
    }
    participants.push(participantOf(id, clusterOf(main, rows, found), history));
    rowsOf.push(rows);
  }
  const errors = findings.errors();
  const suspicions = suspicionsOf({ ...sheets, times, columns, participants, rowsOf });
  const doubts = suspicions.map(({ warning }) => warning);
  for (const one of [...suspicions, ...errors.map((warning) => ({ warning }))]) notice?.(one);
  // A wrong reading is often the cause of what seems impossible, so it comes before any advice to leave rows out.
  const likelier = suspicions.filter(({ likely }) => likely).map(({ warning }) => warning);
  if (errors.length > 0)
    throw new InputError(
      distinct([...likelier, ...errors, ...doubts])
        .map(withIds)
        .join('\n'),
    );
  for (const one of [...findings.warnings(), ...doubts]) warn(one);
  if (participants.length === 0)
    throw new InputError(`${table.source}: nobody has any follow-up. Check that the time columns are the right ones.`);
  warnOfRounding(table, ids, warn);
  warnOfLookalikes(table, 'ids', ids, warn);
  warnOfLookalikes(table, 'clusters', sortLabels(new Set(participants.map(({ cluster }) => cluster ?? ''))), warn);

  const { covariates, caveats } = readCovariates(main, participants, rowsOf, timing, columns.varying);
  const unit = columns.unit ?? (columns.origin || columns.firstDay ? 'days' : null);
  const clusterColumn = main.roles.cluster === undefined ? {} : { clusterColumn: table.names[main.roles.cluster] };
  return {
    ...clusterColumn,
    ...(table.labels && { labels: table.labels }),
    data: { participants, covariates, unit },
    caveats,
    account: (events ? [main, events] : [main]).map(({ account: { name, read, setAside }, fates }) =>
      accountOf(name, read, fates, setAside),
    ),
    dropMissing: columns.missing === 'drop',
    ...(columns.missing === 'indicator' && { fillMissing: true }),
  };
}
