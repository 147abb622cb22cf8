import { InputError } from '../base/input-error.js';
import type { Participant, TrialData } from '../trial/data.js';
import { sortLabels } from '../trial/names.js';
import type { Trial } from '../trial/trial.js';
import { countParameters, isDefinedAtZero } from './baseline.js';
import { clusterDoubts } from './cluster-doubts.js';
import { compileBlock, fillBlock } from './terms/block.js';
import { compileBaseline, moveEventsOffZero } from './cuts.js';
import type { Baseline, Design, Structure, Subject } from './design.js';
import { refuseExtras } from './extras.js';
import { LIMITS } from './limits.js';
import { compilePriors, unusedClusterPriors } from './priors.js';
import { applyScenario } from './scenarios.js';
import { termsOf, type ModelSpec } from './spec.js';
import type { RawColumn } from './terms/columns.js';
import { compileTerms } from './terms/compile.js';
import { covariatesOf, type Part, type Terms } from './terms/expand.js';
import { mistake } from './terms/mistake.js';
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
  return data.participants.map((participant) => ({ ...participant, cluster: index.get(participant.cluster) ?? 0 }));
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

/** Terms that these data cannot support. */
function checkTermsFit({ recurrent, terminal, zero }: Record<Part, Terms>, data: TrialData): void {
  const varying = covariatesOf(zero).find((name) => data.covariates[name].varying);
  if (varying) {
    throw new InputError(
      `Column "${varying}" changes over time, and being a structural zero does not. Leave it out of the structural ` +
        'zeros, or give them a column of its value at entry.',
    );
  }
  const special = [...recurrent.special, ...terminal.special];
  const history = special.find(({ name }) => name === 'priorEvents' || name === 'recentEvent');
  if (history && data.participants.some(({ counts }) => counts)) {
    throw mistake(
      history.place,
      `${history.name}() needs the time of each event, and this trial has counts by interval. Leave the term out.`,
    );
  }
}

function withStrata(baseline: Baseline, strata: RawColumn[]): Baseline {
  if (strata.length === 0) return baseline;
  const count = countParameters({ ...baseline, strata });
  if (count <= LIMITS.baselineParameters) return { ...baseline, strata };
  throw new InputError(
    `The baselines of ${strata.length} strata have ${count} parameters, and the limit is ${LIMITS.baselineParameters}. ` +
      'Use fewer pieces, or merge levels with trial.derive.',
  );
}

/** Joins a model to its data. */
export function compileDesign(trial: Trial, asked: ModelSpec): Design {
  const spec = applyScenario(asked);
  const terms = termsOf(spec, trial.data.covariates);
  const covariates = [...new Set(Object.values(terms).flatMap(covariatesOf))];
  const checked = trial.forModel(covariates);
  const { data } = checked;
  checkTermsFit(terms, data);
  const totals = totalsOf(data.participants);
  checkOutcomes(totals, spec.structure);

  const notes: string[] = [];
  const warnings = [...checked.warnings];
  const clusterLabels = clusterLabelsOf(data.participants, spec.structure, notes);
  const asRead = subjectsOf(data, clusterLabels);
  const form = compileBaseline(spec.baseline, asRead, notes);
  const subjects = isDefinedAtZero(form) ? asRead : moveEventsOffZero(asRead, notes);
  const ofEvents = compileTerms('recurrent', terms.recurrent, data);
  const baseline = withStrata(form, ofEvents.strata);
  const blocks = {
    recurrent: compileBlock('recurrent', ofEvents, subjects, warnings),
    terminal: compileBlock('terminal', compileTerms('terminal', terms.terminal, data), subjects, warnings),
    zero: compileBlock('zero', compileTerms('zero', terms.zero, data), subjects, warnings),
  };
  const design: Design = {
    subjects,
    clusters: Math.max(1, clusterLabels.length),
    clusterLabels,
    ...blocks,
    baseline,
    structure: clusterLabels.length > 0 ? spec.structure : { ...spec.structure, clusterEffects: { kind: 'none' } },
    priors: compilePriors(spec, blocks, totals, notes),
    notes,
    warnings,
  };
  if (spec.structure.latentClasses > 0) refuseExtras(design, 'The latent class model');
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
    recurrent: fillBlock(design.recurrent, subjects, design.baseline.strata),
    terminal: fillBlock(design.terminal, subjects),
    zero: fillBlock(design.zero, subjects),
  };
}
