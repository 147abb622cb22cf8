import { checkOptions, quoted } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import { formatChance, formatNumber, plural } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import type { Figure } from '../../display/figure.js';
import { Result } from '../../display/result.js';
import type { Block } from '../../display/show.js';
import { clusterDoubts, FEWEST_CLUSTERS } from '../../model/cluster-doubts.js';
import { hasExtra } from '../../model/extras.js';
import { oneUnit, timeInWords } from '../../trial/units.js';
import { curveColumns, extrapolationWarnings, skewWarnings } from '../curves/curves-result.js';
import type { TimeRow } from '../curves/curves.js';
import { drawsUsed, intervalName, inWords } from '../estimate-result.js';
import { shareBelow } from '../estimate.js';
import { requireDeathModel } from '../requirements.js';
import { assumptionsInWords, assumptionWarnings, otherRoutes } from './assumptions-result.js';
import type { CheckedAnswer } from './checked.js';
import { ratesFigure, survivalFigure } from './counterfactual-figure.js';
import { isAssumed, type CounterfactualAnswer, type CounterfactualQuantity } from './counterfactual.js';
import { drawsAt, shareWithin, type Bounds } from './draws.js';
import { quantityWords } from './quantity-words.js';
import { routesToSurvival } from './reach.js';
import * as trust from './trust-result.js';

/** A difference in survival is worth a warning once it has at least this probability. */
const LIKELY = 0.8;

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

const said = (answer: CheckedAnswer, quantity: CounterfactualQuantity): string =>
  inWords(answer.curves.at(quantity, answer.headline), answer.curves.level);

function eventsInWords(answer: CheckedAnswer): string[] {
  const { fit, contrast, reach, curves, headline } = answer;
  const when = timeInWords(headline, fit.unit);
  const [control, treated] = contrast.arms.map(({ label }) => label);
  const median = (quantity: CounterfactualQuantity): string => formatNumber(curves.at(quantity, headline).median);
  if (isAssumed(answer, 'ratio')) {
    return [
      `The rate ratio is not estimated: the model assumes that it is 1.`,
      `By ${when} a person has on average ${median('control')} ${fit.words.events} in either arm.`,
    ];
  }
  const indirect = reach.recurrent ? '' : ` The model assumes that the arms differ only in ${otherRoutes(answer)}.`;
  return [
    `Rate ratio at ${when}: ${said(answer, 'ratio')}. The probability that it is below 1 is ${formatChance(shareBelow(curves.draws('ratio', headline), 1))}.${indirect}`,
    `By then a person has on average ${median('treated')} ${fit.words.events} with ${treated}, and ${median('control')} with ${control}. ` +
      `${trust.mayBeCausal(answer) ? `${fit.words.Events} prevented` : `Fewer ${fit.words.events}`} per 1,000 people: ${said(answer, 'prevented')}.`,
  ];
}

function survivalInWords(answer: CheckedAnswer): string {
  const { fit, contrast, reach } = answer;
  if (!fit.design.structure.terminal)
    return 'This model has no death model, so these are the events of people who stay alive, and survival is not estimated.';
  const indirect = reach.terminal
    ? ''
    : `, which the model assumes to come only from ${routesToSurvival(fit.design, reach)}`;
  const gained = isAssumed(answer, 'rmstDifference')
    ? 'Time alive gained is not estimated: the model assumes that it is 0.'
    : `${trust.mayBeCausal(answer) ? 'Time alive gained' : 'Difference in time alive'} by then, in ${oneUnit(fit.unit)}s: ${said(answer, 'rmstDifference')}${indirect}.`;
  const whileAlive = isAssumed(answer, 'whileAliveRatio')
    ? `The ratio of event rates while alive is no finding: the model assumes that ${contrast.column} does not change a person's rate.`
    : `Ratio of event rates while alive: ${said(answer, 'whileAliveRatio')}.`;
  return `Death ends events, so these counts depend on survival too. ${gained} ${whileAlive}`;
}

function startInWords({ fit, curves }: CounterfactualAnswer): string[] {
  if (!hasExtra(fit.design, 'lateEntry')) return [];
  return [`Events and time alive count from ${timeInWords(curves.times[0], fit.unit)}, among those alive then.`];
}

/** What the comparison shows at its headline time. */
const conclusions = (answer: CheckedAnswer): string[] => [
  ...eventsInWords(answer),
  survivalInWords(answer),
  ...startInWords(answer),
  `Each arm is an average over ${whom(answer)}. Sentences and figures give posterior medians.`,
  ...trust.supportInWords(answer),
  trust.randomisationInWords(answer),
];

function caption(answer: CounterfactualAnswer): string {
  const [control, treated] = answer.contrast.arms.map(({ label }) => label);
  return [
    `Posterior medians and pointwise ${intervalName(answer.curves.level)}s, averaged over ${whom(answer)}.`,
    `Panels (b) and (c) set ${treated} against ${control}; the grey dashed line is no effect.`,
    ...startInWords(answer),
    ...assumptionsInWords(answer),
  ].join(' ');
}

/** A row as the table shows it. An assumed difference is 0, though rounding can leave 1e-17 of it. */
function shown(answer: CheckedAnswer, row: TimeRow<CounterfactualQuantity>): TimeRow {
  const quantity = quantityWords(answer, trust.mayBeCausal(answer))[row.quantity];
  if (!isAssumed(answer, row.quantity)) return { ...row, quantity };
  const isRatio = row.quantity === 'ratio' || row.quantity === 'whileAliveRatio';
  const marked = { ...row, quantity: `${quantity} (no effect assumed)` };
  return isRatio ? marked : { ...marked, mean: 0, median: 0, lower: 0, upper: 0 };
}

/** A warning where the difference in events may be due to a difference in survival. */
function survivalWarnings(answer: CheckedAnswer): Warning[] {
  const { fit, curves, headline } = answer;
  // The headline time is looked at first, and then the others from the last.
  const times = [...answer.times, headline];
  if (!curves.has('rmstDifference') || isAssumed(answer, 'rmstDifference')) return [];
  for (const time of times.filter((one) => one > curves.times[0]).reverse()) {
    const fewer = curves.at('difference', time).median < 0;
    const gains = curves.draws('rmstDifference', time);
    const probability = shareBelow(fewer ? gains : gains.map((gain) => -gain), 0);
    if (probability < LIKELY) continue;
    const whileAlive = isAssumed(answer, 'whileAliveRatio')
      ? ''
      : ` and the while-alive rate ratio, ${inWords(curves.at('whileAliveRatio', time), curves.level)},`;
    return [
      warning(
        'survivalDiffers',
        `By ${timeInWords(time, fit.unit)} the treated arm has ${fewer ? 'fewer events but also shorter' : 'more events but also longer'} ` +
          `survival (probability ${formatChance(probability)}). The dead have no events, so this may not be a ${fewer ? 'benefit' : 'harm'}. ` +
          `Report survival${whileAlive} beside it.`,
      ),
    ];
  }
  return [];
}

/** What a counterfactual's figure shows. */
export interface CounterfactualPlotOptions {
  /** Whether to draw the arms' own mean-events or Kaplan–Meier curves too. Unless set, only if they disagree with the model. */
  observed?: boolean;
}

function drawsObserved(method: string, answer: CheckedAnswer, options: CounterfactualPlotOptions = {}): boolean {
  checkOptions(`${method}()`, options, ['observed']);
  const { observed = trust.disagrees(answer) } = options;
  if (typeof observed !== 'boolean')
    throw new InputError(`\`observed\` must be true or false, not ${quoted(observed)}.`);
  if (observed && !answer.agreement) {
    throw new InputError(
      `${answer.contrast.column} does not put these people in two fixed arms, so there are no observed curves. Leave \`observed\` out.`,
    );
  }
  return observed;
}

/** What would happen if everyone had one treatment, against the other. `plot()` shows the rates, their difference and ratio. */
export class Counterfactual extends Result<TimeRow<CounterfactualQuantity>> {
  /** @internal The notes that say what was found. */
  readonly conclusions: string[];
  /** The time that the sentences are about: the last of `times` or, without them, the latest that the data support. */
  readonly headlineTime: number;
  readonly #answer: CheckedAnswer;

  /** @internal */
  constructor(answer: CheckedAnswer) {
    const { fit, contrast, curves, times } = answer;
    const found = conclusions(answer);
    super({
      title: `Counterfactual: ${contrast.arms[1].label} (treated) against ${contrast.arms[0].label} (control)`,
      rows: curves.rows(times),
      notes: [...found, ...trust.agreementInWords(answer), ...contrast.notes, drawsUsed(fit, curves.drawCount)],
      warnings: [
        ...fit.doubts,
        ...assumptionWarnings(answer),
        ...trust.agreementWarnings(answer),
        ...trust.imbalanceWarnings(answer),
        ...contrast.warnings,
        ...clusterWarnings(answer),
        ...extrapolationWarnings(fit, times),
        ...skewWarnings(curves.rows(times, ['ratio', 'control', 'treated'])),
        ...survivalWarnings(answer),
      ],
    });
    this.conclusions = found;
    this.headlineTime = answer.headline;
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

  /** The rates with their difference and ratio, and the numbers at risk. */
  override plot(options?: CounterfactualPlotOptions): Figure {
    const answer = this.#answer;
    return ratesFigure(answer, caption(answer), drawsObserved('plot', answer, options)).setDoubts(this.doubts);
  }

  /** Survival, the difference in restricted mean survival time, and the ratio of while-alive rates. */
  survivalPlot(options?: CounterfactualPlotOptions): Figure {
    const answer = this.#answer;
    requireDeathModel(answer.fit, 'survivalPlot');
    return survivalFigure(answer, caption(answer), drawsObserved('survivalPlot', answer, options)).setDoubts(
      this.doubts,
    );
  }

  /** @internal The rates at every time, and the rest at the headline time. */
  override blocks(): Block[] {
    const { headline, curves } = this.#answer;
    const rates = ['control', 'treated', 'difference', 'ratio'];
    const rows = this.rows.filter(({ time, quantity }) => time === headline || rates.includes(quantity));
    const rest =
      rows.length < this.rows.length ? [{ hint: '.rows and .toCsv() have every quantity at every time.' }] : [];
    const table = [{ rows: rows.map((row) => shown(this.#answer, row)), columns: curveColumns(curves.level) }, ...rest];
    return super.blocks().flatMap((block): Block[] => (typeof block === 'object' && 'rows' in block ? table : [block]));
  }
}
