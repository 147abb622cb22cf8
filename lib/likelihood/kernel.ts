import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

/** The functions of lib/likelihood/assembly, which documents them. */
interface KernelFunctions {
  memory: WebAssembly.Memory;
  freeMemory(): number;
  setAddresses(groups: number, latents: number, clusters: number, end: number, slopes: number, scores: number): void;
  setColumns(recurrent: number, terminal: number, zero: number, pieces: number): void;
  tabulate(atoms: number, shift: number): void;
  evaluate(anchor: number, draw: number): number;
  binResiduals(): void;
  binnedLogLikelihood(atoms: number, shift: number): number;
  mixSketches(from: number, to: number, atoms: number): number;
  shiftClusters(loading: number, commit: number): void;
}

/** One instance of the SIMD kernel, with its own memory. `at` holds the offsets that the module exports. */
export interface Kernel {
  run: KernelFunctions;
  at: Readonly<Record<string, number>>;
}

let compiled: WebAssembly.Module | undefined;

export function loadKernel(): Kernel {
  compiled ??= new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve('#kernel')));
  const { exports } = new WebAssembly.Instance(compiled);
  const offsets = Object.entries(exports).flatMap(([name, value]): [string, number][] =>
    value instanceof WebAssembly.Global ? [[name, value.value as number]] : [],
  );
  return { run: exports as unknown as KernelFunctions, at: Object.fromEntries(offsets) };
}
