// A container may see every core of its host, and be allowed the time of only a few. Older Nodes count them all.
import { posix } from 'node:path';
import { systemFile } from './system-file.js';

type Read = (path: string) => string;

/** How each version of Linux's control groups shows in /proc, and where it keeps "QUOTA PERIOD". */
const VERSIONS = [
  {
    membership: /^\d+:(?:[^:\n]*,)?cpu(?:,[^:\n]*)?:(.*)$/m,
    mount: / - cgroup \S+ (\S*,)?cpu(,|$)/,
    files: ['cpu.cfs_quota_us', 'cpu.cfs_period_us'],
  },
  { membership: /^0::(.*)$/m, mount: / - cgroup2 /, files: ['cpu.max'] },
];

/** /proc writes a space or a backslash in a mount's path as an octal escape. */
const unescaped = (path: string): string =>
  path.replace(/\\([0-7]{3})/g, (_, code) => String.fromCharCode(parseInt(code, 8)));

/** The folders of a group and of those above it, as far as a line of mountinfo shows them. */
function groupFolders(group: string, mountLine: string): string[] {
  const [mountedGroup, mountPoint] = mountLine.split(' ').slice(3, 5).map(unescaped);
  const steps = posix.relative(mountedGroup, group).split('/').filter(Boolean);
  if (steps[0] === '..') return [];
  return [mountPoint, ...steps.map((_, i) => posix.join(mountPoint, ...steps.slice(0, i + 1)))];
}

function quotaIn(folder: string, files: string[], read: Read): number {
  const [quota, period] = files.flatMap((file) => read(posix.join(folder, file)).trim().split(' ')).map(Number);
  // "No quota" is -1 in version 1, and "max" in version 2.
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** How many cores' worth of time this process may use, or Infinity. The tightest group above it decides. */
export function cpuQuota(read: Read = systemFile): number {
  const mountLines = read('/proc/self/mountinfo').split('\n');
  const quotas = VERSIONS.flatMap(({ membership, mount, files }) => {
    const group = membership.exec(read('/proc/self/cgroup'))?.[1];
    if (group === undefined) return [];
    const folders = mountLines.filter((line) => mount.test(line)).flatMap((line) => groupFolders(group, line));
    return folders.map((folder) => quotaIn(folder, files, read));
  });
  return Math.min(...quotas);
}
