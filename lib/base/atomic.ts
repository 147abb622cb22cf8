import { randomUUID } from 'node:crypto';
import { mkdir, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { quoted } from './checks.js';
import { fileError } from './file-error.js';
import { InputError } from './input-error.js';

type Content = string | Uint8Array | Iterable<string | Uint8Array>;

export function checkPath(what: string, path: unknown): string {
  if (typeof path === 'string' && path !== '' && !path.includes('\0')) return path;
  throw new InputError(`${what} must be a path, not ${quoted(path)}.`);
}

/** Writes a file, making its folder if need be. Whatever happens, the path holds the old file or the whole new one. */
export async function writeAtomically(path: string, content: Content): Promise<void> {
  const target = await realpath(checkPath('The file to write', path)).catch(() => path);
  const old = await stat(target).catch(() => undefined);
  const temporary = join(dirname(target), `.bmzdp-${randomUUID()}.tmp`);
  try {
    // A device or a pipe, such as /dev/stdout, must be written to and never replaced.
    if (old && !old.isFile()) return await writeFile(target, content);
    await mkdir(dirname(target), { recursive: true });
    const file = await open(temporary, 'wx', old?.mode);
    try {
      await writeFile(file, content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, target);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    throw fileError(error, 'write', path);
  }
}
