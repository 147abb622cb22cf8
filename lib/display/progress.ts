import { randomUUID } from 'node:crypto';
import { escapeHtml } from './escape.js';
import { currentNotebook, type Notebook } from './notebook.js';

/**
 * `true` shows a progress bar, `false` shows none, and a function is told the fraction done and the phase.
 * Left out, there is a bar in a notebook or a terminal.
 */
export type ProgressOption = boolean | ((fraction: number, phase: string) => void);

export interface Progress {
  update(fraction: number, phase?: string): void;
  /** Call it in a `finally`: it also clears the bar of work that was stopped. */
  done(): void;
}

/** Somewhere to draw a bar, at most once in `interval` milliseconds. Quicker work shows no bar at all. */
interface Canvas {
  interval: number;
  draw(fraction: number, text: string): void;
  finish(text: string): void;
}

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.max(1, Math.round(seconds))} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function notebookCanvas(notebook: Notebook): Canvas {
  const id = randomUUID();
  return {
    interval: 300,
    draw(fraction, text) {
      const html = `<div><progress value="${fraction.toFixed(3)}"></progress> <small>${escapeHtml(text)}</small></div>`;
      notebook.progress(id, { 'text/plain': text, 'text/html': html });
    },
    // The bar's last state is saved, and goes into documents. An output cannot be removed, so it is emptied: as
    // Markdown, since Quarto would set empty text as an empty block of code.
    finish: () => notebook.progress(id, { 'text/plain': '', 'text/markdown': '' }),
  };
}

/** Replaces the terminal's current line. */
export function drawStatus(text: string): void {
  process.stderr.write(`\r${text.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
}

const terminal: Canvas = {
  interval: 200,
  draw: (fraction, text) => drawStatus(`${'█'.repeat(Math.round(20 * fraction)).padEnd(20, '░')} ${text}`),
  finish: (text) => process.stderr.write(`\r${text}\x1b[K\n`),
};

const log: Canvas = {
  interval: 5000,
  draw: (_, text) => process.stderr.write(`${text}\n`),
  finish: (text) => process.stderr.write(`${text}\n`),
};

function chooseCanvas(wanted?: boolean): Canvas | undefined {
  if (wanted === false) return undefined;
  const notebook = currentNotebook();
  if (notebook) return notebookCanvas(notebook);
  if (process.stderr.isTTY) return terminal;
  return wanted ? log : undefined;
}

/** Starts one bar, with an estimate of the time left. */
export function startProgress(label: string, option?: ProgressOption): Progress {
  if (typeof option === 'function') return { update: (fraction, phase = label) => option(fraction, phase), done() {} };
  let canvas = chooseCanvas(option);
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  let drawn = started;
  // The pace is measured from the first report, since resumed work does not start at zero.
  let first: { fraction: number; seconds: number } | undefined;
  return {
    update(reported, phase) {
      const fraction = Math.min(1, Math.max(0, reported || 0));
      first ??= { fraction, seconds: elapsed() };
      if (!canvas || performance.now() - drawn < canvas.interval) return;
      drawn = performance.now();
      const gained = fraction - first.fraction;
      const left = ((elapsed() - first.seconds) * (1 - fraction)) / gained;
      const parts = [`${Math.floor(100 * fraction)}%`, phase, gained > 0.01 && `about ${duration(left)} left`];
      canvas.draw(fraction, `${label}: ${parts.filter(Boolean).join(', ')}`);
    },
    done() {
      if (drawn > started) canvas?.finish(`${label}: ended after ${duration(elapsed())}.`);
      canvas = undefined;
    },
  };
}
