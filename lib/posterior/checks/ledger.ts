// Fills in the tables of tally.ts, for each of hundreds of replicates.
import { pieceOf } from '../../model/baseline.js';
import type { History } from '../../trial/data.js';
import type { Stay } from './splits.js';
import { timesOf, type Outcome, type Table, type Tally } from './tally.js';

/** The spans (from, to] in which a person could have the outcome. */
function spansOf(outcome: Outcome, { atRisk, eventTimes, entry = 0, followUp }: History): History['atRisk'] {
  if (outcome === 'deaths') return [[entry, followUp]];
  if (outcome === 'events' || eventTimes.length === 0) return atRisk;
  return atRisk.filter(([from]) => from < eventTimes[0]).map(([from, to]) => [from, Math.min(to, eventTimes[0])]);
}

/**
 * A table as it is filled in. A span is the time from 0 to its end, less that to its start. Each end is noted in its own
 * period alone, so a person costs the same however many periods they pass through.
 */
class Ledger {
  readonly #periods: number;
  /** By bin and then period: the outcomes; the ends, with their signs; and how far into the period those lie. */
  readonly #counts: Float64Array;
  readonly #ends: Float64Array;
  readonly #depths: Float64Array;

  constructor(readonly table: Table) {
    this.#periods = table.cuts.length + 1;
    const size = table.split.labels.length * this.#periods;
    [this.#counts, this.#ends, this.#depths] = [0, 1, 2].map(() => new Float64Array(size));
  }

  count(person: number, time: number): void {
    const { split, cuts } = this.table;
    let bin = split.onlyBins[person];
    if (bin < 0) bin = split.stays[person].find(({ from, to }) => time > from && time <= to)?.bin ?? -1;
    if (bin >= 0) this.#counts[bin * this.#periods + pieceOf(cuts, time)]++;
  }

  end(bin: number, sign: number, time: number, period: number = pieceOf(this.table.cuts, time)): void {
    this.#ends[bin * this.#periods + period] += sign;
    this.#depths[bin * this.#periods + period] += sign * (period > 0 ? time - this.table.cuts[period - 1] : time);
  }

  tally(): Tally {
    const { split, cuts } = this.table;
    const row = (values: Float64Array, bin: number): Float64Array =>
      values.subarray(bin * this.#periods, (bin + 1) * this.#periods);
    const exposure = split.labels.map((_, bin) => {
      const [ends, times] = [row(this.#ends, bin), row(this.#depths, bin)];
      for (let period = cuts.length - 1, through = 0; period >= 0; period--) {
        through += ends[period + 1];
        times[period] += through * (cuts[period] - (cuts[period - 1] ?? 0));
      }
      return times;
    });
    return { counts: split.labels.map((_, bin) => row(this.#counts, bin)), exposure };
  }
}

/** Ledgers with one outcome and the same cuts. */
function fill(ledgers: Ledger[], histories: readonly History[]): void {
  const { outcome, cuts } = ledgers[0].table;
  histories.forEach((one, i) => {
    for (const time of timesOf(outcome, one)) for (const ledger of ledgers) ledger.count(i, time);
    for (const span of spansOf(outcome, one)) {
      const period = pieceOf(cuts, span[1]);
      for (const ledger of ledgers) {
        const { stays, onlyBins } = ledger.table.split;
        if (onlyBins[i] >= 0 && span[0] === 0) ledger.end(onlyBins[i], 1, span[1], period);
        else for (const stay of stays[i]) addPart(ledger, span, stay);
      }
    }
  });
}

function addPart(ledger: Ledger, span: readonly [number, number], stay: Stay): void {
  const from = Math.max(span[0], stay.from);
  const to = Math.min(span[1], stay.to);
  if (from >= to) return;
  ledger.end(stay.bin, 1, to);
  ledger.end(stay.bin, -1, from);
}

/** Fills in each table from one trial. */
export function tallyEach(tables: readonly Table[], histories: readonly History[]): Tally[] {
  const ledgers = tables.map((table) => new Ledger(table));
  const kinds = tables.map(({ outcome, cuts }) => `${outcome} ${cuts.join()}`);
  for (const kind of new Set(kinds))
    fill(
      ledgers.filter((_, t) => kinds[t] === kind),
      histories,
    );
  return ledgers.map((ledger) => ledger.tally());
}
