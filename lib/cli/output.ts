import { constants } from 'node:os';
import { printable } from '../display/escape.js';
import { blockText, Showable, type Block } from '../display/show.js';
import { typedAs } from './option-flags.js';

export const EXIT = { fault: 1, mistake: 2, notConverged: 3 };

/** The options whose flag is their name in lower case, with hyphens. */
const OPTION =
  /`(id|idWithin|cluster|start|stop|time|gap|censored|where|(?:events?|death)(?:\.\w+)?|firstDay|missingCodes|eventsBeforeEntry|eventsWithoutTime|unit|origin|dateOrder|decimal|encoding|sheet|missing|varying|count|lateEntry|eventsAfterEnd|seed|chains|warmup|draws|threads|cache|level|over|pieces|cuts)(?:: ([^`]+))?`/g;

/** Rewrites the library's way out as the command's: `missing: 'drop'` becomes `--missing drop`. */
export function inFlags(message: string): string {
  return message
    .replace(OPTION, (_, name: string, value?: string) => `\`${typedAs(name, value)}\``)
    .replace(/`\.(recurrent|terminal|zeros)\(…\)`/g, '`--$1`')
    .replace(/`\.baseline\(\{ cuts: \[([^`]*)\] \}\)`/g, (_, cuts: string) => `\`--cuts ${cuts.replaceAll(' ', '')}\``)
    .replace("`.shapes('dirichlet')`", '`--shapes dirichlet`')
    .replace('`.survivalBySusceptibility()`', '`--survival-by-susceptibility`')
    .replace('`.zeros()`', '`--zeros 1`')
    .replace(/`(by|against)`(?= needs 2 to|\.$)/g, '`--check-$1`')
    .replace(/`trial\.categorical\('([^`]*)'\)`/g, '`--categorical $1`');
}

export function printWarnings(warnings: Iterable<string>): void {
  for (const warning of new Set(warnings)) console.error(`Warning: ${printable(inFlags(warning))}`);
}

export const printJson = (value: unknown): void => console.log(JSON.stringify(value, null, 2));

const flatten = (block: Block): Block[] => (block instanceof Showable ? block.blocks().flatMap(flatten) : [block]);

/** Prints a result to standard output, less its warnings, which belong on standard error. */
export function printResult(result: Showable): void {
  const texts = flatten(result).flatMap((block) => {
    if (typeof block === 'string') return blockText(inFlags(block));
    return 'warning' in block ? [] : blockText('rows' in block ? { ...block, limit: Infinity } : block);
  });
  console.log(texts.join('\n\n'));
}

/** The user or the system asked the command to stop. */
export class Stopped extends Error {
  readonly exitCode: number;

  constructor(signal: 'SIGINT' | 'SIGTERM', advice: string) {
    super(`Stopped. ${advice}`.trim());
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Runs work that Ctrl-C cancels in good order. A second Ctrl-C ends the process at once. */
export async function untilStopped<T>(work: (signal: AbortSignal) => Promise<T>, advice = ''): Promise<T> {
  const controller = new AbortController();
  const stop = (signal: 'SIGINT' | 'SIGTERM'): void => controller.abort(new Stopped(signal, advice));
  process.once('SIGINT', stop).once('SIGTERM', stop);
  try {
    return await work(controller.signal);
  } catch (error) {
    throw controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop);
  }
}
