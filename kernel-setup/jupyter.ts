// Finding and opening the user's own Jupyter.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, resolve } from 'node:path';
import { InputError } from '../lib/base/input-error.js';
import { installKernelspec } from './kernelspec.js';

/** A project's own data folder for Jupyter, which holds its kernelspec. */
export const PROJECT_DATA_FOLDER = '.jupyter';

export const HOW_TO_GET_JUPYTER = `Jupyter is not installed, or not on the PATH. Install it with one of
  sudo apt install jupyter-notebook     (Debian, Ubuntu)
  pip install notebook                  (anywhere with Python)
  conda install notebook
Without Jupyter, \`bmzdp run NOTEBOOK.ipynb\` runs a notebook and writes it as a page.`;

/** The first of Jupyter's interfaces that is installed. */
export function findJupyter(): { command: string; version: string } | undefined {
  for (const command of ['jupyter-notebook', 'jupyter-lab']) {
    const { status, stdout } = spawnSync(command, ['--version'], { encoding: 'utf8' });
    if (status === 0) return { command, version: stdout.trim() };
  }
  return undefined;
}

/** Runs Jupyter until it is closed, with this copy's kernel, and gives its exit status. */
export async function openJupyter(args: string[]): Promise<number> {
  const jupyter = findJupyter();
  if (!jupyter) throw new InputError(HOW_TO_GET_JUPYTER);
  await installKernelspec(PROJECT_DATA_FOLDER);
  const JUPYTER_PATH = [resolve(PROJECT_DATA_FOLDER), process.env.JUPYTER_PATH].filter(Boolean).join(delimiter);
  const isClassic = jupyter.command === 'jupyter-notebook' && parseInt(jupyter.version) < 7;
  const settings = [
    // Past these limits Jupyter throws output away.
    ...['msg', 'data'].map((kind) => `--${isClassic ? 'NotebookApp' : 'ServerApp'}.iopub_${kind}_rate_limit=0`),
    '--MappingKernelManager.default_kernel_name=bmzdp',
    ...(process.getuid?.() === 0 ? ['--allow-root'] : []),
  ].filter((setting) => !args.some((arg) => arg.split('=')[0] === setting.split('=')[0]));
  const child = spawn(jupyter.command, [...settings, ...args], {
    stdio: 'inherit',
    env: { ...process.env, JUPYTER_PATH },
  });
  // Ctrl-C reaches Jupyter too, which asks before it closes.
  process.removeAllListeners('SIGINT').on('SIGINT', () => {});
  process.on('SIGTERM', () => child.kill());
  const [status] = await once(child, 'exit');
  return status ?? 1;
}
