import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Eight quick fits. Their chains are far too short to converge. */
export const SMALL = {
  sizes: [{ participants: 90, clusters: 3 }],
  models: ['BMZ-DP', 'BM-DP'],
  replicates: 4,
  sampling: { warmup: 30, draws: 20 },
};

export const COMMAND = resolve('dist/lib/cli/main.js');

export const bmzdp = (args, env = {}) =>
  spawnSync(process.execPath, [COMMAND, 'study', ...args], { encoding: 'utf8', env: { ...process.env, ...env } });

/** A scratch folder, and in it a study's file under a path that a careless script would mangle. */
export function scratchStudy(spec = SMALL) {
  const root = mkdtempSync(join(tmpdir(), 'bmzdp-study-'));
  const awkward = join(root, `it's a "study" $HOME \`x\` 100%a; \\n`);
  mkdirSync(awkward);
  const file = join(awkward, 'my study.json');
  writeFileSync(file, JSON.stringify(spec));
  return { root, file, folder: join(awkward, 'my study') };
}
