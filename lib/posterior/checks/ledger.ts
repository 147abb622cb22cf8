// Fills in the tables of tally.ts, for each of hundreds of replicates.
import { pieceOf } from '../../model/baseline.js';
import type { HistoryColumns, Intervals, Occurrences } from '../../trial/history-columns.js';
import type { Stay } from './splits.js';
import { occurrences, type Outcome, type Table, type Tally } from './tally.js';

/** The spans (from, to] in which people could have the outcome, which they had at `happened`. Some may be empty. */
function spansOf(outcome: Outcome, { atRisk, entry, followUp }: HistoryColumns, happened: Occurrences): Intervals {
  if (outcome === 'events') return atRisk;
  if (outcome === 'deaths') {
    const who = new Int32Array(entry.length);
    for (let i = 0; i < who.length; i++) who[i] = i;
    return { who, from: entry, to: followUp };
  }
  const [until, to] = [followUp.slice(), atRisk.to.slice()];
  for (let k = 0; k < happened.who.length; k++) until[happened.who[k]] = happened.time[k];
  for (let k = 0; k < to.length; k++) to[k] = Math.min(to[k], until[atRisk.who[k]]);
  return { ...atRisk, to };
}

function periodsOf(cuts: readonly number[], times: Float64Array): Int32Array {
  const periods = new Int32Array(times.length);
  for (const cut of cuts) for (let k = 0; k < times.length; k++) periods[k] += +(times[k] > cut);
  return periods;
}

const binAt = (stays: Stay[], time: number): number =>
  stays.find(({ from, to }) => time > from && time <= to)?.bin ?? -1;

/**
 * A table as it is filled in. A span is the time from 0 to its end, less that to its start. Each end is noted in its own
 * period alone, so a person costs the same however many periods they pass through.
 */
class Ledger {
  readonly #periods: number;
  readonly #starts: Float64Array;
  /** By bin and then period: the outcomes; the ends, with their signs; and how far into the period those lie. */
  readonly #counts: Float64Array;
  readonly #ends: Float64Array;
  readonly #depths: Float64Array;

  constructor(readonly table: Table) {
    this.#periods = table.cuts.length + 1;
    this.#starts = Float64Array.of(0, ...table.cuts);
    const size = table.split.labels.length * this.#periods;
    [this.#counts, this.#ends, this.#depths] = [0, 1, 2].map(() => new Float64Array(size));
  }

  count({ who, time }: Occurrences, periods: Int32Array): void {
    const { onlyBins, stays } = this.table.split;
    for (let k = 0; k < who.length; k++) {
      const bin = onlyBins[who[k]] >= 0 ? onlyBins[who[k]] : binAt(stays[who[k]], time[k]);
      if (bin >= 0) this.#counts[bin * this.#periods + periods[k]]++;
    }
  }

  /** `periods` are those of the spans' ends. */
  expose({ who, from, to }: Intervals, periods: Int32Array): void {
    const { onlyBins, stays } = this.table.split;
    for (let k = 0; k < who.length; k++) {
      if (onlyBins[who[k]] >= 0 && from[k] === 0) this.#end(onlyBins[who[k]], 1, to[k], periods[k]);
      else
        for (const stay of stays[who[k]])
          this.#addPart(Math.max(from[k], stay.from), Math.min(to[k], stay.to), stay.bin);
    }
  }

  #addPart(from: number, to: number, bin: number): void {
    if (from >= to) return;
    this.#end(bin, 1, to, pieceOf(this.table.cuts, to));
    this.#end(bin, -1, from, pieceOf(this.table.cuts, from));
  }

  #end(bin: number, sign: number, time: number, period: number): void {
    this.#ends[bin * this.#periods + period] += sign;
    this.#depths[bin * this.#periods + period] += sign * (time - this.#starts[period]);
  }

  tally(): Tally {
    const { split, cuts } = this.table;
    const row = (values: Float64Array, bin: number): Float64Array =>
      values.subarray(bin * this.#periods, (bin + 1) * this.#periods);
    const exposure = split.labels.map((_, bin) => {
      const [ends, times] = [row(this.#ends, bin), row(this.#depths, bin)];
      for (let period = cuts.length - 1, through = 0; period >= 0; period--) {
        through += ends[period + 1];
        times[period] += through * (cuts[period] - this.#starts[period]);
      }
      return times;
    });
    return { counts: split.labels.map((_, bin) => row(this.#counts, bin)), exposure };
  }
}

/** Ledgers with one outcome and the same cuts. */
function fill(ledgers: Ledger[], histories: HistoryColumns): void {
  const { outcome, cuts } = ledgers[0].table;
  const happened = occurrences(outcome, histories);
  const spans = spansOf(outcome, histories, happened);
  const [ofOutcomes, ofEnds] = [periodsOf(cuts, happened.time), periodsOf(cuts, spans.to)];
  for (const ledger of ledgers) {
    ledger.count(happened, ofOutcomes);
    ledger.expose(spans, ofEnds);
  }
}

/** Fills in each table from one trial. */
export function tallyEach(tables: readonly Table[], histories: HistoryColumns): Tally[] {
  const ledgers = tables.map((table) => new Ledger(table));
  const kinds = tables.map(({ outcome, cuts }) => `${outcome} ${cuts.join()}`);
  for (const kind of new Set(kinds))
    fill(
      ledgers.filter((_, t) => kinds[t] === kind),
      histories,
    );
  return ledgers.map((ledger) => ledger.tally());
}
