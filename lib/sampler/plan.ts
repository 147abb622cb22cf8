// How long to sample. Every decision rests on the draws alone, so it is the same on any machine and after a resume.
import { power } from '../math/special.js';
import { sum } from '../math/statistics.js';
import type { Design } from '../model/design.js';
import type { ChainDraws } from './types.js';

/** What all chains do in the present round, as plain JSON. */
export interface Plan {
  warmup: number;
  acceptance: number;
  /** Draws that each chain has at the end of the round, one every `thin` transitions. */
  draws: number;
  thin: number;
  /** How many times the draws were set aside, to warm up again. */
  restarts: number;
  /** The gradients that each chain had taken by the last of those times. */
  setAside?: number[];
}

/** For one chain, two, three, and more: they pool what they learn. */
const SHARED_WARMUPS = [150, 100, 80, 70];
const LATER_WARMUP = 300;
const FIRST_DRAWS = 100;
/** Transitions a chain before a doubtful start is given up. */
const PATIENCE = 800;
/** Beyond this a chain is thinned, which bounds memory and the size of a saved fit. */
const MAX_KEPT = 2000;
/** The cap, for each chain, on transitions after warm-up. */
export const MAX_TRANSITIONS = 16_000;
/**
 * Where the latent class model needs more, its classes stand in for a frailty, and its iterations are slow as well. A
 * trial with fewer participants gets more in proportion.
 */
const CLASS_CAP = { transitions: 1400, participants: 600 };
/** A sound chain takes 10 to 50 gradients an iteration. One that needs far more gets only so many in all. */
const LABOURED = { perIteration: 200, inAll: 30_000 };
const ACCEPTANCES = [0.8, 0.9, 0.96, 0.99];
/** A little under the 0.5% that counts as converged. */
const DIVERGENT_SHARE = 0.0045;

export function capOf({ structure, subjects }: Design): number {
  if (!structure.latentClasses) return MAX_TRANSITIONS;
  const factor = Math.max(1, Math.floor(CLASS_CAP.participants / subjects.length));
  return Math.min(MAX_TRANSITIONS, factor * CLASS_CAP.transitions);
}

export function firstPlan(chains: number, warmup: number | undefined, draws: number | undefined): Plan {
  warmup ??= SHARED_WARMUPS[chains - 1] ?? SHARED_WARMUPS.at(-1)!;
  return { warmup, acceptance: ACCEPTANCES[0], draws: draws ?? FIRST_DRAWS, thin: 1, restarts: 0 };
}

/** The gradients that a chain may yet take in this round. With none left, its steps are too small to get anywhere. */
export function gradientsLeft(plan: Plan, chains: ChainDraws[], chain: number): number {
  const most = Math.max(LABOURED.inAll, LABOURED.perIteration * (plan.warmup + plan.draws * plan.thin));
  return most - chains[chain].gradients + (plan.setAside?.[chain] ?? 0);
}

export const isLabouring = (plan: Plan, chains: ChainDraws[]): boolean =>
  chains.some((_, chain) => gradientsLeft(plan, chains, chain) <= 0);

/** The next round, or undefined when sampling is over. `shortfall` is how many times the present draws are needed. */
export function nextPlan(
  plan: Plan,
  chains: ChainDraws[],
  shortfall: number,
  cap: number = MAX_TRANSITIONS,
): Plan | undefined {
  if (isLabouring(plan, chains)) return undefined;
  const made = plan.draws * plan.thin;
  const divergences = sum(chains.map((chain) => chain.divergences));
  const allowed = DIVERGENT_SHARE * made * chains.length;
  const restarts = plan.restarts + 1;
  const curable = restarts < ACCEPTANCES.length;
  // Smaller steps cure divergences, though a few among the first draws may be chance.
  const diverging = divergences > (made < PATIENCE ? 2 * allowed + 3 : allowed);
  // Chains that are still far apart may have ended warm-up too early. Under a lowered cap there is no room to try again.
  const hasRoom = cap >= MAX_TRANSITIONS;
  const lost = shortfall > 8 && made >= PATIENCE && plan.restarts === 0 && hasRoom;
  if ((diverging || lost) && curable) {
    return {
      warmup: Math.max(plan.warmup, LATER_WARMUP),
      acceptance: ACCEPTANCES[restarts],
      draws: 3 * FIRST_DRAWS,
      thin: 1,
      restarts,
      setAside: chains.map((chain) => chain.gradients),
    };
  }
  if ((shortfall <= 1 && (divergences <= allowed || !curable)) || made >= cap) return undefined;
  const wanted = Math.min(cap, made * Math.min(2, Math.max(1.2, power(shortfall, 0.8))));
  const thin = wanted > MAX_KEPT * plan.thin ? 2 * plan.thin : plan.thin;
  return { ...plan, draws: 2 * Math.ceil(wanted / thin / 2), thin };
}
