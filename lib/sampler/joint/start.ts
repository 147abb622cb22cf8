import type { Random } from '../../math/random.js';
import { countParameters, isSmooth } from '../../model/baseline.js';
import type { Design } from '../../model/design.js';
import { totalsOf } from '../../model/totals.js';
import { splitCoordinate } from './frailty.js';
import { logRatePlaces, type Places } from './layout.js';
import { SPREAD, type Anchors } from './standard-scale.js';

/** A rough posterior SD of each coordinate, from the numbers of events and deaths. */
export function roughScales(design: Design, at: Places): Float64Array {
  const { events, deaths } = totalsOf(design.subjects);
  const byEvents = 2 / Math.sqrt(4 + Math.min(events, design.subjects.length));
  const byDeaths = 1 / Math.sqrt(4 + deaths);
  const scales = new Float64Array(at.dimension).fill(0.7);
  const fill = (from: number, count: number, scale: number): void => {
    if (from >= 0) scales.fill(scale, from, from + count);
  };
  fill(at.recurrent, design.recurrent.columns.length, byEvents);
  if (isSmooth(design.baseline)) for (const index of logRatePlaces(design, at)) fill(index, 1, byEvents);
  else fill(at.baseline, Math.max(2, countParameters(design.baseline)), byEvents);
  fill(at.zero, design.zero.columns.length, 2 * byEvents);
  fill(at.terminal, design.terminal.columns.length, byDeaths);
  for (const index of [at.location, at.logScale]) fill(index, 1, byDeaths);
  for (const index of [at.unsusceptible, at.frailtySpread]) fill(index, 1, byEvents);
  for (const index of [at.dispersion, at.zeroLevel, at.clusterScale, at.deathScale]) fill(index, 1, 0.3);
  return scales;
}

/** Random starting values, spread far wider than a posterior usually is, about a crude fit with no effects. */
export function disperse(
  design: Design,
  at: Places,
  anchors: Anchors | undefined,
  random: Random,
  position: Float64Array,
): void {
  const { events, followUp } = totalsOf(design.subjects);
  const { baseline, frailty } = design.priors;
  const draw = (from: number, count: number, mean: number, sd: number): void => {
    for (let k = 0; k < count && from >= 0; k++) position[from + k] = mean + sd * random.normal();
  };
  draw(0, at.dimension, 0, 0.3);
  const logRate = events > 0 ? Math.log(events / followUp) : baseline.kind === 'logNormal' ? baseline.mean : Infinity;
  const ceiling = baseline.kind === 'uniform' ? Math.log(baseline.upper) - 2 : Infinity;
  for (const index of logRatePlaces(design, at)) draw(index, 1, Math.min(logRate, ceiling), 0.5);
  draw(at.baselineSd, 1, 2, 2);
  draw(at.dispersion, 1, 5, 2);
  draw(at.zeroLevel, 1, -0.5, 1);
  if (frailty.kind === 'hierarchical' && at.zeroLevel >= 0)
    position[at.zeroLevel] = splitCoordinate(position[at.zeroLevel]);
  draw(at.xi1, 1, 0, 1);
  draw(at.xi2, 1, 0, 1);
  draw(at.clusterScale, 1, 0, 1.5);
  draw(at.clusters, design.clusters, 0, 1);
  draw(at.deathScale, 1, 0, 1.5);
  draw(at.deaths, design.clusters, 0, 1);
  if (frailty.kind === 'hierarchical') draw(at.frailties, design.clusters, 0, 1);
  // This mean puts τ near 0.7.
  else draw(at.frailties, design.clusters, -2 * frailty.scale - Math.log(-Math.expm1(-2 * frailty.scale)), 0.7);
  if (!anchors) return;
  draw(at.location, 1, anchors.upperLogTime, 0.3);
  draw(at.logScale, 1, Math.log(SPREAD / (anchors.upperLogTime - anchors.lowerLogTime)), 0.3);
}
