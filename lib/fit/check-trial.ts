import { quoted } from '../base/checks.js';
import { InputError } from '../base/input-error.js';
import { Trial } from '../trial/trial.js';

/** Refuses whatever else is handed to a builder in place of a trial. */
export function checkTrial(builder: string, trial: unknown): Trial {
  if (trial instanceof Trial) return trial;
  const wayOut =
    trial instanceof Promise
      ? 'This is a promise: put `await` before readTrial(…).'
      : Object(trial).trial instanceof Trial
        ? 'Pass this object’s `trial`.'
        : `Make one with readTrial(path) or trialFrom(rows); this is ${quoted(trial)}.`;
  throw new InputError(`${builder}() takes a Trial. ${wayOut}`);
}
