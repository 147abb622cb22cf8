// What the commands that compare two arms share.
import type { Command } from 'commander';
import { formatOf } from '../base/file-formats.js';
import type { Result } from '../display/result.js';
import { number, value } from './flag-values.js';
import { printJson, printResult, printWarnings } from './output.js';

export interface ArmFlags {
  treatment: string;
  control?: string | number;
  treated?: string | number;
  at?: number;
  level?: number;
  figure?: string;
  json?: boolean;
}

export const withArmFlags = (command: Command): Command =>
  command
    .requiredOption('--treatment <column>', 'the column of the arms')
    .option('--control <value>', 'its value in the control arm (default: 0, or the reference level)', value)
    .option('--treated <value>', 'its value in the treated arm (default: the other, if there are two)', value)
    .option('--at <time>', 'when to compare mean events (default: the latest round time that the data support)', number)
    .option('--level <probability>', 'of the intervals (default: 0.95)', number)
    .option('--figure <file>', 'save the figure')
    .option('--json', 'print JSON');

/** Refuses before the work a name that no figure can be saved under. */
export function checkFigure({ figure }: ArmFlags): void {
  if (figure !== undefined) formatOf('figure', figure);
}

/** Prints the result and its warnings, and saves its figure. `extra` joins the JSON. */
export async function showResult(
  result: Result<object>,
  flags: ArmFlags,
  earlier: readonly string[],
  extra = {},
): Promise<void> {
  const { rows, notes } = result;
  printWarnings([...earlier, ...result.warnings]);
  if (flags.json) printJson({ ...extra, rows, notes, warnings: [...new Set([...earlier, ...result.warnings])] });
  else printResult(result);
  if (flags.figure !== undefined) await result.plot().save(flags.figure);
}
