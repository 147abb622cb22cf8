import { drawStatus } from '../lib/display/progress.js';
import type { Message } from './messages.js';

let isBarShown = false;

function print(stream: NodeJS.WriteStream, text: string): void {
  if (isBarShown) process.stderr.write('\n');
  isBarShown = false;
  stream.write(text);
}

/** Prints a cell's message: results to standard output, errors and (in a terminal) progress to standard error. */
export function echo({ type, content }: Message): void {
  if (type === 'stream') return print(process[content.name], content.text);
  if (type === 'error') return print(process.stderr, `${content.traceback.join('\n')}\n`);
  const text = content.data['text/plain'];
  if (text === undefined) return;
  if (!content.metadata.progress) return print(process.stdout, `${text}\n\n`);
  if (!process.stderr.isTTY) return;
  if (type === 'display_data') print(process.stderr, '');
  drawStatus(String(text));
  isBarShown = text !== '';
}
