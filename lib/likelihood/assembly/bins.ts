// Given the frailties, the log likelihood of the deaths is linear in the table's values and slopes. Once the weights of
// that sum are known, another shape mixture can be judged without a pass over the participants.
import { END_GROUP, CLUSTER_DOUBLES, LATENT_BYTES, PRESENT, RESIDUAL, TABLE } from './data';
import { clustersEnd, clusterValue, groupBytes, groups, latents } from './data';
import { cellBits, cellOffset, CELLS, cellWidth, DEATHS, endsLevel, evaluateNodes, magnitude, NODE_BYTES, nodeValues, SIDE_NODES } from './table';
import { addTo, mul, mulAdd, sub, total } from './vector';

/** For each cell, the sums of 1, t, t² and t³ over its residuals. */
const moments: usize = memory.data(2 * <i32>DEATHS, 16);
/** Laid out as `nodeValues`. */
const weights: usize = memory.data(4 * <i32>NODE_BYTES, 16);
const lanes: usize = memory.data(32, 16);

@inline function increase(address: usize, x: f32): void { store<f32>(address, load<f32>(address) + x); }

export function binResiduals(): void {
  memory.fill(moments, 0, 2 * DEATHS);
  memory.fill(weights, 0, 4 * NODE_BYTES);
  const count = <usize>clusterValue(clustersEnd - 8 * CLUSTER_DOUBLES, END_GROUP);
  for (let g: usize = 0; g < count; g++) {
    const group = groups + g * groupBytes, x = v128.load(latents + g * LATENT_BYTES, RESIDUAL);
    const y = magnitude(x), bits = cellBits(y);
    v128.store(lanes, sub(y, bits));
    v128.store(lanes, cellOffset(bits, x, v128.load(group, TABLE)), 16);
    for (let lane: usize = 0; lane < 16; lane += 4) {
      const present = load<f32>(group + lane, PRESENT), t = load<f32>(lanes + lane) * present;
      addTo(moments + load<u32>(lanes + lane, 16), f32x4(present, t, t * t, t * t * t));
    }
  }
  for (let part: usize = 0; part < 4; part++) {
    const sign: f32 = part & 1 ? -1 : 1;
    for (let node: usize = 0; node < CELLS; node++) {
      const cell = moments + 16 * (part * CELLS + node), m0 = load<f32>(cell);
      if (m0 == 0) continue;
      const h = cellWidth(node), straight = node == CELLS - 1;
      const m1 = load<f32>(cell, 4) / h, m2 = load<f32>(cell, 8) / (h * h), m3 = load<f32>(cell, 12) / (h * h * h);
      const at = weights + (part & 2) * NODE_BYTES + 4 * (node + (part & 1) * SIDE_NODES);
      const onEnd = straight ? (endsLevel(part) ? <f32>0 : m1) : 3 * m2 - 2 * m3;
      increase(at, m0 - onEnd);
      increase(at + 4, onEnd);
      if (straight) continue;
      increase(at + NODE_BYTES, sign * h * (m1 - 2 * m2 + m3));
      increase(at + NODE_BYTES + 4, sign * h * (m3 - m2));
    }
  }
}

/** Σ log B over the binned residuals, under the mixture at ATOMS. */
export function binnedLogLikelihood(atoms: usize, shift: f32): f64 {
  let sum: f64 = 0;
  for (let part: usize = 0; part < 4; part++) {
    for (let node: usize = 0; node < SIDE_NODES; node += 4) {
      const at = (part & 2) * NODE_BYTES + 4 * (node + (part & 1) * SIDE_NODES);
      const onValue = v128.load(weights + at), onSlope = v128.load(weights + at + NODE_BYTES);
      if (!v128.any_true(v128.or(onValue, onSlope))) continue;
      evaluateNodes(atoms, shift, (part & 1) == 1, node, part >= 2);
      sum += total(mulAdd(onValue, v128.load(nodeValues + at), mul(onSlope, v128.load(nodeValues + at + NODE_BYTES))));
    }
  }
  return sum;
}
