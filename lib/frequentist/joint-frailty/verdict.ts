import { formatNumber, listSome, plural } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { CLOSE_ENOUGH } from '../../math/maximise.js';
import type { Design } from '../../model/design.js';
import { totalsOf } from '../../model/totals.js';
import { levelsWithout } from '../../model/weaknesses.js';
import { hasEvent } from '../../trial/history.js';
import { MAX_LOADING } from './likelihood.js';
import type { JointFrailtyMaximum } from './maximum.js';

/** A slope per SD of its column with a standard error above this is running off to infinity. */
const UNBOUNDED = 20;

/** With fewer outcomes or clusters than this, Wald intervals are not to be trusted. */
const FEW = 10;

function unboundedSlopes(design: Design, { covariance, layout }: JointFrailtyMaximum): string[] {
  const among = (prefix: string, { columns }: Design['recurrent'], first: number): string[] =>
    columns
      .filter((_, c) => covariance.get(first + c, first + c) > UNBOUNDED ** 2)
      .map(({ name }) => `${prefix}[${name}]`);
  return [
    ...among('recurrent', design.recurrent, layout.recurrent.slopes),
    ...among('hazard', design.terminal, layout.death.slopes),
  ];
}

/** Why the fit has not converged, and what to try; undefined if it has. */
export function failure(design: Design, fit: JointFrailtyMaximum): string | undefined {
  const { subjects, recurrent, terminal } = design;
  const simplify = `Use fewer covariates, ${design.clusters > 1 ? '.withoutClusters(), ' : ''}the other .frailty(), or model(trial), whose priors keep estimates finite.`;
  const emptyLevels = [
    ...levelsWithout(hasEvent, [recurrent], subjects).map((level) => `no events with ${level}`),
    ...levelsWithout(({ died }) => died, [terminal], subjects).map((level) => `no deaths with ${level}`),
  ];
  const unbounded = unboundedSlopes(design, fit);
  if (unbounded.length > 0 && emptyLevels.length > 0) {
    return `there are ${listSome(emptyLevels)}, so there is no finite estimate of ${listSome(unbounded)}. Merge the level with another, or leave the covariate out.`;
  }
  if (fit.x.subarray(fit.layout.participant.onRate).some((loading) => Math.abs(loading) > 0.95 * MAX_LOADING)) {
    return `the likelihood keeps rising as a frailty's effect grows without bound. ${simplify}`;
  }
  if (!fit.concave)
    return `the likelihood is flat or curves upward where the search ended, so there are no standard errors. ${simplify}`;
  if (!(fit.distance < CLOSE_ENOUGH))
    return `the search ended ${formatNumber(fit.distance, 2)} standard errors short of a maximum. ${simplify}`;
  if (unbounded.length > 0) return `the data do not determine ${listSome(unbounded)}. ${simplify}`;
}

/** What makes Wald intervals doubtful even at a maximum. */
export function smallSampleWarnings(design: Design): Warning[] {
  const { events, deaths } = totalsOf(design.subjects);
  const counts = { event: events, death: deaths, ...(design.clusters > 1 && { cluster: design.clusters }) };
  const few = Object.entries(counts).flatMap(([noun, count]) => (count < FEW ? plural(count, noun) : []));
  if (few.length === 0) return [];
  return [
    warning(
      'smallSample',
      `Only ${few.join(' and ')}: Wald intervals need more, and may be too narrow. model(trial) does not rest on large samples.`,
    ),
  ];
}
