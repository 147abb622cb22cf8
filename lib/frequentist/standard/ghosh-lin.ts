// Ghosh and Lin's (2002) proportional means. Someone who dies at D stays in the risk set at t with weight G(t−) / G(D−),
// the chance that they would still be followed, where G is the Kaplan–Meier curve of censoring.
import { sorted } from '../../math/statistics.js';
import { countUpTo, running, tally, type Step } from '../../trial/estimators.js';
import { cox, rootSumOfSquares, type Influence } from './cox.js';
import type { Fit } from './newton.js';
import type { Member, Spell } from './people.js';
import type { WeightedSpell } from './risk-sets.js';

interface Censoring {
  times: number[];
  counts: number[];
  /** How many could have been censored at each time. A death at that very time came first. */
  exposed: number[];
  /** G(t−). */
  stillFollowed(time: number): number;
}

const endOf = ({ alive }: Member): number => alive.at(-1)?.to ?? 0;

function censoringOf(members: readonly Member[]): Censoring {
  const ends = sorted(members.map(endOf));
  const { times, counts } = tally(members.filter(({ participant }) => !participant.died).map(endOf));
  const exposed = times.map((time, k) => ends.length - countUpTo(ends, time) + counts[k]);
  const logShare = running(times, (k) => Math.log1p(-counts[k] / exposed[k]));
  // An event that was moved on by a moment keeps the weights of its own tick.
  return { times, counts, exposed, stillFollowed: (time) => Math.exp(logShare(Math.floor(time), true)) };
}

/** What each participant does to the slope by way of G: ∫ q(c) / Y(c) dM(c), over their martingale of censoring. */
function throughCensoring(
  members: readonly Member[],
  spells: readonly WeightedSpell[],
  { times, counts, exposed, stillFollowed }: Censoring,
  { risk, z, eventTimes, hazard, meanZ }: Influence,
): number[] {
  const dead = [...spells.keys()].filter((i) => spells[i].weight).sort((a, b) => spells[a].from - spells[b].from);
  const deathTimes = dead.map((i) => Math.floor(spells[i].from));
  const overDead = (value: (i: number) => number): Step =>
    running(deathTimes, (k) => spells[dead[k]].weight! * risk[dead[k]] * value(dead[k]));
  const overLater = (value: (e: number) => number): Step => {
    const upTo = running([...eventTimes].map(Math.floor), (e) => stillFollowed(eventTimes[e]) * hazard[e] * value(e));
    return (time) => upTo(Infinity) - upTo(time);
  };
  const [deadRisk, deadZ] = [overDead(() => 1), overDead((i) => z[i])];
  const [laterHazard, laterZ] = [overLater(() => 1), overLater((e) => meanZ[e])];
  // q(c) is the part of the score that those dead by c give at the events after c.
  const jumps = times.map((c, k) => (deadZ(c) * laterHazard(c) - deadRisk(c) * laterZ(c)) / exposed[k]);
  const expected = running(times, (k) => (jumps[k] * counts[k]) / exposed[k]);
  return members.map((one) => {
    const end = endOf(one);
    return one.participant.died ? -expected(end, true) : jumps[countUpTo(times, end, true)] - expected(end);
  });
}

/** A mean is over everyone. Someone between two at-risk intervals has no events, as the dead have none, and still counts. */
function withoutGaps(one: Member): Spell[] {
  const spells = one.recurrent.map((spell, k) => ({ ...spell, from: one.recurrent[k - 1]?.to ?? spell.from }));
  const [from, to] = [spells.at(-1)?.to ?? Infinity, endOf(one)];
  return from < to ? [...spells, { from, to, event: false, x: one.x }] : spells;
}

export function ghoshLin(members: readonly Member[], start?: Float64Array): Fit {
  const censoring = censoringOf(members);
  const people = members.map((one): WeightedSpell[] => {
    const spells = withoutGaps(one);
    if (!one.participant.died) return spells;
    const from = Math.max(endOf(one), spells.at(-1)?.to ?? 0);
    const weight = 1 / censoring.stillFollowed(from);
    return [...spells, { from, to: Infinity, event: false, x: one.x, weight }];
  });
  const fit = cox(people, start, censoring.stillFollowed);
  function standardError(): number {
    const influence = fit.influence();
    const indirect = throughCensoring(members, people.flat(), censoring, influence);
    return rootSumOfSquares(influence.ofPeople.map((direct, i) => direct + indirect[i]));
  }
  return { ...fit, standardError };
}
