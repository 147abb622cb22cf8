// Four single-precision numbers at a time. WebAssembly has no vector exp or log, so they are polynomials here.

@inline export function all(x: f32): v128 { return f32x4.splat(x); }
@inline export function add(a: v128, b: v128): v128 { return f32x4.add(a, b); }
@inline export function sub(a: v128, b: v128): v128 { return f32x4.sub(a, b); }
@inline export function mul(a: v128, b: v128): v128 { return f32x4.mul(a, b); }
@inline export function div(a: v128, b: v128): v128 { return f32x4.div(a, b); }
/** a·b + c. */
@inline export function mulAdd(a: v128, b: v128, c: v128): v128 { return add(mul(a, b), c); }
/** Both give `bound` when x is NaN. */
@inline export function atMost(x: v128, bound: v128): v128 { return f32x4.pmin(bound, x); }
@inline export function atLeast(x: v128, bound: v128): v128 { return f32x4.pmax(bound, x); }
@inline export function addTo(address: usize, x: v128): void { v128.store(address, add(v128.load(address), x)); }

@inline export function total(x: v128): f64 {
  return <f64>f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3);
}

@inline export function largest(x: v128): f32 {
  const pairs = atLeast(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.extract_lane(atLeast(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

// A load is cheaper than the three instructions that V8 spends on a literal vector.
const EXP: usize = memory.data<f32>([-60, 1.44269504, 12582912, 1, 0.69314698, 0.24022242, 0.05550734, 0.00967151, 0.00132647]);
@inline function expConstant(index: usize): v128 { return v128.load32_splat(EXP + 4 * index); }

/** eˣ for x up to 80, to a relative 3·10⁻⁷. Below −60 it stays at e⁻⁶⁰, clear of slow subnormal numbers. */
@inline export function expOfBounded(x: v128): v128 {
  const power = mul(atLeast(x, expConstant(0)), expConstant(1));
  // Adding 1.5·2²³ rounds to a whole number, and leaves that number in the low bits. A polynomial gives 2^r for the rest.
  const magic = expConstant(2), rounded = add(power, magic);
  const r = sub(power, sub(rounded, magic)), square = mul(r, r);
  const high = mulAdd(mulAdd(r, expConstant(8), expConstant(7)), square, mulAdd(r, expConstant(6), expConstant(5)));
  return i32x4.add(mulAdd(high, square, mulAdd(r, expConstant(4), expConstant(3))), i32x4.shl(rounded, 23));
}

@inline export function exp(x: v128): v128 { return expOfBounded(atMost(x, all(80))); }

/** log x for positive normal x: the exponent, and 2·atanh((m − 1)/(m + 1)) of the mantissa m. */
@inline export function log(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, all(0.70710678)), 23);
  const m = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = div(sub(m, all(1)), add(m, all(1)));
  const t = mul(s, s);
  const series = mulAdd(t, mulAdd(t, mulAdd(t, all(0.2987), all(0.39977)), all(0.6666678)), all(2));
  return mulAdd(f32x4.convert_i32x4_s(exponent), all(0.69314718), mul(s, series));
}

/** log x within 0.06, and 0 at 1, from the bits alone. */
@inline export function roughLog(x: v128): v128 {
  return mul(f32x4.convert_i32x4_s(i32x4.sub(x, all(1))), all(0.69314718 / 8388608));
}
