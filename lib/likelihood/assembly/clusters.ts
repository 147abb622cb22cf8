// What another cluster effect would do to the likelihood, given the drawn frailties and susceptibility.
// A participant with many events pins μ + w, so when μ changes by Δ, w gives way by ρΔ, with ρ = nτ²/(1 + nτ²).
// That is a shear of the latent variables, with a Jacobian of 1.
import { CLUSTER_DOUBLES, CLUSTER_LOG_LIKELIHOOD, CLUSTER_RATE, CLUSTER_RESIDUAL, CLUSTER_SD, END_GROUP } from './data';
import { EVENTS, EXPECTED, FRAILTY, GIVE, LATENT_BYTES, LOG_B, PRESENT, RESIDUAL, TABLE } from './data';
import { clusters, clustersEnd, clusterValue, groupBytes, groups, latents, setClusterValue } from './data';
import { lookUp } from './table';
import { add, all, exp, mul, mulAdd, sub, total } from './vector';

/**
 * CLUSTER_RATE and CLUSTER_RESIDUAL hold each cluster's change, and CLUSTER_LOG_LIKELIHOOD gets its effect.
 * `loading` is the residual's fall per unit of w. With `commit`, the frailties and residuals move, for good.
 */
export function shiftClusters(loading: f32, commit: bool): void {
  let group = groups, latent = latents;
  const stride = groupBytes;
  for (let cluster = clusters; cluster < clustersEnd; cluster += 8 * CLUSTER_DOUBLES) {
    const change = all(<f32>clusterValue(cluster, CLUSTER_RATE)), tau = all(<f32>clusterValue(cluster, CLUSTER_SD));
    const residualChange = all(<f32>clusterValue(cluster, CLUSTER_RESIDUAL)), relief = sub(all(1), exp(change));
    const end = groups + <usize>clusterValue(cluster, END_GROUP) * stride;
    let sum = all(0);
    for (; group < end; group += stride, latent += LATENT_BYTES) {
      const events = v128.load(group, EVENTS), expected = v128.load(latent, EXPECTED);
      let x = add(v128.load(latent, RESIDUAL), residualChange), recurrent = mul(expected, relief);
      if (v128.any_true(events)) {
        const z = v128.load(latent, FRAILTY), fall = mul(v128.load(latent, GIVE), change), fallInW = mul(fall, tau);
        const rise = sub(change, fallInW), frailty = mul(fall, mulAdd(fall, all(-0.5), z));
        x = mulAdd(fallInW, all(loading), x);
        recurrent = mulAdd(events, rise, mulAdd(expected, sub(all(1), exp(rise)), frailty));
        if (commit) v128.store(latent, sub(z, fall), FRAILTY);
      }
      const terminal = sub(lookUp(x, v128.load(group, TABLE)), v128.load(latent, LOG_B));
      sum = mulAdd(add(recurrent, terminal), v128.load(group, PRESENT), sum);
      if (commit) v128.store(latent, x, RESIDUAL);
    }
    setClusterValue(cluster, CLUSTER_LOG_LIKELIHOOD, total(sum));
  }
}
