// People simulated straight from the model's definition. It shares no code with what it is used to check.
import assert from 'node:assert/strict';

function linear(block, slopes, covariates) {
  return block.columns.reduce((total, { factors, centre, scale }, k) => {
    const raw = factors.reduce((product, { of }) => product * covariates[of.name], 1);
    return total + (slopes[k] * (raw - centre)) / scale;
  }, 0);
}

function cumulative({ baseline }, { baseline: values }, time) {
  if (baseline.kind === 'powerLaw') return values[0] * time ** values[1];
  const edges = [0, ...baseline.cuts, Infinity];
  return values.reduce((total, rate, g) => total + rate * Math.max(0, Math.min(time, edges[g + 1]) - edges[g]), 0);
}

/** One person's time of death, and `events(from, to)`, which draws their number of events in a stretch of time. */
export function simulatePerson(design, draw, covariates, { effect = 0, onDeath = 0, frailtySd = 0 }, random) {
  const { zeros, shapes, terminal, latentClasses } = design.structure;
  const chosen = latentClasses > 0 ? random.categorical(draw.classWeights) : 0;
  const frailty = latentClasses > 0 ? draw.classRate[chosen] : frailtySd * random.normal();
  const shift = latentClasses > 0 ? draw.classTime[chosen] : draw.xi1[0] * frailty;
  const odds = Math.exp(draw.zeroIntercept[0] + linear(design.zero, draw.zero, covariates));
  const unsusceptible =
    random.uniform() < { logistic: odds / (1 + odds), fixed: zeros.probability, none: 0 }[zeros.kind];

  let death = Infinity;
  if (terminal) {
    const shape =
      shapes.kind === 'gamma' ? random.gamma(...draw.shapes) : draw.shapes[random.categorical(draw.shapeWeights)];
    const delta = unsusceptible ? (draw.unsusceptible[0] ?? 0) : 0;
    const location =
      draw.terminalIntercept[0] + linear(design.terminal, draw.terminal, covariates) + (draw.xi2[0] ?? 0) * effect;
    death = Math.exp(location + onDeath + shift + delta) * random.exponential() ** (1 / shape);
  }
  const rate = unsusceptible ? 0 : Math.exp(linear(design.recurrent, draw.recurrent, covariates) + effect + frailty);
  const events = (from, to) => {
    let left = rate * (cumulative(design, draw, Math.min(to, death)) - cumulative(design, draw, Math.min(from, death)));
    let count = 0;
    while ((left -= random.exponential()) > 0) count++;
    return count;
  };
  return { death, events };
}

export const fittedCluster = (draw, j) => ({
  effect: draw.clusterEffect[j],
  onDeath: draw.clusterDeath[j],
  frailtySd: draw.frailtySd[j],
});

/** That an estimate is within four standard errors of the mean of simulated values; `error` is the estimate's own. */
export function assertNearMean(what, found, values, error = 0) {
  const mean = values.reduce((a, b) => a + b) / values.length;
  const variance = values.reduce((total, value) => total + (value - mean) ** 2, 0) / (values.length - 1);
  const margin = 4 * Math.sqrt(variance / values.length + error ** 2);
  assert.ok(Math.abs(found - mean) <= margin, `${what}: ${found}, and simulation gives ${mean} ± ${margin}`);
}

/** The Monte Carlo error of a row's mean over independent draws, with the SD read from its 95% interval. */
export const errorOf = ({ lower, upper }, draws) => (upper - lower) / 3.92 / Math.sqrt(draws);

export const rowOf = ({ rows }, quantity, time) => rows.find((row) => row.quantity === quantity && row.time === time);
