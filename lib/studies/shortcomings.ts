import { formatNumber, listSome, plural } from '../base/format.js';
import { warning, type Warning } from '../base/warning.js';
import { sum } from '../math/statistics.js';
import { type CellRecord, missingReplicates } from './records.js';
import { plannedFits, type StudyCell } from './rows.js';

/** "dgp1, N = 600 in 20 clusters". */
export const trialsInWords = ({ design, participants, clusters }: StudyCell): string =>
  `${design}, N = ${formatNumber(participants)} in ${plural(clusters, 'cluster')}`;

/** Ascending numbers as runs: "3, 7–250". */
function runs(numbers: number[]): string[] {
  const starts = numbers.filter((number, i) => numbers[i - 1] !== number - 1);
  const ends = numbers.filter((number, i) => numbers[i + 1] !== number + 1);
  return starts.map((start, k) => (start === ends[k] ? `${start}` : `${start}–${ends[k]}`));
}

/** How many fits are picked out, and a line for each cell that names their replicates. */
function tally(
  kind: string,
  cells: CellRecord[],
  pick: (cell: CellRecord) => number[],
  what: string,
  most: number,
): Warning[] {
  const picked = cells
    .map((cell) => ({ cell, replicates: pick(cell) }))
    .filter(({ replicates }) => replicates.length > 0);
  if (picked.length === 0) return [];
  const lines = picked.map(({ cell, replicates }) => {
    const noun = replicates.length > 1 ? 'replicates' : 'replicate';
    return `\n  ${cell.model} on ${trialsInWords(cell)}: ${noun} ${listSome(runs(replicates), most)}`;
  });
  const count = formatNumber(sum(picked.map(({ replicates }) => replicates.length)));
  const planned = plural(sum(cells.map((cell) => cell.replicates)), 'fit');
  const more = lines.length > most ? `\n  and ${lines.length - most} more` : '';
  return [warning(kind, `${count} of ${planned} ${what}${lines.slice(0, most).join('')}${more}`)];
}

/** Warnings that name the fits which are missing, failed or did not converge; at most `most` cells in each. */
export function shortcomings(cells: CellRecord[], convergedOnly: boolean, most = 10): Warning[] {
  const failed = (cell: CellRecord) => plannedFits(cell).filter((fit) => 'error' in fit);
  const unconverged = (cell: CellRecord) => plannedFits(cell).filter((fit) => 'slopes' in fit && !fit.converged);
  const numbers = (fits: { replicate: number }[]): number[] => fits.map((fit) => fit.replicate);
  const fate = convergedOnly
    ? 'are left out, which may flatter a model'
    : 'are included; convergedOnly() leaves them out';
  const cause = cells.flatMap(failed)[0]?.error;
  return [
    ...tally(
      'missingFits',
      cells,
      missingReplicates,
      'are missing. Run or submit the study again to make just these:',
      most,
    ),
    ...tally(
      'failedFits',
      cells,
      (cell) => numbers(failed(cell)),
      `failed, and are left out. The first said: "${cause}"`,
      most,
    ),
    ...tally('unconvergedFits', cells, (cell) => numbers(unconverged(cell)), `did not converge, and ${fate}:`, most),
  ];
}
