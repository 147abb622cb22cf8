import type { Warning } from '../base/warning.js';
import { Random } from '../math/random.js';
import { sum } from '../math/statistics.js';
import type { Design } from '../model/design.js';
import { drawSize, viewDraw, type Draw } from '../model/draw.js';
import type { Samples } from '../sampler/types.js';
import type { Participant, TimeUnit } from '../trial/data.js';
import { earliestEntry } from '../trial/history.js';
import type { Trial } from '../trial/trial.js';
import { wordsOf, type Words } from '../trial/wording.js';
import { verdict, type Verdict } from './convergence/verdict.js';
import { reportedDraws } from './parameters.js';
import { summaryRow, type SummaryRow } from './summary-row.js';

/** What every question to a posterior starts from. Whatever is costly is worked out once, when first needed. */
export class Fitted {
  #reported?: Map<string, Float64Array[]>;
  #parameters?: SummaryRow[];
  #verdict?: Verdict;

  constructor(
    readonly trial: Trial,
    readonly design: Design,
    readonly samples: Samples,
  ) {}

  get unit(): TimeUnit | null {
    return this.trial.data.unit;
  }

  get words(): Words {
    return wordsOf(this.trial.state);
  }

  get reported(): Map<string, Float64Array[]> {
    return (this.#reported ??= reportedDraws(this.design, this.samples.chains));
  }

  /** Each reported parameter, with its 95% interval and diagnostics. */
  get parameters(): readonly SummaryRow[] {
    return (this.#parameters ??= [...this.reported].map(([name, chains]) => summaryRow(name, chains)));
  }

  get verdict(): Verdict {
    return (this.#verdict ??= verdict(this.parameters, this.reported, this.samples));
  }

  /** What every table and figure made from this fit must carry: empty when it has converged. */
  get doubts(): Warning[] {
    return this.verdict.brief;
  }

  /** The trial's own record of each of the design's subjects, with every column and with clusters the model ignores. */
  get participants(): Participant[] {
    const byId = new Map(this.trial.data.participants.map((participant) => [participant.id, participant]));
    return this.design.subjects.map(({ id }) => byId.get(id)!);
  }

  /** 0, but for late entry. */
  get earliestEntry(): number {
    return earliestEntry(this.design.subjects);
  }

  get longestFollowUp(): number {
    return this.design.subjects.reduce((longest, { followUp }) => Math.max(longest, followUp), 0);
  }

  get drawCount(): number {
    return sum(this.samples.chains.map(({ values }) => values.length)) / drawSize(this.design);
  }

  /** A random stream that depends on the fit's seed and the purpose alone, so that a result is the same each time. */
  random(purpose: string): Random {
    return new Random(this.samples.seed, purpose);
  }

  /** At most `count` draws, evenly spaced through the chains. Left out: fewer for a larger trial. */
  thinned(count?: number): Draw[] {
    const participants = this.design.subjects.length;
    const kept = Math.min(this.drawCount, count ?? (participants <= 2500 ? 2000 : participants <= 20000 ? 1000 : 400));
    const size = drawSize(this.design);
    const { chains } = this.samples;
    const [total, perChain] = [this.drawCount, this.drawCount / chains.length];
    return Array.from({ length: kept }, (_, k) => {
      const s = Math.floor((k * total) / kept);
      const start = (s % perChain) * size;
      return viewDraw(this.design, chains[Math.floor(s / perChain)].values.subarray(start, start + size));
    });
  }
}

/** The numbers that answer a question, from which its table, sentences and figure are made. */
export interface Answer<Row> {
  fit: Fitted;
  rows: Row[];
  /** The probability that each interval holds. */
  level: number;
}
