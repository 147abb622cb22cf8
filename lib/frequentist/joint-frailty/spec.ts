import { InputError } from '../../base/input-error.js';
import { compileDesign } from '../../model/compile.js';
import type { Design } from '../../model/design.js';
import { refuseExtras } from '../../model/extras.js';
import { defaultSpec } from '../../model/spec.js';
import type { Columns } from '../../model/terms/arithmetic.js';
import { expandTerms, refuseSpecialTerms } from '../../model/terms/expand.js';
import { findWeaknesses } from '../../model/weaknesses.js';
import type { Trial } from '../../trial/trial.js';

export type FrailtyFamily = 'gamma' | 'logNormal';

/** A joint frailty model without its data, as plain JSON. */
export interface JointFrailtySpec {
  /** The terms of the event rate. */
  recurrent: string[];
  /** The terms of the death hazard. */
  terminal: string[];
  /** The distribution of the participant's frailty. */
  frailty: FrailtyFamily;
  /** Whether there is a cluster frailty, where the trial has clusters. */
  clusters: boolean;
}

export function checkJointFrailtyTerms(
  terms: Pick<JointFrailtySpec, 'recurrent' | 'terminal'>,
  columns: Columns,
): void {
  for (const part of ['recurrent', 'terminal'] as const) {
    refuseSpecialTerms('The joint frailty model', expandTerms(part, terms[part], columns));
  }
}

/** The design of the nearest Bayesian model, whose power law is a Weibull baseline, less its warnings about priors. */
export function designOf(trial: Trial, { recurrent, terminal, clusters }: JointFrailtySpec): Design {
  if (!trial.data.participants.some(({ died }) => died)) {
    throw new InputError(
      'The trial has no deaths, and the joint frailty model needs some. Check that `death` names the right column ' +
        'and codes, or fit the events alone with model(trial).withoutTerminal().',
    );
  }
  checkJointFrailtyTerms({ recurrent, terminal }, trial.data.covariates);
  const spec = defaultSpec();
  const design = compileDesign(trial, {
    ...spec,
    recurrent,
    terminal,
    baseline: { kind: 'powerLaw' },
    structure: { ...spec.structure, zeros: { kind: 'none' }, clusterEffects: { kind: clusters ? 'normal' : 'none' } },
  });
  refuseExtras(design, 'The joint frailty model');
  const aboutPriors = findWeaknesses(design).map(({ kind }) => kind);
  return { ...design, warnings: design.warnings.filter(({ kind }) => !aboutPriors.includes(kind)) };
}
