// `ulimit -v`, which shared servers set and Slurm passes on. It counts memory that is only reserved, as well as used.
import { systemFile } from './system-file.js';

/** The limit in bytes, or Infinity. */
export const addressLimit = (): number =>
  Number(/^Max address space +(\d+)/m.exec(systemFile('/proc/self/limits'))?.[1] ?? Infinity);

/** The bytes that this process may still reserve, or Infinity. */
export function freeAddressSpace(): number {
  const kilobytes = Number(/^VmSize:\s*(\d+)/m.exec(systemFile('/proc/self/status'))?.[1] ?? 0);
  return addressLimit() - 1024 * kilobytes;
}
