import { shapeMixture, terminalTerm } from '../../likelihood/mixture.js';
import { Curves } from '../curves/curves.js';
import { checkTimes, withPlottedTimes } from '../curves/times.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';
import { requireDeathModel } from '../requirements.js';

/** When to give the hazard. */
export interface DeathHazardOptions extends LevelOption {
  /** Times since entry, above 0. A few round times within follow-up unless set. */
  times?: readonly number[];
}

export interface DeathHazardAnswer {
  fit: Fitted;
  curves: Curves<'hazard'>;
  /** The times that were asked for. */
  times: number[];
}

export function deathHazard(fit: Fitted, options: DeathHazardOptions = {}): DeathHazardAnswer {
  const level = checkedLevel('deathHazard', options, ['times', 'level']);
  requireDeathModel(fit, 'deathHazard');
  const { design } = fit;
  const times = checkTimes(fit, options.times);
  const draws = fit.thinned(1000);
  const plotted = withPlottedTimes(
    options.times === undefined ? [...times, fit.longestFollowUp] : times,
    fit.earliestEntry,
  );
  const curves = new Curves<'hazard'>(plotted, draws.length, level);
  draws.forEach((draw, s) => {
    const mixture = shapeMixture(design, draw);
    // The hazard is minus the slope of log survival. At time 0 it is 0 or infinite, and has no row.
    const hazard = (time: number): number =>
      -terminalTerm(mixture, Math.log(time) - draw.terminalIntercept[0], false).slope / time;
    curves.record('hazard', s, (t) => (plotted[t] === 0 ? NaN : hazard(plotted[t])));
  });
  return { fit, curves, times };
}
