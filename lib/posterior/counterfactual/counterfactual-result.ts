import { formatNumber, formatPercent, plural } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import type { Figure } from '../../display/figure.js';
import { Result } from '../../display/result.js';
import type { Block } from '../../display/show.js';
import { clusterDoubts, FEWEST_CLUSTERS } from '../../model/cluster-doubts.js';
import { oneUnit, timeInWords } from '../../trial/units.js';
import { curveColumns, extrapolationWarnings, skewWarnings } from '../curves/curves-result.js';
import type { TimeRow } from '../curves/curves.js';
import { drawsUsed, inWords } from '../estimate-result.js';
import { shareBelow } from '../estimate.js';
import { requireDeathModel } from '../requirements.js';
import { ratesFigure, survivalFigure } from './counterfactual-figure.js';
import type { CounterfactualAnswer, CounterfactualQuantity } from './counterfactual.js';
import { drawsAt, shareWithin, type Bounds } from './draws.js';

/** A difference in survival is worth a warning once it has at least this probability. */
const LIKELY = 0.8;

/** A probability from draws, which never claims certainty. */
const chance = (share: number): string =>
  share > 0.99 ? 'over 99%' : share < 0.01 ? 'under 1%' : formatPercent(share);

function whom({ fit, contrast: { members }, population }: CounterfactualAnswer): string {
  const isSubgroup = members.length < fit.design.subjects.length;
  const people = plural(members.length, 'participant');
  if (!population) return isSubgroup ? `a subgroup of ${people}` : `all ${people}`;
  const within = population.clusters > 0 ? ` in ${plural(population.clusters, 'cluster')}` : '';
  return `the population from which ${isSubgroup ? 'a subgroup of' : 'these'} ${people}${within} came`;
}

/** Where the clusters are too few for the comparison, or for the step to the population; or the model ignores them. */
function clusterWarnings({ fit, contrast, population }: CounterfactualAnswer): Warning[] {
  const ofContrast = clusterDoubts(fit.participants, fit.design.structure, [contrast.column]);
  const clusters = population?.clusters ?? 0;
  if (clusters === 0 || clusters >= FEWEST_CLUSTERS.inAll) return ofContrast;
  const text =
    `There ${clusters > 1 ? 'are' : 'is'} only ${plural(clusters, 'cluster')}: too few to stand for a population of clusters, so these intervals may be too narrow. ` +
    "Report the result for these participants, with `over: 'participants'`.";
  return [...ofContrast, warning('fewClusters', text)];
}

/** What the comparison shows at the last time. */
function conclusions(answer: CounterfactualAnswer): string[] {
  const { fit, contrast, curves, times } = answer;
  const last = times[times.length - 1];
  const when = timeInWords(last, fit.unit);
  const said = (quantity: CounterfactualQuantity): string => inWords(curves.at(quantity, last), curves.level);
  const [control, treated] = contrast.arms.map(({ label }) => label);
  const median = (quantity: CounterfactualQuantity): string => formatNumber(curves.at(quantity, last).median);
  return [
    `Rate ratio at ${when}: ${said('ratio')}. The probability that it is below 1 is ${chance(shareBelow(curves.draws('ratio', last), 1))}.`,
    `By then a person has on average ${median('treated')} events with ${treated}, and ${median('control')} with ${control}. ` +
      `Events prevented per 1,000 people: ${said('prevented')}.`,
    fit.design.structure.terminal
      ? `Death ends events, so these counts depend on survival too. Time alive gained by then, in ${oneUnit(fit.unit)}s: ` +
        `${said('rmstDifference')}. Ratio of event rates while alive: ${said('whileAliveRatio')}.`
      : 'This model has no death model, so these are the events of people who stay alive, and survival is not estimated.',
    `Each arm is an average over ${whom(answer)}. Sentences and figures give posterior medians.`,
  ];
}

/** A warning where the difference in events may be due to a difference in survival. */
function survivalWarnings({ fit, curves, times }: CounterfactualAnswer): Warning[] {
  if (!curves.has('rmstDifference')) return [];
  for (const time of times.filter((one) => one > 0).reverse()) {
    const fewer = curves.at('difference', time).median < 0;
    const gains = curves.draws('rmstDifference', time);
    const probability = shareBelow(fewer ? gains : gains.map((gain) => -gain), 0);
    if (probability < LIKELY) continue;
    return [
      warning(
        'survivalDiffers',
        `By ${timeInWords(time, fit.unit)} the treated arm has ${fewer ? 'fewer events but also shorter' : 'more events but also longer'} ` +
          `survival (probability ${chance(probability)}). The dead have no events, so this may not be a ${fewer ? 'benefit' : 'harm'}. ` +
          `Report survival and the while-alive rate ratio, ${inWords(curves.at('whileAliveRatio', time), curves.level)}, beside it.`,
      ),
    ];
  }
  return [];
}

/** What would happen if everyone had one treatment, against the other. `plot()` shows the rates, their difference and ratio. */
export class Counterfactual extends Result<TimeRow<CounterfactualQuantity>> {
  /** @internal The notes that say what was found. */
  readonly conclusions: string[];
  readonly #answer: CounterfactualAnswer;

  /** @internal */
  constructor(answer: CounterfactualAnswer) {
    const { fit, contrast, curves, times } = answer;
    const found = conclusions(answer);
    super({
      title: `Counterfactual: ${contrast.arms[1].label} (treated) against ${contrast.arms[0].label} (control)`,
      rows: curves.rows(times),
      notes: [...found, drawsUsed(fit, curves.drawCount)],
      warnings: [
        ...fit.doubts,
        ...contrast.warnings,
        ...clusterWarnings(answer),
        ...extrapolationWarnings(fit, times),
        ...skewWarnings(curves.rows(times, ['ratio', 'control', 'treated'])),
        ...survivalWarnings(answer),
      ],
      plot: () => ratesFigure(answer, whom(answer)),
    });
    this.conclusions = found;
    this.#answer = answer;
  }

  /** The posterior draws of one quantity at one of the result's times. */
  draws(quantity: CounterfactualQuantity, time: number): Float64Array {
    return drawsAt(this.#answer, quantity, time);
  }

  /** The posterior probability that it lies in a range: `probability('ratio', 3, { below: 0.9 })`. */
  probability(quantity: CounterfactualQuantity, time: number, bounds: Bounds): number {
    return shareWithin(this.draws(quantity, time), bounds);
  }

  /** Survival, the difference in restricted mean survival time, and the ratio of while-alive rates. */
  survivalPlot(): Figure {
    requireDeathModel(this.#answer.fit, 'survivalPlot');
    return survivalFigure(this.#answer, whom(this.#answer)).setDoubts(this.doubts);
  }

  /** @internal The rates at every time, and the rest at the last. */
  override blocks(): Block[] {
    const { times, curves } = this.#answer;
    const rates = ['control', 'treated', 'difference', 'ratio'];
    const rows = this.rows.filter(({ time, quantity }) => time === times.at(-1) || rates.includes(quantity));
    const rest =
      rows.length < this.rows.length ? [{ hint: '.rows and .toCsv() have every quantity at every time.' }] : [];
    const table = [{ rows, columns: curveColumns(curves.level) }, ...rest];
    return super.blocks().flatMap((block): Block[] => (typeof block === 'object' && 'rows' in block ? table : [block]));
  }
}
