import { checkCount, checkFinite, checkOptions, didYouMean, quoted } from '../../base/checks.js';
import { listSome } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import { warning, type Warning } from '../../base/warning.js';
import { withSubjects } from '../../model/compile.js';
import type { Design } from '../../model/design.js';
import { hasExtra } from '../../model/extras.js';
import type { History } from '../../trial/data.js';
import { indicatorName } from '../../trial/fill-missing.js';
import { timeInWords } from '../../trial/units.js';
import { covariateName } from '../../trial/use-columns.js';
import { checkValue, modelCovariates } from '../covariates.js';
import type { Fitted } from '../fitted.js';

/** Someone who was not in the trial. */
export interface NewPerson {
  /** A value for each covariate that the model uses. One that the fit filled in may be null. */
  covariates?: Record<string, string | number | boolean | null>;
  /** One of the trial's clusters. Left out or null: a new cluster. */
  cluster?: string | number | null;
  /** The times of the events so far, or their number. None unless set. */
  events?: readonly number[] | number;
  /** The time since entry up to which the person is known to be alive, and was watched for events. 0 unless set. */
  aliveAt?: number;
  /** After late entry: the time from which the person was watched for events. `aliveAt` unless set. */
  entry?: number;
}

/** A participant of the trial, or a new person. */
export type Who = { id: string | number } | NewPerson;

export interface Known {
  label: string;
  /** The fit's design, with this person as its only subject. */
  design: Design;
  /** Whether they are in a cluster that was not in the trial. */
  inNewCluster: boolean;
  /** The covariates that the user gave, as the data spell them, whether or not the model uses them. */
  given: string[];
  warnings: Warning[];
}

const MOST_EVENTS = 100_000;

function participant(fit: Fitted, given: unknown): Known {
  const id = String(given);
  const subject = fit.design.subjects.find((one) => one.id === id);
  if (!subject && fit.trial.data.participants.some((one) => one.id === id)) {
    throw new InputError(
      `Participant ${id} was left out of the fit for a missing covariate. Give { covariates, cluster, events, aliveAt }.`,
    );
  }
  if (!subject) {
    const some = listSome(
      fit.design.subjects.map((one) => one.id),
      3,
    );
    throw new InputError(`This fit has no participant ${quoted(given)}. Ids are as the file spells them: ${some}.`);
  }
  if (subject.died) {
    throw new InputError(
      `Participant ${id} died at ${timeInWords(subject.followUp, fit.unit)}, so there is nothing to predict. ` +
        'For someone like them who is alive, give { covariates, cluster, events, aliveAt }.',
    );
  }
  return {
    label: `participant ${id}`,
    design: withSubjects(fit.design, [subject]),
    inNewCluster: false,
    given: [],
    warnings: [],
  };
}

/** The time for which a new person was watched. After late entry, that need not start at 0. */
function watchedOf(fit: Fitted, who: NewPerson): { entry: number; aliveAt: number } {
  const isLate = hasExtra(fit.design, 'lateEntry');
  if (!isLate && who.entry !== undefined) {
    throw new InputError(
      '`entry` is for trials with late entry. Here everyone is followed from time 0, so leave it out.',
    );
  }
  const { aliveAt = who.entry ?? fit.earliestEntry, entry = isLate ? aliveAt : 0 } = who;
  const least = `${fit.earliestEntry}${fit.earliestEntry > 0 ? ' (the earliest entry)' : ''}`;
  if (who.entry !== undefined) checkFinite('`entry`', entry);
  if (checkFinite('`aliveAt`', aliveAt) < fit.earliestEntry)
    throw new InputError(`\`aliveAt\` must be ${least} or more, not ${aliveAt}.`);
  if (entry >= fit.earliestEntry && entry <= aliveAt) return { entry, aliveAt };
  throw new InputError(`\`entry\` must lie between ${least} and \`aliveAt\` (${aliveAt}), not at ${entry}.`);
}

function historyOf(fit: Fitted, who: NewPerson): History {
  const { events = [] } = who;
  const { entry, aliveAt } = watchedOf(fit, who);
  const times: number[] = Array.isArray(events)
    ? events.map((time) => checkFinite('Each time in `events`', time))
    : new Array(checkCount('`events`, if not a list of times,', events, 0, MOST_EVENTS)).fill(aliveAt);
  if (times.length > 0 && aliveAt === entry) {
    throw new InputError(
      hasExtra(fit.design, 'lateEntry')
        ? 'With `events`, give both `entry` and a later `aliveAt`: the times between which this person was watched.'
        : 'With `events`, give `aliveAt` too: the time up to which this person is known to be alive.',
    );
  }
  if (times.length > 0 && !Array.isArray(events) && hasExtra(fit.design, 'history')) {
    throw new InputError(
      'This model has priorEvents() or recentEvent(), so it matters when the events happened. Give their times, as in `events: [0.4, 1.1]`.',
    );
  }
  const outside = times.filter((time) => time < entry || time > aliveAt);
  if (outside.length > 0) {
    throw new InputError(
      `Times in \`events\` must lie between ${entry} and \`aliveAt\` (${aliveAt}), not at ${listSome(outside)}.`,
    );
  }
  return {
    followUp: aliveAt,
    died: false,
    eventTimes: times.sort((a, b) => a - b),
    atRisk: aliveAt > entry ? [[entry, aliveAt]] : [],
    ...(entry > 0 && { entry }),
  };
}

function clusterOf(fit: Fitted, given: NewPerson['cluster']): { cluster?: number; label: string } {
  const labels = fit.design.clusterLabels;
  if (labels.length === 0) return { cluster: 0, label: 'a new person' };
  if (given === undefined || given === null) return { label: 'a new person in a new cluster' };
  const cluster = labels.indexOf(String(given));
  if (cluster >= 0) return { cluster, label: `a new person in cluster ${given}` };
  throw new InputError(
    `This fit has no cluster ${quoted(given)}.${didYouMean(String(given), labels)} Its clusters are ${listSome(labels)}. ` +
      'For a new cluster, leave `cluster` out.',
  );
}

function newPerson(fit: Fitted, who: NewPerson): Known {
  const { covariates = {} } = who;
  if (typeof covariates !== 'object' || covariates === null || Array.isArray(covariates)) {
    throw new InputError(`\`covariates\` must be named values, such as { age: 80 }, not ${quoted(covariates)}.`);
  }
  const given = new Map(Object.entries(covariates).map(([key, value]) => [covariateName(fit.trial.data, key), value]));
  const used = modelCovariates(fit);
  const fitted = fit.participants;
  const likewiseMissing = (name: string): number => fitted.findIndex(({ covariates }) => covariates[name] === null);
  const lacking = used.filter(([, name]) => (given.get(name) ?? null) === null).map(([, name]) => name);
  const needed = lacking.filter((name) => likewiseMissing(name) < 0);
  if (needed.length > 0) {
    const reason = fit.trial.state.fillMissing ? ', which nobody in the fit lacks' : '';
    throw new InputError(`The model needs a value for ${listSome(needed)}${reason}. Add it to \`covariates\`.`);
  }
  const values = used.map(([inModel, name]) => {
    if (!lacking.includes(name)) return { inModel, ...checkValue(fit, name, given.get(name)) };
    const filledIn = warning(
      'filledIn',
      `${name} is not given, so it counts as missing, as for those in the fit who lack it.`,
    );
    return { inModel, value: fit.design.subjects[likewiseMissing(name)].covariates[inModel], warnings: [filledIn] };
  });
  const indicators = used.map(([, name]) => [indicatorName(name), Number(lacking.includes(name))]);
  const { cluster, label } = clusterOf(fit, who.cluster);
  const own = Object.fromEntries([...indicators, ...values.map(({ inModel, value }) => [inModel, value])]);
  return {
    label,
    design: withSubjects(fit.design, [{ id: '', cluster: cluster ?? 0, covariates: own, ...historyOf(fit, who) }]),
    inNewCluster: cluster === undefined,
    given: [...given.keys()].filter((name) => (given.get(name) ?? null) !== null),
    warnings: values.flatMap(({ warnings }) => warnings),
  };
}

/** What is known of the person whom a prediction is for. */
export function knownOf(fit: Fitted, who: Who): Known {
  checkOptions("predict()'s first argument", who, ['id', 'covariates', 'cluster', 'events', 'aliveAt', 'entry']);
  if (!('id' in who)) return newPerson(fit, who);
  if (Object.keys(who).length === 1) return participant(fit, who.id);
  throw new InputError(
    "Give either { id } alone, for a participant's own history, or { covariates, cluster, events, aliveAt }.",
  );
}
