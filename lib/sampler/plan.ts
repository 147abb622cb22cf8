// How long to sample. Every decision rests on the draws alone, so it is the same on any machine and after a resume.
import { power } from '../math/special.js';
import { sum } from '../math/statistics.js';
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

const WARMUP = 150;
const FIRST_DRAWS = 100;
/** Transitions a chain before a doubtful start is given up. */
const PATIENCE = 800;
/** Beyond this a chain is thinned, which bounds memory and the size of a saved fit. */
const MAX_KEPT = 2000;
/** The cap, for each chain, on transitions after warm-up. */
export const MAX_TRANSITIONS = 16_000;
/** A sound chain takes 10 to 50 gradients an iteration. One that needs far more gets only so many in all. */
const LABOURED = { perIteration: 200, inAll: 150_000 };
const ACCEPTANCES = [0.8, 0.9, 0.96, 0.99];
/** A little under the 0.5% that counts as converged. */
const DIVERGENT_SHARE = 0.0045;

export function firstPlan(warmup: number | undefined, draws: number | undefined): Plan {
  return { warmup: warmup ?? WARMUP, acceptance: ACCEPTANCES[0], draws: draws ?? FIRST_DRAWS, thin: 1, restarts: 0 };
}

/** Whether a chain's steps have become so small that another round could take hours. */
export function isLabouring(plan: Plan, chains: ChainDraws[]): boolean {
  const most = Math.max(LABOURED.inAll, LABOURED.perIteration * (plan.warmup + plan.draws * plan.thin));
  return chains.some(({ gradients }, chain) => gradients - (plan.setAside?.[chain] ?? 0) > most);
}

/** The next round, or undefined when sampling is over. `shortfall` is how many times the present draws are needed. */
export function nextPlan(plan: Plan, chains: ChainDraws[], shortfall: number): Plan | undefined {
  if (isLabouring(plan, chains)) return undefined;
  const made = plan.draws * plan.thin;
  const divergences = sum(chains.map((chain) => chain.divergences));
  const allowed = DIVERGENT_SHARE * made * chains.length;
  const restarts = plan.restarts + 1;
  const curable = restarts < ACCEPTANCES.length;
  // Smaller steps cure divergences, though a few among the first draws may be chance.
  const diverging = divergences > (made < PATIENCE ? 2 * allowed + 3 : allowed);
  // Chains that are still far apart may have ended warm-up too early.
  const lost = shortfall > 8 && made >= PATIENCE && plan.restarts === 0;
  if ((diverging || lost) && curable) {
    return {
      warmup: Math.max(plan.warmup, 2 * WARMUP),
      acceptance: ACCEPTANCES[restarts],
      draws: 3 * FIRST_DRAWS,
      thin: 1,
      restarts,
      setAside: chains.map((chain) => chain.gradients),
    };
  }
  if ((shortfall <= 1 && (divergences <= allowed || !curable)) || made >= MAX_TRANSITIONS) return undefined;
  const wanted = Math.min(MAX_TRANSITIONS, made * Math.min(2, Math.max(1.2, power(shortfall, 0.8))));
  const thin = wanted > MAX_KEPT * plan.thin ? 2 * plan.thin : plan.thin;
  return { ...plan, draws: 2 * Math.ceil(wanted / thin / 2), thin };
}
