// Memory for the kernel under `ulimit -v`. Node reserves 8 to 10 GB around every WebAssembly memory with 32-bit
// addresses, and only a flag on its command line stops that. One with 64-bit addresses can take just its own size.
import { setFlagsFromString } from 'node:v8';

const NODE = parseInt(process.versions.node);

/** Must come before a module with 64-bit addresses is compiled. It changes nothing for other modules. */
export function allowWideMemory(): void {
  if (NODE < 24) setFlagsFromString('--experimental-wasm-memory64');
  // Addresses are then checked one by one, and not by a reserved region around the memory.
  if (NODE >= 22) setFlagsFromString('--no-wasm-memory64-trap-handling');
}

/** A count under 2²¹ as WebAssembly writes it: seven bits to a byte, the lowest first. */
const encoded = (count: number): number[] => [0x80 | (count & 0x7f), 0x80 | ((count >> 7) & 0x7f), count >> 14];

const section = (id: number, bytes: number[]): number[] => [id, bytes.length, ...bytes];

/**
 * A memory of exactly so many pages. `new WebAssembly.Memory` cannot make one on every Node, so it comes from the module
 * `(module (memory (export "m") i64 PAGES PAGES))`.
 */
export function wideMemory(pages: number): WebAssembly.Memory {
  const header = [0, ...Buffer.from('asm'), 1, 0, 0, 0];
  const wideWithMaximum = 0b101;
  const memories = section(5, [1, wideWithMaximum, ...encoded(pages), ...encoded(pages)]);
  const exports = section(7, [1, 1, ...Buffer.from('m'), 2, 0]);
  const module = new WebAssembly.Module(Uint8Array.from([...header, ...memories, ...exports]));
  return new WebAssembly.Instance(module).exports.m as WebAssembly.Memory;
}
