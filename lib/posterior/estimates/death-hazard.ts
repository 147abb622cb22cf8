import { axis } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { Result } from '../../display/result.js';
import { shapeMixture, terminalTerm } from '../../likelihood/mixture.js';
import { InputError } from '../../base/input-error.js';
import { timeAxisTitle } from '../../trial/explore/groups.js';
import { oneUnit, timeInWords } from '../../trial/units.js';
import { curveColumns, Curves, type TimeRow } from '../curves/curves.js';
import { intervalName, inWords } from '../estimate.js';
import { drawsUsed, type Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';
import { checkTimes, extrapolationWarnings, withPlottedTimes } from '../curves/times.js';

/** When to give the hazard. */
export interface DeathHazardOptions extends LevelOption {
  /** Times since entry, above 0. A few round times within follow-up unless set. */
  times?: readonly number[];
}

export function requireDeathModel(fit: Fitted, method: string): void {
  if (fit.design.structure.terminal) return;
  throw new InputError(`${method}() does not apply: this model has no death model. Fit it with .terminal().`);
}

export function deathHazard(fit: Fitted, options: DeathHazardOptions = {}): Result<TimeRow<'hazard'>> {
  const level = checkedLevel('deathHazard', options, ['times', 'level']);
  requireDeathModel(fit, 'deathHazard');
  const { design, unit } = fit;
  const times = checkTimes(fit, options.times);
  const draws = fit.thinned(1000);
  const plotted = withPlottedTimes(options.times === undefined ? [...times, fit.longestFollowUp] : times);
  const curves = new Curves<'hazard'>(plotted, draws.length, level);
  draws.forEach((draw, s) => {
    const mixture = shapeMixture(design, draw);
    // The hazard is minus the slope of log survival. At time 0 it is 0 or infinite, and has no row.
    const hazard = (time: number): number =>
      -terminalTerm(mixture, Math.log(time) - draw.terminalIntercept[0], false).slope / time;
    curves.record('hazard', s, (t) => (t === 0 ? NaN : hazard(plotted[t])));
  });

  const last = times[times.length - 1];
  const latent =
    design.structure.latentClasses > 0 ? 'at the mean of the classes' : 'in an average cluster, with frailty 1';
  const meaning =
    `The hazard of death for a ${design.structure.survivalBySusceptibility ? 'susceptible ' : ''}person with average covariates, ${latent}. ` +
    `At ${timeInWords(last, unit)} it is ${inWords(curves.at('hazard', last), level)} per ${oneUnit(unit)}.`;
  return new Result<TimeRow<'hazard'>>({
    title: 'Hazard of death',
    rows: curves.rows(times),
    columns: curveColumns(level),
    notes: [meaning, drawsUsed(fit, draws.length)],
    warnings: [...fit.doubts, ...extrapolationWarnings(fit, times)],
    plot: () => {
      const layout = {
        title: { text: 'Hazard of death' },
        xaxis: axis(timeAxisTitle(unit), { range: [0, plotted.at(-1)] }),
        yaxis: axis(`Deaths per person per ${oneUnit(unit)}`, { rangemode: 'tozero' }),
      };
      return new Figure(curves.band('hazard'), layout, {
        caption: `Posterior median and pointwise ${intervalName(level)}. ${meaning}`,
      });
    },
  });
}
