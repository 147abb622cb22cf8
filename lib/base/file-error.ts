import { InputError } from './input-error.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path',
  ENOTDIR: 'part of the path is a file, not a folder. Check the path',
  EEXIST: 'part of the path is a file, not a folder. Check the path',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied. Check who may use it',
  EPERM: 'permission is denied. Check who may use it',
  EBUSY: 'another program has it open. Close it there',
  EROFS: 'the disk is read-only. Choose another place',
  ENOSPC: 'the disk is full. Make room, or choose another place',
  EDQUOT: 'the disk quota is used up. Make room, or choose another place',
  ENAMETOOLONG: 'the name is too long for a path. Check that it is one',
};

/** What to throw for a failure of the file system: an `InputError` where the user can mend it. */
export function fileError(error: unknown, verb: 'read' | 'write', path: string): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
  return cause ? new InputError(`Cannot ${verb} ${path.slice(0, 300)}: ${cause}.`) : error;
}
