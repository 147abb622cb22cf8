import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, succeed } from '../support/workspace.js';

/** Makes a repository in `folder` of the sources as they stand, committed or not, with nothing built. Gives its path. */
export function makeRepository(folder) {
  const repository = join(folder, 'repository');
  const files = succeed('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], ROOT).split('\0');
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(repository, file));
  const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  for (const args of [['init'], ['add', '.'], [...author, 'commit', '-m', 'Sources']]) succeed('git', args, repository);
  return repository;
}
