// What tests need to act as a user: a scratch folder, the command, and notebooks.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/lib/cli/main.js');

const scratch = [];
process.on('exit', () => scratch.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** An empty folder outside the checkout, by default with a space in its name. It is removed when the tests end. */
export function scratchFolder(prefix = 'bmzdp test-') {
  scratch.push(realpathSync(mkdtempSync(join(tmpdir(), prefix))));
  return scratch.at(-1);
}

export function run(command, args, cwd, env = {}) {
  const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 2 ** 28, timeout: 900_000 };
  const result = spawnSync(command, args, { ...options, encoding: 'utf8' });
  assert.ifError(result.error);
  return result;
}

/** Runs a command that must succeed, and gives its standard output. */
export function succeed(command, args, cwd, env = {}) {
  const { status, stdout, stderr } = run(command, args, cwd, env);
  assert.equal(status, 0, `${command} ${args.join(' ')}\n${stdout.slice(-2000)}\n${stderr.slice(-4000)}`);
  return stdout;
}

export const bmzdp = (args, cwd, env = {}) => run(process.execPath, [MAIN, ...args], cwd, env);

/** Each cell is code, or `{ markdown }`, or `{ code, tags }`, or whole as Jupyter keeps it. */
export function writeNotebook(path, cells) {
  const kernelspec = { name: 'bmzdp', display_name: 'TypeScript (bmzdp)', language: 'typescript' };
  const full = cells.map((cell) =>
    cell.cell_type
      ? cell
      : cell.markdown
        ? { cell_type: 'markdown', metadata: {}, source: cell.markdown }
        : {
            cell_type: 'code',
            metadata: { tags: cell.tags },
            source: cell.code ?? cell,
            outputs: [],
            execution_count: null,
          },
  );
  writeFileSync(path, JSON.stringify({ nbformat: 4, nbformat_minor: 4, metadata: { kernelspec }, cells: full }));
}

export const outputsIn = (path) => JSON.parse(readFileSync(path, 'utf8')).cells.flatMap((cell) => cell.outputs ?? []);

/** The arguments that write report.html for the bladder trial. */
export const BLADDER_REPORT = [
  'report',
  join(ROOT, 'data/bladder1.csv'),
  ...'--event status=1 --death status=2,3 --recurrent treatment,number --terminal treatment'.split(' '),
  ...'--treatment treatment --control placebo --treated thiotepa --out report.html'.split(' '),
];
