import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { addressLimit } from '../base/address-space.js';
import { allowWideMemory, wideMemory } from './wide-memory.js';

/** The functions of lib/likelihood/assembly, which documents them. */
interface KernelFunctions {
  memory: WebAssembly.Memory;
  freeMemory(): number;
  setAddresses(groups: number, latents: number, clusters: number, end: number, slopes: number, scores: number): void;
  setColumns(recurrent: number, terminal: number, zero: number, pieces: number, coefficients: number): void;
  setEpisodes(rateColumns: number, deathColumns: number, end: number, stretchBytes: number): void;
  setLateEntry(): void;
  reweighEntries(): number;
  tabulate(atoms: number, shift: number): void;
  evaluate(anchor: number, keep: number, draw: number): number;
  binResiduals(): void;
  binnedLogLikelihood(atoms: number, shift: number): number;
  mixSketches(
    from: number,
    to: number,
    atoms: number,
    xi2: number,
    offset: number,
    spread: number,
    deathSd: number,
  ): number;
  shiftClusters(loading: number, commit: number): void;
}

/** One instance of the SIMD kernel, with its own memory. `at` holds the offsets that the module exports. */
export interface Kernel {
  run: KernelFunctions;
  at: Readonly<Record<string, number>>;
}

/** What is the same in every instance: those offsets, and the address from which a trial may be laid out. */
interface KernelLayout {
  at: Kernel['at'];
  firstFree: number;
}

const PAGE_BYTES = 65536;
/** Room for the kernel's own tables, which lie below `freeMemory`. */
const TABLE_PAGES = 16;

/** Under a limit on address space the kernel is the copy that scripts/widen-kernel.js makes. It gives the same bits. */
const isWide = addressLimit() < Infinity;

let compiled: WebAssembly.Module | undefined;
let layout: KernelLayout | undefined;

function compile(): WebAssembly.Module {
  if (isWide) allowWideMemory();
  const path = createRequire(import.meta.url).resolve(isWide ? '#wide-kernel' : '#kernel');
  return new WebAssembly.Module(readFileSync(path));
}

/** A new instance, whose memory reaches at least to the address `end`. */
export function loadKernel(end: number): KernelFunctions {
  compiled ??= compile();
  const pages = Math.ceil(end / PAGE_BYTES);
  const imports = isWide ? { env: { memory: wideMemory(TABLE_PAGES + pages) } } : undefined;
  const run = new WebAssembly.Instance(compiled, imports).exports as unknown as KernelFunctions;
  if (!isWide) run.memory.grow(pages);
  return run;
}

export function kernelLayout(): KernelLayout {
  if (layout) return layout;
  const run = loadKernel(0);
  const offsets = Object.entries(run).flatMap(([name, value]): [string, number][] =>
    value instanceof WebAssembly.Global ? [[name, value.value as number]] : [],
  );
  layout = { at: Object.fromEntries(offsets), firstFree: run.freeMemory() };
  return layout;
}
