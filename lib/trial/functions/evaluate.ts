import { types } from 'node:util';
import { InputError } from '../../base/input-error.js';
import type { Warning } from '../../base/warning.js';
import type { Participant } from '../data.js';
import { matchName } from '../names.js';
import type { TrialState } from '../state.js';
import { covariateName, doubtsAbout } from '../use-columns.js';
import { checkAlike, checkEqualities } from './equalities.js';
import { readSource } from './source.js';
import { dependsOn, FAILED, foldsCase, ownAnswerTest, type Rerun } from './stand-ins.js';

type Compute = (person: Record<string, unknown>) => unknown;

export interface Evaluation {
  /** For each participant; null where it is missing. */
  values: unknown[];
  /** For each column, those whose value was made missing because the function used that column's untested. */
  untested: Map<string, string[]>;
  warnings: Warning[];
}

const FACTS = new Map<string, (one: Participant) => unknown>([
  ['id', (one) => one.id],
  ['cluster', (one) => one.cluster],
  ['followUp', (one) => one.followUp],
  ['died', (one) => one.died],
  ['events', (one) => one.eventTimes.length],
]);

function refuseDeferred(what: string): never {
  throw new InputError(
    `${what} must give its answer at once, so it cannot be async or a generator, or return a promise. ` +
      'Await what it needs beforehand, and pass a plain function such as (p) => p.age >= 80.',
  );
}

/** One call of the function, and what it read. */
interface Run {
  answer: unknown;
  error?: unknown;
  /** The columns that it read and found missing. */
  missing: string[];
  /** Those of them that it did not read by name in its own body: a helper did, or a copy. */
  elsewhere: string[];
}

function callUsersFunction(compute: Compute, person: Record<string, unknown>): unknown {
  return compute(person);
}

/** Whether the user's function itself called `reader`: the stack then has it just above `callUsersFunction`. */
function isReadDirectly(reader: (...args: never[]) => unknown): boolean {
  const trace = { stack: '' };
  Error.captureStackTrace(trace, reader);
  const [, , callersCaller = ''] = String(trace.stack).split('\n');
  return callersCaller.includes(callUsersFunction.name);
}

/** Calls the function with a `p` that tells `onRead` of each column read, and of whether `p` was being copied. */
function runner({ data }: TrialState, compute: Compute, handsOn: boolean) {
  const names = Object.keys(data.covariates);
  const spellings = new Map<string, string | undefined>();
  return (
    one: Participant,
    changes?: Record<string, unknown>,
    onRead?: (name: string, copied: boolean) => void,
  ): Run => {
    const missing: string[] = [];
    const elsewhere: string[] = [];
    let copied = false;
    const person = new Proxy(
      { ...one.covariates, ...changes },
      {
        ownKeys(values) {
          copied = true;
          return Reflect.ownKeys(values);
        },
        get: function read(values, key) {
          if (typeof key !== 'string') return undefined;
          if (!spellings.has(key)) spellings.set(key, matchName(key, names));
          if (spellings.get(key) === undefined && FACTS.has(key)) return FACTS.get(key)!(one);
          const name = spellings.get(key) ?? covariateName(data, key);
          onRead?.(name, copied);
          if (values[name] !== null) return values[name];
          if (!missing.includes(name)) missing.push(name);
          // A stack costs microseconds, so it is taken only where the answer is needed.
          const isOwnRead = handsOn && onRead && !copied && isReadDirectly(read);
          if (!isOwnRead && !elsewhere.includes(name)) elsewhere.push(name);
          return null;
        },
      },
    );
    try {
      return { answer: callUsersFunction(compute, person), missing, elsewhere };
    } catch (error) {
      return { answer: FAILED, error, missing, elsewhere };
    }
  };
}

/**
 * A function's value for each participant. JavaScript takes `null >= 80` for false, so, as in R, the value is missing
 * wherever the function uses a missing one that it has not tested for. A test counts if the function's source shows
 * it, or else if it gives the missing value an answer of its own.
 */
export function evaluate(state: TrialState, what: string, compute: Compute): Evaluation {
  if (typeof compute !== 'function') throw new InputError(`${what} must be a function, such as (p) => p.age >= 80.`);
  if (types.isAsyncFunction(compute) || types.isGeneratorFunction(compute)) refuseDeferred(what);
  const { data } = state;
  const source = readSource(compute, Object.keys(data.covariates));
  const run = runner(state, compute, source.handsOn);
  const rerun: Rerun = (one, changes) => run(one, changes).answer;

  // Everyone comes before any rerun, so that a function that counts or draws random numbers keeps its sequence.
  const [named, copied] = [new Set<string>(), new Set<string>()];
  const onRead = (name: string, copying: boolean): unknown => (copying ? copied : named).add(name);
  const runs = data.participants.map((one) => {
    const made = run(one, undefined, onRead);
    if (types.isPromise(made.answer) || types.isGeneratorObject(made.answer)) refuseDeferred(what);
    if (made.answer !== FAILED || (made.missing.length > 0 && Object(made.error).name === 'TypeError')) return made;
    // A fault in a column is the likelier cause, and has the better message.
    const fault = [...named].map((name) => doubtsAbout(state, name).error).find(Boolean);
    throw fault ? new InputError(fault) : made.error;
  });
  const answers = runs.map(({ answer }) => answer);

  const warnings: Warning[] = [];
  const used = new Set<string>();
  const incomplete = new Set(runs.flatMap(({ missing }) => missing));
  for (const name of new Set([...named, ...copied])) {
    const { error, caseError, warnings: doubts } = doubtsAbout(state, name);
    const atStake = error ?? caseError ?? incomplete.has(name);
    if (!named.has(name) && atStake && !dependsOn(data, rerun, name, answers)) continue;
    if (error) throw new InputError(error);
    if (caseError && !foldsCase(data, rerun, name, answers)) throw new InputError(caseError);
    used.add(name);
    warnings.push(...doubts);
  }
  warnings.push(...checkEqualities(data, what, source.equalities));

  const hasOwnAnswer = ownAnswerTest(data, rerun);
  const untested = new Map<string, string[]>();
  const values = runs.map(({ answer, error, missing, elsewhere }, i) => {
    const one = data.participants[i];
    const needed = missing.filter((name) => used.has(name));
    if (answer === FAILED) {
      // As from `p.site.trim()`, where the site is missing.
      if (source.untested(needed, elsewhere).length > 0) return null;
      throw error;
    }
    if (needed.length === 0) return answer;
    if (answer === null || answer === undefined || Number.isNaN(answer)) return null;
    const lacking = source.untested(needed, elsewhere).filter((name) => !hasOwnAnswer(one, name, answer));
    for (const name of lacking) {
      if (!untested.has(name)) untested.set(name, []);
      untested.get(name)!.push(one.id);
    }
    return lacking.length > 0 ? null : answer;
  });
  if (source.handsOn) warnings.push(...checkAlike(data, what, named, values));
  return { values, untested, warnings };
}
