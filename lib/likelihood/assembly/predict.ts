// First pass: the linear predictors.
import { CLUSTER_RATE, CLUSTER_RESIDUAL, COLUMNS, EVENTS, LOG_TIME, TERMS } from './data';
import { clusterValue, coefficients, groupBytes, recurrentEnd, terminalEnd, zeroEnd } from './data';
import { add, all, atLeast, exp, mul, mulAdd, sub } from './vector';
import * as w from './work';

@inline function combine(group: usize, from: usize, to: usize, start: v128): v128 {
  let coefficient = coefficients + ((from - COLUMNS) >> 2);
  for (let column = group + from; column < group + to; column += 16, coefficient += 4) {
    start = mulAdd(v128.load(column), v128.load32_splat(coefficient), start);
  }
  return start;
}

export function predict(cluster: usize, group: usize, work: usize, end: usize): void {
  const rate = all(<f32>clusterValue(cluster, CLUSTER_RATE)), residual = all(<f32>clusterValue(cluster, CLUSTER_RESIDUAL));
  const scale = all(w.scalar(w.SCALE)), zeroIntercept = all(w.scalar(w.ZERO_INTERCEPT));
  for (; work < end; work += w.WORK_BYTES, group += groupBytes) {
    const logRate = combine(group, COLUMNS, recurrentEnd, rate), relativeRate = exp(logRate);
    let exposure = combine(group, zeroEnd, groupBytes, all(0));
    if (zeroEnd == groupBytes) {
      let powerSlope = all(0);
      for (let term = load<usize>(group, TERMS); term < load<usize>(group, TERMS + 4); term += 32) {
        const logTime = v128.load(term, 16);
        const part = mul(mul(v128.load(term), all(w.scalar(w.POWER_SCALE))), exp(mul(logTime, all(w.scalar(w.POWER)))));
        exposure = add(exposure, part);
        powerSlope = mulAdd(part, logTime, powerSlope);
      }
      v128.store(work, powerSlope, w.POWER_SLOPE);
    }
    v128.store(work, logRate, w.LOG_RATE);
    v128.store(work, relativeRate, w.RELATIVE_RATE);
    v128.store(work, atLeast(mul(exposure, relativeRate), all(1e-18)), w.MEAN);
    const logTime = sub(v128.load(group, LOG_TIME), combine(group, recurrentEnd, terminalEnd, all(0)));
    v128.store(work, mulAdd(logTime, scale, residual), w.CENTRAL_RESIDUAL);
    const logOdds = combine(group, terminalEnd, zeroEnd, zeroIntercept);
    v128.store(work, exp(logOdds), w.ODDS);
    v128.store(work, v128.bitselect(logOdds, all(-1e30), f32x4.eq(v128.load(group, EVENTS), all(0))), w.LOG_ODDS);
  }
}
