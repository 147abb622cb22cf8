import type { Output } from '../lib/display/show.js';

export interface Failure {
  ename: string;
  evalue: string;
  traceback: string[];
}

/** What a running cell says, as Jupyter's protocol has it. */
export type Message =
  | { type: 'stream'; content: { name: 'stdout' | 'stderr'; text: string } }
  | { type: 'error'; content: Failure }
  /** The last output of the cell's own value. Whoever counts the cells adds its number. */
  | { type: 'execute_result'; content: { data: Output; metadata: { progress?: never } } }
  | {
      type: 'display_data' | 'update_display_data';
      content: { data: Output; metadata: { progress?: true }; transient?: { display_id?: string } };
    };

export type Send = (message: Message) => void;
