// The seven methods: when each applies, and how it is fitted.
import { listSome } from '../../base/format.js';
import type { Participant, TimeUnit } from '../../trial/data.js';
import { Estimators } from '../../trial/estimators.js';
import { earliestEntry, hasEvent } from '../../trial/history.js';
import { timeInWords } from '../../trial/units.js';
import { cox, rootSumOfSquares } from './cox.js';
import { ghoshLin } from './ghosh-lin.js';
import { negativeBinomial } from './negative-binomial.js';
import { DoesNotApply, NoAnswer, type Fit } from './newton.js';
import type { Member, Spell } from './people.js';

export const METHODS = [
  'lwyy',
  'lwyyComposite',
  'negativeBinomial',
  'ghoshLin',
  'coxFirstEvent',
  'coxDeath',
  'meanEvents',
] as const;

/** One of the standard analyses. */
export type StandardMethod = (typeof METHODS)[number];

export interface Setting {
  /** Of the mean events. */
  time: number;
  unit: TimeUnit | null;
  /** The covariates adjusted for that change over time. */
  varying: readonly string[];
}

const ARMS = ['control', 'treated'];

export const byArm = (members: readonly Member[]): Participant[][] =>
  [false, true].map((arm) => members.filter(({ treated }) => treated === arm).map(({ participant }) => participant));

function needInEachArm(members: readonly Member[], outcomes: string, has: (one: Participant) => boolean): void {
  const armsWithout = (test: (one: Participant) => boolean): string[] =>
    ARMS.filter((_, k) => !members.some(({ treated, participant }) => +treated === k && test(participant)));
  const [empty] = armsWithout(() => true);
  if (empty) throw new NoAnswer(`the ${empty} arm has nobody`);
  const lacking = armsWithout(has);
  if (lacking.length === 2) throw new DoesNotApply(`there are no ${outcomes}`);
  if (lacking.length === 1) throw new NoAnswer(`the ${lacking[0]} arm has no ${outcomes}`);
}

function needExactTimes(members: readonly Member[]): void {
  if (members.some(({ participant }) => participant.counts))
    throw new DoesNotApply('the times of events are needed, and the trial has only counts');
}

function needFixedCovariates({ varying }: Setting): void {
  const names = listSome(varying.map((name) => `'${name}'`));
  if (names) throw new NoAnswer(`covariates must be fixed, so leave out what changes over time (${names})`);
}

function needCommonEntry(members: readonly Member[]): void {
  const participants = members.map(({ participant }) => participant);
  const earliest = earliestEntry(participants);
  if (participants.some(({ entry = 0 }) => entry > earliest))
    throw new DoesNotApply(
      'the dead must stay in the risk set, and with late entry those who died before it are unseen',
    );
}

function untilFirstEvent({ recurrent }: Member): Spell[] {
  const first = recurrent.findIndex(({ event }) => event);
  return first < 0 ? recurrent : recurrent.slice(0, first + 1);
}

function meanEvents(members: readonly Member[], { time, unit }: Setting): Fit {
  const when = timeInWords(time, unit);
  needInEachArm(members, `events by ${when}`, ({ eventTimes }) => eventTimes[0] <= time);
  const [control, treated] = byArm(members).map((participants, k) => {
    const estimators = new Estimators(participants);
    if (estimators.longest < time)
      throw new NoAnswer(`nobody in the ${ARMS[k]} arm is followed to ${when}, so choose an earlier time`);
    return estimators.meanEvents();
  });
  return {
    logRatio: Math.log(treated.mean(time) / control.mean(time)),
    standardError: () => rootSumOfSquares([control, treated].map((arm) => arm.standardError(time) / arm.mean(time))),
  };
}

/** Throws `NoAnswer` if the method does not apply or does not converge. */
export function fitMethod(
  method: StandardMethod,
  members: readonly Member[],
  setting: Setting,
  start?: Float64Array,
): Fit {
  const coxOn = (spellsOf: (one: Member) => Spell[]): Fit => cox(members.map(spellsOf), start);
  switch (method) {
    case 'lwyy':
      needExactTimes(members);
      needInEachArm(members, 'events', hasEvent);
      return coxOn(({ recurrent }) => recurrent);
    case 'lwyyComposite':
      needExactTimes(members);
      needInEachArm(members, 'events or deaths', (one) => hasEvent(one) || one.died);
      return coxOn(({ composite }) => composite);
    case 'negativeBinomial':
      needFixedCovariates(setting);
      needInEachArm(members, 'events', hasEvent);
      return negativeBinomial(members, start);
    case 'ghoshLin':
      needExactTimes(members);
      needCommonEntry(members);
      needFixedCovariates(setting);
      needInEachArm(members, 'events', hasEvent);
      return ghoshLin(members, start);
    case 'coxFirstEvent':
      needExactTimes(members);
      needInEachArm(members, 'events', hasEvent);
      return coxOn(untilFirstEvent);
    case 'coxDeath':
      needInEachArm(members, 'deaths', ({ died }) => died);
      return coxOn(({ alive }) => alive);
    case 'meanEvents':
      return meanEvents(members, setting);
  }
}
