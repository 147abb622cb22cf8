import { plural } from '../base/format.js';
import type { Result } from '../display/result.js';
import { Showable, type Block } from '../display/show.js';
import { modelName } from '../model/describe.js';
import type { Design } from '../model/design.js';
import type { ModelSpec } from '../model/spec.js';
import type { Samples } from '../sampler/types.js';
import { saveFit } from '../storage/saved-fit.js';
import type { Trial } from '../trial/trial.js';
import { Check } from './checks/check-result.js';
import { check } from './checks/check.js';
import { Cpo } from './checks/cpo-result.js';
import { cpo } from './checks/cpo.js';
import type { CheckOptions } from './checks/scope.js';
import type { ClusterRow } from './clusters/by-cluster.js';
import { ClusterEffects } from './clusters/cluster-effects-result.js';
import { clusterEffects } from './clusters/cluster-effects.js';
import { frailtySdsResult } from './clusters/frailty-sds-result.js';
import { frailtySds } from './clusters/frailty-sds.js';
import { Diagnostics, samplingInWords } from './convergence/diagnostics-result.js';
import { checkedCounterfactual } from './counterfactual/checked.js';
import { Counterfactual } from './counterfactual/counterfactual-result.js';
import type { CounterfactualOptions } from './counterfactual/counterfactual.js';
import type { TimeRow } from './curves/curves.js';
import { drawsOf } from './draws.js';
import { TippingPoint } from './drop-out/tipping-point-result.js';
import { tippingPoint, type TippingPointOptions } from './drop-out/tipping-point.js';
import { baselineResult } from './estimates/baseline-result.js';
import { baseline, type BaselineRow } from './estimates/baseline.js';
import { deathHazardResult } from './estimates/death-hazard-result.js';
import { deathHazard, type DeathHazardOptions } from './estimates/death-hazard.js';
import { effectsResult } from './estimates/effects-result.js';
import { effects, type EffectRow } from './estimates/effects.js';
import { shapesResult } from './estimates/shapes-result.js';
import { shapes, type ShapeRow } from './estimates/shapes.js';
import { summaryResult } from './estimates/summary-result.js';
import { summary } from './estimates/summary.js';
import { exportDraws, exportLogLikelihood, type ExportOptions } from './exports.js';
import { Fitted } from './fitted.js';
import { classesResult } from './frailty/classes-result.js';
import { classes, type ClassesRow } from './frailty/classes.js';
import { frailtiesResult } from './frailty/frailties-result.js';
import { frailties, type FrailtyRow } from './frailty/frailties.js';
import type { LevelOption, WorkOptions } from './options.js';
import type { Who } from './prediction/person.js';
import { predictionResult } from './prediction/predict-result.js';
import { predict, type PredictionRow, type PredictOptions } from './prediction/predict.js';
import { writeReport, type ReportOptions } from './reporting.js';
import { subgroupsResult } from './subgroups/subgroups-result.js';
import { subgroups, type SubgroupRow, type SubgroupsOptions } from './subgroups/subgroups.js';
import type { SummaryRow } from './summary-row.js';
import { StructuralZeros } from './zeros/structural-zeros-result.js';
import { structuralZeros } from './zeros/structural-zeros.js';

/** A fitted Bayesian model: its draws, and the questions that they answer. It shows itself as its summary. */
export class Posterior extends Showable {
  /** The data that were fitted. */
  readonly trial: Trial;
  /** The model, as plain JSON. */
  readonly spec: ModelSpec;
  /** @internal */
  readonly design: Design;
  /** @internal */
  readonly samples: Samples;
  /** @internal */
  readonly fitted: Fitted;

  /** @internal */
  constructor(parts: { trial: Trial; spec: ModelSpec; design: Design; samples: Samples }) {
    super();
    this.trial = parts.trial;
    this.spec = parts.spec;
    this.design = parts.design;
    this.samples = parts.samples;
    this.fitted = new Fitted(parts.trial, parts.design, parts.samples);
  }

  /** Each parameter's mean, SD, median and interval, with its diagnostics. The figure is a forest plot of the slopes. */
  summary(options?: LevelOption): Result<SummaryRow> {
    return summaryResult(summary(this.fitted, options));
  }

  /** The slopes as rate, time and odds ratios, each with the probability that it is below 1. */
  effects(options?: LevelOption): Result<EffectRow> {
    return effectsResult(effects(this.fitted, options));
  }

  /** The draws of one parameter of the summary, such as `recurrent[treat]`: one array a chain. */
  draws(name: string): Float64Array[] {
    return drawsOf(this.fitted, name);
  }

  /** Whether the fit has converged, what to do if not, and trace and rank plots. */
  diagnostics(): Diagnostics {
    return new Diagnostics(this.fitted);
  }

  /**
   * What would happen if everyone had one value of a column, against another: events by each time with their
   * difference and ratio, survival, restricted mean survival time and the while-alive rate.
   */
  async counterfactual(column: string, options?: CounterfactualOptions): Promise<Counterfactual> {
    return new Counterfactual(await checkedCounterfactual(this.fitted, column, options));
  }

  /** The counterfactual ratio in each level of some columns, and the ratio of those ratios. */
  async subgroups(column: string, options: SubgroupsOptions): Promise<Result<SubgroupRow>> {
    return subgroupsResult(await subgroups(this.fitted, column, options));
  }

  /** How much worse those who withdrew from the treated arm must have done to undo the result. */
  async tippingPoint(column: string, options?: TippingPointOptions): Promise<TippingPoint> {
    return new TippingPoint(await tippingPoint(this.fitted, column, options));
  }

  /** The chance to be alive and the expected further events, for `{ id }` or `{ covariates, cluster, events, aliveAt }`. */
  async predict(who: Who, options?: PredictOptions): Promise<Result<PredictionRow>> {
    return predictionResult(await predict(this.fitted, who, options));
  }

  /** Each participant's probability of being unsusceptible, and how well the data identify the unsusceptible share. */
  async structuralZeros(options?: WorkOptions): Promise<StructuralZeros> {
    return new StructuralZeros(await structuralZeros(this.fitted, options));
  }

  /** Each cluster's effect on the event rate, and how often two clusters share an atom. */
  clusterEffects(options?: LevelOption): ClusterEffects {
    return new ClusterEffects(clusterEffects(this.fitted, options));
  }

  /** How well the other participants predict each one: CPO, LPML with its standard error, and Pareto k. */
  async cpo(options?: WorkOptions): Promise<Cpo> {
    return new Cpo(await cpo(this.fitted, options));
  }

  /** Posterior predictive checks: event counts, the share of zeros, mean events and survival, `by` group too, and residuals. */
  async check(options?: CheckOptions): Promise<Check> {
    return new Check(await check(this.fitted, options));
  }

  /** The baseline event rate over time. */
  baseline(options?: LevelOption): Result<BaselineRow> {
    return baselineResult(baseline(this.fitted, options));
  }

  /** The average participant's hazard of death over time. */
  deathHazard(options?: DeathHazardOptions): Result<TimeRow<'hazard'>> {
    return deathHazardResult(deathHazard(this.fitted, options));
  }

  /** How the Weibull shapes of the death model are spread over people. */
  shapes(options?: LevelOption): Result<ShapeRow> {
    return shapesResult(shapes(this.fitted, options));
  }

  /** The SD of log frailty in each cluster. */
  frailtySds(options?: LevelOption): Result<ClusterRow> {
    return frailtySdsResult(frailtySds(this.fitted, options));
  }

  /** Each participant's frailty, as a factor on their event rate. */
  async frailties(options?: LevelOption & WorkOptions): Promise<Result<FrailtyRow>> {
    return frailtiesResult(await frailties(this.fitted, options));
  }

  /** The posterior of the number of classes, for a fit of `latentClass`. */
  classes(): Result<ClassesRow> {
    return classesResult(classes(this.fitted));
  }

  /**
   * Writes a report for a committee, as `.pdf`, `.docx` or `.html`. Its first page stands alone.
   *
   * @example
   * await posterior.report('report.pdf', { treatment: 'treat' });
   */
  report(path: string, options?: ReportOptions): Promise<void> {
    return writeReport(this, path, options);
  }

  /** Writes the fit to one file, which `loadPosterior` opens. It holds the participants' data: guard it as you do them. */
  save(path: string): Promise<void> {
    return saveFit(path, { trial: this.trial.state, spec: this.spec, design: this.design, samples: this.samples });
  }

  /** Writes the summary's parameters as CSV, for R's posterior or, as CmdStan does, for ArviZ. Gives the files' paths. */
  exportDraws(path: string, options?: ExportOptions): Promise<string[]> {
    return exportDraws(this.fitted, path, options);
  }

  /** Writes each participant's log likelihood as CSV for R's loo: a row for each draw that `cpo` uses, a column an id. */
  exportLogLikelihood(path: string, options?: { draws?: number }): Promise<void> {
    return exportLogLikelihood(this.fitted, path, options);
  }

  /** @internal */
  blocks(): Block[] {
    const { subjects, clusterLabels } = this.design;
    const clusters = clusterLabels.length > 0 ? ` in ${plural(clusterLabels.length, 'cluster')}` : '';
    const fitted = `${modelName(this.spec)}, fitted to ${plural(subjects.length, 'participant')}${clusters}.`;
    return [`${fitted} ${samplingInWords(this.fitted)}`, this.summary()];
  }
}
