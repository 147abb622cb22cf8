// log B as a table of cubic (Hermite) cells, once for survivors and once for deaths. Its argument x is a residual on a
// standard scale. There are 16 cells to each doubling of 1 + |x|, so a cell's index is in the bits of that number.
import { add, all, atLeast, atMost, div, exp, expOfBounded, log, mul, mulAdd, sub } from './vector';

export const CELLS: usize = 16 * 14;
/** Each side of 0 has a node at every cell's start, and a few more to fill the last vector. */
export const SIDE_NODES: usize = CELLS + 4;
export const NODE_BYTES: usize = 2 * 4 * SIDE_NODES;
const NEGATIVE: usize = 16 * CELLS;
export const DEATHS: usize = 2 * NEGATIVE;
export const MAX_ATOMS: usize = 256;
/** The cells reach so far on each side of 0. */
export const TABLE_REACH: f32 = 16383;
/** The largest shape whose mass the cells at 0 hold to within 1%. At x it is this over 1 + |x|. */
export const SHARPEST: f32 = 24;

/** Four coefficients a cell. Until it is filled, log B is 0: no death model. */
const cells: usize = memory.data(2 * <i32>DEATHS, 64);
/** Input: θ, log π and log θ of each atom. */
export const ATOMS: usize = memory.data(12 * <i32>MAX_ATOMS, 16);
/** Values and slopes at the nodes: survivors' values, their slopes, deaths' values, their slopes. */
export const nodeValues: usize = memory.data(4 * <i32>NODE_BYTES, 16);
const atomTerms: usize = memory.data(48 * <i32>MAX_ATOMS, 16);

/** Set by `lookUp`. */
export let slope: v128 = all(0);

// Loaded, as in vector.ts: 1 and the reach; the bits that tell a cell, the offset of the negative side, and the sign bit.
const NUMBERS: usize = memory.data<f32>([1, TABLE_REACH]);
const MASKS: usize = memory.data<i32>([-1 << 19, <i32>NEGATIVE, 1 << 31]);

@inline export function magnitude(x: v128): v128 { return add(v128.andnot(x, v128.load32_splat(MASKS + 8)), v128.load32_splat(NUMBERS)); }
@inline export function cellBits(y: v128): v128 { return v128.and(atMost(y, v128.load32_splat(NUMBERS + 4)), v128.load32_splat(MASKS)); }

/** The cell's offset in bytes, from its bits, the sign of x and the participant's table. */
@inline export function cellOffset(bits: v128, x: v128, table: v128): v128 {
  const side = v128.and(i32x4.shr_s(x, 31), v128.load32_splat(MASKS + 4));
  return i32x4.add(i32x4.add(i32x4.shr_u(i32x4.sub(bits, v128.load32_splat(NUMBERS)), 15), side), table);
}

@inline export function lookUp(x: v128, table: v128): v128 {
  const y = magnitude(x);
  const bits = cellBits(y);
  const t = sub(y, bits);
  const offset = cellOffset(bits, x, table);
  const a = v128.load(cells + <usize>i32x4.extract_lane(offset, 0));
  const b = v128.load(cells + <usize>i32x4.extract_lane(offset, 1));
  const c = v128.load(cells + <usize>i32x4.extract_lane(offset, 2));
  const d = v128.load(cells + <usize>i32x4.extract_lane(offset, 3));
  const lowAB = v128.shuffle<f32>(a, b, 0, 4, 1, 5), lowCD = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highAB = v128.shuffle<f32>(a, b, 2, 6, 3, 7), highCD = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  const cubic = mul(v128.shuffle<f64>(highAB, highCD, 1, 3), t);
  const quadratic = add(cubic, v128.shuffle<f64>(highAB, highCD, 0, 2));
  const linear = mulAdd(quadratic, t, v128.shuffle<f64>(lowAB, lowCD, 1, 3));
  slope = v128.xor(mulAdd(add(cubic, quadratic), t, linear), v128.and(x, v128.load32_splat(MASKS + 8)));
  return mulAdd(linear, t, v128.shuffle<f64>(lowAB, lowCD, 0, 2));
}

/** The width of the cell that starts at a node. */
@inline export function cellWidth(node: usize): f32 { return <f32>(1 << <i32>(node >> 4)) / 16; }

/** Survival rises as x falls, so on that side a slope that ran on for ever would pass 1. */
@inline export function endsLevel(part: usize): bool { return part == 1; }

/**
 * Values and slopes of one table at four nodes from `node` on, where the residual is x + shift.
 * Slopes are limited so that no cubic can rise above the true ceiling, however sharp a shape is for its cell.
 */
export function evaluateNodes(atoms: usize, shift: f32, negative: bool, node: usize, died: bool): void {
  const width = all(cellWidth(node));
  const distance = sub(mul(add(all(<f32>(node & 15)), f32x4(16, 17, 18, 19)), width), all(1));
  const e = add(negative ? f32x4.neg(distance) : distance, all(shift));
  const death = all(died ? 1 : 0);
  let top = all(-1e30), ceiling = all(-1e30);
  for (let k: usize = 0; k < atoms; k++) {
    const shape = v128.load32_splat(ATOMS + 12 * k), logShape = v128.load32_splat(ATOMS + 12 * k, 8);
    const t = mul(shape, e);
    // Past e¹⁰ the hazard grows in a straight line: the likelihood is nil there, and its slope still leads back.
    const capped = atMost(t, all(10)), growth = expOfBounded(capped);
    const hazard = mulAdd(growth, sub(t, capped), growth);
    const term = mulAdd(death, add(t, logShape), sub(v128.load32_splat(ATOMS + 12 * k, 4), hazard));
    v128.store(atomTerms + 32 * k, term);
    v128.store(atomTerms + 32 * k, mul(shape, sub(death, growth)), 16);
    top = atLeast(term, top);
    ceiling = atLeast(logShape, ceiling);
  }
  let mass = all(0), tilt = all(0);
  for (let k: usize = 0; k < atoms; k++) {
    const share = exp(sub(v128.load(atomTerms + 32 * k), top));
    mass = add(mass, share);
    tilt = mulAdd(share, v128.load(atomTerms + 32 * k, 16), tilt);
  }
  const value = add(top, log(mass));
  const limit = div(mul(f32x4.abs(sub(mul(death, ceiling), value)), all(3)), width);
  const at = nodeValues + (died ? 2 * NODE_BYTES : 0) + 4 * (node + (negative ? SIDE_NODES : 0));
  v128.store(at, value);
  v128.store(at + NODE_BYTES, atLeast(atMost(div(tilt, mass), limit), f32x4.neg(limit)));
}

/** Fills both tables for the mixture at ATOMS. */
export function tabulate(atoms: usize, shift: f32): void {
  for (let part: usize = 0; part < 4; part++) {
    const died = part >= 2, negative = (part & 1) == 1;
    for (let node: usize = 0; node < SIDE_NODES; node += 4) evaluateNodes(atoms, shift, negative, node, died);
    const values = nodeValues + (died ? 2 * NODE_BYTES : 0) + (negative ? 4 * SIDE_NODES : 0);
    const sign: f32 = negative ? -1 : 1;
    for (let node: usize = 0; node < CELLS; node++) {
      const at = values + 4 * node, perWidth = <f32>1 / cellWidth(node);
      const start = load<f32>(at), chord = (load<f32>(at, 4) - start) * perWidth;
      const first = sign * load<f32>(at + NODE_BYTES), last = sign * load<f32>(at + NODE_BYTES, 4);
      const curved = f32x4(start, first, (3 * chord - 2 * first - last) * perWidth, (first + last - 2 * chord) * perWidth * perWidth);
      // The last cell runs on for ever, in a straight line, which rounding must not tilt upwards.
      v128.store(cells + part * NEGATIVE + 16 * node, node == CELLS - 1 ? f32x4(start, endsLevel(part) ? <f32>0 : min(chord, <f32>0), 0, 0) : curved);
    }
  }
}
