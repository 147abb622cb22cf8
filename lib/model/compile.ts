import { InputError } from '../base/input-error.js';
import type { Participant, TrialData } from '../trial/data.js';
import { sortLabels } from '../trial/names.js';
import type { Trial } from '../trial/trial.js';
import { isDefinedAtZero } from './baseline.js';
import { clusterDoubts } from './cluster-doubts.js';
import { compileBlock, fillBlock } from './terms/block.js';
import { compileBaseline, moveEventsOffZero } from './cuts.js';
import type { Design, Structure, Subject } from './design.js';
import { compilePriors, unusedClusterPriors } from './priors.js';
import { applyScenario } from './scenarios.js';
import { termsOf, type ModelSpec } from './spec.js';
import { covariatesOf } from './terms/expand.js';
import { type Totals, totalsOf } from './totals.js';
import { findWeaknesses } from './weaknesses.js';

function clusterLabelsOf(participants: readonly Participant[], structure: Structure, notes: string[]): string[] {
  if (structure.clusterEffects.kind === 'none') return [];
  const labels = sortLabels(new Set(participants.flatMap(({ cluster }) => cluster ?? [])));
  if (labels.length > 1) return labels;
  notes.push(`The data have ${labels.length ? 'one cluster' : 'no clusters'}, so the model has no cluster effects.`);
  return [];
}

function subjectsOf(data: TrialData, clusterLabels: string[]): Subject[] {
  const index = new Map<string | null, number>(clusterLabels.map((label, j) => [label, j]));
  return data.participants.map(({ id, cluster, followUp, died, eventTimes, atRisk, covariates }) => {
    return { id, cluster: index.get(cluster) ?? 0, followUp, died, eventTimes, atRisk, covariates };
  });
}

function checkOutcomes({ events, deaths }: Totals, structure: Structure): void {
  if (events === 0) {
    throw new InputError(
      'The trial has no events, so there is no event rate to estimate. Check that `event` names the right column and codes.',
    );
  }
  if (deaths === 0 && structure.terminal) {
    throw new InputError(
      'The trial has no deaths, so survival cannot be estimated. Check that `death` names the right column and codes, ' +
        'or fit the events alone with .withoutTerminal() (--without-terminal on the command line).',
    );
  }
}

function refuseWhatChanges({ participants, covariates }: TrialData, columns: readonly string[]): void {
  const varying = columns.find((name) => covariates[name].varying);
  if (varying) throw new InputError(`Column "${varying}" changes over time, which a model cannot take yet.`);
  if (participants[0].entry !== undefined) throw new InputError('A model cannot take late entry yet.');
  if (participants[0].counts) throw new InputError('A model cannot take counts by interval yet.');
}

/** Joins a model to its data. */
export function compileDesign(trial: Trial, asked: ModelSpec): Design {
  const spec = applyScenario(asked);
  const terms = termsOf(spec, trial.data.covariates);
  const covariates = [...new Set(Object.values(terms).flatMap(covariatesOf))];
  const checked = trial.forModel(covariates);
  const { data } = checked;
  refuseWhatChanges(data, covariates);
  const totals = totalsOf(data.participants);
  checkOutcomes(totals, spec.structure);

  const notes: string[] = [];
  const warnings = [...checked.warnings];
  const clusterLabels = clusterLabelsOf(data.participants, spec.structure, notes);
  const subjects = subjectsOf(data, clusterLabels);
  const baseline = compileBaseline(spec.baseline, subjects, notes);
  const blocks = {
    recurrent: compileBlock('recurrent', terms.recurrent, data, warnings),
    terminal: compileBlock('terminal', terms.terminal, data, warnings),
    zero: compileBlock('zero', terms.zero, data, warnings),
  };
  const design: Design = {
    subjects: isDefinedAtZero(baseline) ? subjects : moveEventsOffZero(subjects, notes),
    clusters: Math.max(1, clusterLabels.length),
    clusterLabels,
    ...blocks,
    baseline,
    structure: clusterLabels.length > 0 ? spec.structure : { ...spec.structure, clusterEffects: { kind: 'none' } },
    priors: compilePriors(spec, blocks, totals, notes),
    notes,
    warnings,
  };
  notes.push(...unusedClusterPriors(spec, design));
  warnings.push(...findWeaknesses(design), ...clusterDoubts(data.participants, design.structure, covariates));
  return design;
}

/**
 * The same design on other subjects, such as all but one, or simulated ones. It keeps the clusters, cuts, centres,
 * scales and priors, so a draw means the same in both.
 */
export function withSubjects(design: Design, subjects: Subject[]): Design {
  return {
    ...design,
    subjects,
    recurrent: fillBlock(design.recurrent.columns, subjects),
    terminal: fillBlock(design.terminal.columns, subjects),
    zero: fillBlock(design.zero.columns, subjects),
  };
}
