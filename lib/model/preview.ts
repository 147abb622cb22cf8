import type { Block } from '../display/show.js';
import { InputError } from '../base/input-error.js';
import { warning } from '../base/warning.js';
import type { Trial } from '../trial/trial.js';
import { compileDesign } from './compile.js';
import { describeModel } from './describe.js';
import type { ModelSpec } from './spec.js';

/** The model in words as it would be fitted to this trial, with what the fit would note, warn of or refuse. */
export function previewModel(trial: Trial, spec: ModelSpec): Block[] {
  try {
    const design = compileDesign(trial, spec);
    return [...describeModel(spec, design), ...design.notes, ...design.warnings.map((warning) => ({ warning }))];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const refusal = warning('cannotBeFitted', 'This model cannot be fitted as it stands.', {
      identifying: ` ${error.message}`,
    });
    return [...describeModel(spec), { warning: refusal }];
  }
}
