import type { Random } from '../math/random.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import { FastLikelihood } from './fast.js';
import { sumClasses } from './latent-class/pointwise.js';
import { ParticipantRows } from './latent-class/rows.js';
import { shapeMixture } from './mixture.js';
import { logEventTerm, observedEvents, type ObservedEvents } from './participant.js';
import type { PointwiseValues } from './pointwise-values.js';

/** Twice the sampler's nodes, which squares the error. */
const FINENESS = 2;

/** Room in the table, in log time, for what covariates, clusters and frailties add to a residual. */
const RESIDUAL_MARGIN = 30;

/**
 * Tabulates a draw's own shapes, and returns the scale to evaluate with. The table is finest around e = 0, and as fine
 * as the sharpest shape needs, so long as it still reaches every residual.
 */
export function tabulateDraw(fast: FastLikelihood, draw: Draw): number {
  if (!fast.design.structure.terminal) return 1;
  const { shapes, weights } = shapeMixture(fast.design, draw);
  const { at, logTimeCentre, logTimeReach } = fast.packed;
  const reach = logTimeReach + Math.abs(logTimeCentre - draw.terminalIntercept[0]) + RESIDUAL_MARGIN;
  const scale = Math.min(at.TABLE_REACH / reach, Math.max(...shapes.filter((_, k) => weights[k] > 1e-6)));
  fast.setMixture({ shapes: shapes.map((shape) => shape / scale), weights }, 0);
  return scale;
}

/** Every participant's likelihood and latent variables, draw after draw. The arrays are reused. */
export class Pointwise {
  private readonly engine: FastLikelihood | ParticipantRows;
  private readonly values: PointwiseValues;
  private readonly clusters: Int32Array;
  /** Those with a factor that the kernel leaves out: for their events, or their death. */
  private readonly eventful: { index: number; events: ObservedEvents; deathTime?: number }[];

  /** For what is averaged over draws, the sampler's own nodes serve: their error is some 3% of the Monte Carlo error. */
  static forAverages(design: Design): Pointwise {
    return new Pointwise(design, 1);
  }

  constructor(
    private readonly design: Design,
    fineness: number = FINENESS,
  ) {
    this.engine = design.structure.latentClasses ? new ParticipantRows(design) : new FastLikelihood(design, fineness);
    this.clusters = Int32Array.from(design.subjects, ({ cluster }) => cluster);
    this.eventful = design.subjects.flatMap(({ eventTimes, died, followUp }, index) => {
      const deathTime = died && design.structure.terminal ? followUp : undefined;
      return eventTimes.length > 0 || deathTime ? { index, events: observedEvents(design, index), deathTime } : [];
    });
    const blank = (): Float64Array => new Float64Array(design.subjects.length);
    this.values = { logLikelihood: blank(), zeroProbability: blank(), rateShift: blank(), timeShift: blank() };
  }

  /** With `random` it gives the shifts, and without it the log likelihoods and the chances of a structural zero. */
  evaluate(draw: Draw, random?: Random): PointwiseValues {
    if (!(this.engine instanceof FastLikelihood)) sumClasses(this.engine, draw, this.values, random);
    else if (random) this.readShifts(this.engine, draw, random);
    else this.readLikelihoods(this.engine, draw);
    return this.values;
  }

  private readShifts(fast: FastLikelihood, draw: Draw, random: Random): void {
    if (fast.drawLatents(draw, tabulateDraw(fast, draw), random.uniform(), random) === -Infinity) return;
    const { clusters } = this;
    const { rateShift, timeShift } = this.values;
    const { floats, latentLanes, at } = fast.packed;
    const { frailtySd } = draw;
    const [frailty, xi1] = [at.FRAILTY / 4, draw.xi1[0] ?? 0];
    for (let i = 0; i < clusters.length; i++) {
      rateShift[i] = floats[latentLanes[i] + frailty] * frailtySd[clusters[i]];
      timeShift[i] = xi1 * rateShift[i];
    }
  }

  private readLikelihoods(fast: FastLikelihood, draw: Draw): void {
    const { logLikelihood, zeroProbability } = this.values;
    const { floats, latentLanes, at } = fast.packed;
    const scale = tabulateDraw(fast, draw);
    if (fast.keepEach(draw, scale) === -Infinity) {
      logLikelihood.fill(-Infinity);
      return;
    }
    const [own, zero] = [at.LOG_LIKELIHOOD / 4, at.ZERO_PROBABILITY / 4];
    for (let i = 0; i < latentLanes.length; i++) {
      logLikelihood[i] = floats[latentLanes[i] + own];
      zeroProbability[i] = floats[latentLanes[i] + zero];
    }
    for (const { index, events, deathTime } of this.eventful)
      logLikelihood[index] += (deathTime ? Math.log(scale / deathTime) : 0) + logEventTerm(this.design, draw, events);
  }
}
