import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { plotlyPath } from '../lib/display/drawing/plotly.js';
import { fileError } from '../lib/base/file-error.js';
import { inPackage } from './paths.js';

export const LAUNCHER = inPackage('dist/kernel-setup/launch.js');

/** Where Jupyter looks for this user's kernels. */
export function userDataFolder(): string {
  const { JUPYTER_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (JUPYTER_DATA_DIR) return JUPYTER_DATA_DIR;
  if (process.platform === 'darwin') return join(homedir(), 'Library/Jupyter');
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'jupyter');
  return join(XDG_DATA_HOME || join(homedir(), '.local/share'), 'jupyter');
}

export const specFolder = (dataFolder: string): string => resolve(dataFolder, 'kernels/bmzdp');

/** Writes the kernelspec under one of Jupyter's data folders, and gives its own folder. */
export async function installKernelspec(dataFolder: string, launcher = LAUNCHER): Promise<string> {
  const folder = specFolder(dataFolder);
  const spec = {
    argv: [process.execPath, launcher, '{connection_file}'],
    display_name: 'TypeScript (bmzdp)',
    language: 'typescript',
    // Only a signal can break into an endless loop, but Windows has none.
    interrupt_mode: process.platform === 'win32' ? 'message' : 'signal',
  };
  try {
    await mkdir(folder, { recursive: true });
    await copyFile(inPackage('kernel-setup/kernel.js'), join(folder, 'kernel.js'));
    await copyFile(plotlyPath(), join(folder, 'plotly.js'));
    await writeFile(join(folder, 'kernel.json'), `${JSON.stringify(spec, null, 2)}\n`);
  } catch (error) {
    throw fileError(error, 'write', folder);
  }
  return folder;
}
