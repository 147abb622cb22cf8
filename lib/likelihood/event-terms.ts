// E, the factor of the events' own rates, for the whole trial and relative to each participant's mean row. It needs no
// integral, so it stays out of the kernel. Nearly all of it is linear in β and log λ, and is summed once.
import { baselineSteps, pieceOf } from '../model/baseline.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { shiftIn, type Episode } from '../model/episodes.js';
import type { Gradient } from './gradient.js';
import { kernelBaseline, type EventsAt, type KernelBaseline, type Stretch } from './kernel-baseline.js';
import { observedEvents } from './participant.js';

/** Counted rows whose expected counts are in proportion, and are sums over several episodes or pieces. */
interface Sum {
  count: number;
  /** Relative to the first part's predictor. `weight` is the exponential of that, at the last `evaluate`. */
  parts: (Pick<Episode, 'departure' | 'offset'> & { stretches: Stretch[]; weight: number })[];
  /** At the last `evaluate`. */
  expected: number;
}

export class EventTerms {
  /** It holds the terms in log λ₀ of the events that have a rate of their own. */
  readonly baseline: KernelBaseline;
  /** The sums of the departures and of the offsets at the events. */
  private readonly linear: Pick<Episode, 'departure' | 'offset'>;
  private readonly sums: Sum[];

  constructor(design: Design) {
    const { recurrent, subjects } = design;
    const steps = baselineSteps(design.baseline);
    const points: EventsAt[] = [];
    const rows = new Map<string, { count: number; parts: Episode[] }>();
    this.linear = { departure: new Float64Array(recurrent.episodes ? recurrent.columns.length : 0), offset: 0 };
    for (let i = 0; i < subjects.length; i++) {
      const { exact, counted } = observedEvents(design, i);
      for (const { time, episode } of exact) {
        this.addLinear(episode, 1);
        points.push({ time, stratum: episode.stratum, count: 1 });
      }
      for (const { count, parts } of counted) {
        const [first] = parts;
        this.addLinear(first, count);
        if (steps && parts.length === 1 && first.from >= (steps[pieceOf(steps, first.to) - 1] ?? 0)) {
          // The rate is level over this row, so its events may as well all be at its end.
          this.linear.offset += count * Math.log(first.to - first.from);
          points.push({ time: first.to, stratum: first.stratum, count });
          continue;
        }
        const relative = parts.map((part) => relativeTo(first, part));
        const key = relative.map((part) => Object.values(part).join()).join(';');
        rows.set(key, { count: count + (rows.get(key)?.count ?? 0), parts: relative });
      }
    }
    const baseline = (this.baseline = kernelBaseline(design, points));
    this.sums = [...rows.values()].map(({ count, parts }) => ({
      count,
      parts: parts.map((part) => ({ ...part, stretches: baseline.stretches([part]), weight: 1 })),
      expected: 0,
    }));
  }

  /** log E, but for what `baseline.load` gives. */
  evaluate({ recurrent, baseline: parameters }: Draw): number {
    let total = shiftIn(this.linear, recurrent);
    for (const sum of this.sums) {
      sum.expected = 0;
      for (const part of sum.parts) {
        if (part !== sum.parts[0]) part.weight = Math.exp(shiftIn(part, recurrent));
        for (const stretch of part.stretches) sum.expected += part.weight * this.baseline.integral(parameters, stretch);
      }
      total += sum.count * Math.log(sum.expected);
    }
    return Number.isFinite(total) ? total : -Infinity;
  }

  /** After `evaluate` at the same draw. */
  addGradient({ baseline: parameters }: Draw, gradient: Gradient): void {
    const { departure: totals } = this.linear;
    for (let k = 0; k < totals.length; k++) gradient.recurrent[k] += totals[k];
    for (const { count, parts, expected } of this.sums) {
      for (const { departure, stretches, weight } of parts) {
        let share = 0;
        for (const stretch of stretches)
          share += this.baseline.addSlopes(parameters, stretch, (count * weight) / expected, gradient.baseline);
        for (let k = 0; k < departure.length; k++) gradient.recurrent[k] += share * departure[k];
      }
    }
  }

  private addLinear({ departure, offset }: Episode, count: number): void {
    this.linear.offset += count * offset;
    departure.forEach((value, k) => (this.linear.departure[k] += count * value));
  }
}

const relativeTo = (first: Episode, part: Episode): Episode => ({
  ...part,
  departure: part === first ? new Float64Array(0) : part.departure.map((value, k) => value - first.departure[k]),
  offset: part.offset - first.offset,
});
