import { sum } from '../math/statistics.js';
import type { Leg, LegResult, Waypoint } from './chain.js';
import { share } from './nuts/adaptation.js';
import { firstPlan, gradientsLeft, nextPlan, type Plan } from './plan.js';
import type { ChainDraws, Checkpoint, SampleOptions } from './types.js';

/** One chain's place in a run. `restarts` says which plan its warm-up belongs to. */
type Place = { at?: Waypoint; restarts: number; plan: Plan };

/** Short enough for a lively progress bar and a quick cancel; long enough that handing over a chain costs little. */
const LEG_SECONDS = 0.25;

const noDraws = (gradients = 0): ChainDraws => ({
  values: new Float64Array(0),
  transitions: 0,
  divergences: 0,
  gradients,
});

const isWaiting = ({ at }: Place): boolean => at?.adaptation.sharing === 'waiting';

/** The bookkeeping of a run: where each chain stands, what it has drawn, and what it should do next. */
export class Run {
  plan: Plan;
  chains: ChainDraws[];
  private readonly places: Place[];

  constructor(
    private readonly drawSize: number,
    private readonly options: SampleOptions,
  ) {
    const { resume, chains, warmup, draws } = options;
    const fresh = (): Place => ({ restarts: -1, plan: firstPlan(chains, warmup, draws) });
    this.places = resume ? (structuredClone(resume.states) as Place[]) : Array.from({ length: chains }, fresh);
    this.chains = resume ? [...resume.chains] : this.places.map(() => noDraws());
    this.plan = this.places[0].plan;
  }

  checkpoint(): Checkpoint {
    return { states: this.places.map((place) => ({ ...place, plan: this.plan })), chains: [...this.chains] };
  }

  /** The transitions that a chain has yet to make in this round. */
  remaining(chain: number): number {
    const { at, restarts } = this.places[chain];
    const warmed = restarts === this.plan.restarts && at ? at.adaptation.done : 0;
    return this.plan.warmup - warmed + this.plan.thin * this.drawsLeft(chain);
  }

  /** Whether a chain can go on. In a shared warm-up it must sometimes wait for the others. */
  isReady(chain: number): boolean {
    return this.remaining(chain) > 0 && !isWaiting(this.places[chain]);
  }

  /** Lets the chains go on if all are waiting, and says whether they were. */
  shareWarmup(): boolean {
    const { places } = this;
    if (!places.every(isWaiting)) return false;
    share(places.map(({ at }) => at!.adaptation)).forEach((adaptation, chain) => {
      places[chain] = { ...places[chain], at: { ...places[chain].at!, adaptation } };
    });
    return true;
  }

  /** The share of this round's work that is done, counting earlier rounds' draws, and the phase in words. */
  progress(): [fraction: number, phase: string] {
    const { warmup, draws, thin, restarts } = this.plan;
    const left = sum(this.chains.map((_, chain) => this.remaining(chain))) / this.chains.length;
    // When sampling goes on until convergence, the first round is seldom the last.
    const ahead = this.options.draws === undefined ? 0.4 * draws * thin : 0;
    const warming = restarts ? 'warming up again, with smaller steps' : 'warming up';
    return [
      (warmup + draws * thin - left) / (warmup + draws * thin + ahead),
      left > draws * thin ? warming : 'sampling',
    ];
  }

  nextLeg(chain: number): Leg {
    const { at, restarts } = this.places[chain];
    const { warmup: length, acceptance, thin } = this.plan;
    // Chains that warm up again may be in different modes, so each then learns for itself.
    const shared = this.plan.restarts === 0 && this.chains.length > 1;
    const warmup = restarts === this.plan.restarts ? undefined : { length, acceptance, shared };
    const draws = Math.min(this.drawsLeft(chain), 1000);
    const gradients = this.options.draws === undefined ? gradientsLeft(this.plan, this.chains, chain) : undefined;
    return { from: at ?? [this.options.seed, 'chain', chain], warmup, draws, thin, seconds: LEG_SECONDS, gradients };
  }

  finishLeg(chain: number, leg: LegResult): void {
    const before = this.chains[chain];
    const values = new Float64Array(before.values.length + leg.values.length);
    values.set(before.values);
    values.set(leg.values, before.values.length);
    this.chains[chain] = {
      values,
      transitions: before.transitions + leg.transitions,
      divergences: before.divergences + leg.divergences,
      gradients: before.gradients + leg.gradients,
    };
    this.places[chain] = { at: leg.to, restarts: this.plan.restarts, plan: this.plan };
  }

  /** Moves on to another round, if one is needed and allowed. */
  extend(shortfall: number, cap: number): boolean {
    const next = nextPlan(this.plan, this.chains, shortfall, cap);
    if (!next) return false;
    if (next.restarts > this.plan.restarts) this.chains = this.chains.map((chain) => noDraws(chain.gradients));
    else if (next.thin > this.plan.thin) this.chains = this.chains.map((chain) => this.halve(chain));
    this.plan = next;
    return true;
  }

  private drawsLeft(chain: number): number {
    return this.plan.draws - this.chains[chain].values.length / this.drawSize;
  }

  private halve(chain: ChainDraws): ChainDraws {
    const size = this.drawSize;
    const values = new Float64Array(chain.values.length / 2);
    for (let at = 0; at < values.length; at += size)
      values.set(chain.values.subarray(2 * at + size, 2 * at + 2 * size), at);
    return { ...chain, values };
  }
}
