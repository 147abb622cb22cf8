// What another cluster effect would do to the likelihood, given the drawn frailties and susceptibility.
// Events pin μ + w, and a death pins ξ₂μ + ξ₁w. So when μ changes, w gives way as far as a normal approximation of
// that participant's likelihood says it would. That is a shear of the latent variables, with a Jacobian of 1.
import { CLUSTER_DOUBLES, CLUSTER_LOG_LIKELIHOOD, CLUSTER_RATE, CLUSTER_RESIDUAL, CLUSTER_SD, END_GROUP } from './data';
import { EVENTS, EXPECTED, FRAILTY, LATENT_BYTES, LOG_B, PRESENT, RATE_GIVE, RESIDUAL, RESIDUAL_GIVE, TABLE } from './data';
import { clusters, clustersEnd, clusterValue, groupBytes, groups, latents, setClusterValue } from './data';
import { hasLateEntry, shiftEntries } from './entry';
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
    const ofEntries = hasLateEntry ? shiftEntries(cluster, group, end, f32x4.extract_lane(residualChange, 0), commit) : 0;
    let sum = all(0);
    for (; group < end; group += stride, latent += LATENT_BYTES) {
      const events = v128.load(group, EVENTS), expected = v128.load(latent, EXPECTED), table = v128.load(group, TABLE);
      let x = add(v128.load(latent, RESIDUAL), residualChange), recurrent = mul(expected, relief);
      if (v128.any_true(v128.or(events, table))) {
        const fall = mulAdd(v128.load(latent, RATE_GIVE), change, mul(v128.load(latent, RESIDUAL_GIVE), residualChange));
        const z = v128.load(latent, FRAILTY), fallInW = mul(fall, tau);
        const rise = sub(change, fallInW), frailty = mul(fall, mulAdd(fall, all(-0.5), z));
        x = mulAdd(fallInW, all(loading), x);
        recurrent = mulAdd(events, rise, mulAdd(expected, sub(all(1), exp(rise)), frailty));
        if (commit) v128.store(latent, sub(z, fall), FRAILTY);
      }
      const terminal = sub(lookUp(x, table), v128.load(latent, LOG_B));
      sum = mulAdd(add(recurrent, terminal), v128.load(group, PRESENT), sum);
      if (commit) v128.store(latent, x, RESIDUAL);
    }
    setClusterValue(cluster, CLUSTER_LOG_LIKELIHOOD, total(sum) + ofEntries);
  }
}
