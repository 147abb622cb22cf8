/** One latent class. The weights are the sizes over their total, so Exp(1) sizes give Dirichlet(1) weights. */
export interface LatentClass {
  size: number;
  /** a, added to the log rate. */
  rate: number;
  /** b, added to log survival time. */
  time: number;
}

/**
 * The classes, and the parameters that trade off against them. The levels are measured so that the data fix them
 * whatever the classes are.
 */
export interface ClassState {
  classes: readonly LatentClass[];
  /** A change in the log of the mean event rate. */
  rateLevel: number;
  /** A quantile of log survival time. */
  timeLevel: number;
  logShape: number;
}

/** What the classes add to the levels: log λ is the log mean rate less `rate`, and α₀ is `timeLevel` less `time`. */
export interface Offsets {
  rate: number;
  time: number;
}

export const totalSize = (classes: readonly LatentClass[]): number => classes.reduce((sum, { size }) => sum + size, 0);

/** People as the classes see them, given the slopes and the baseline's form. A row may stand for many. */
export interface ClassRows {
  events: Float64Array;
  died: Float64Array;
  /** Λ·e^(β'X): the expected events at the mean rate. */
  expected: Float64Array;
  /** log R − α'Z. */
  logTime: Float64Array;
  /** How many people the row stands for; one each if left out. */
  counts?: Float64Array;
}

/** The derivatives of each row's log likelihood in `expected` and in `logTime`, and of their sum in the log shape. */
export interface ClassScores {
  expected: Float64Array;
  logTime: Float64Array;
  logShape: number;
}

export interface ClassOutputs {
  scores?: ClassScores;
  /** Is told each row's term of the sum, and numbers in proportion to the chance of each class. They are reused. */
  eachRow?: (i: number, logLikelihood: number, chances: Float64Array) => void;
}

// A class's terms, reused between calls.
const MOST = 32;
const [logWeight, logRate, rate, logHazard, hazard, exponent] = Array.from({ length: 6 }, () => new Float64Array(MOST));

/** Σ log Σ_c w_c·exp(n·a_c − A·e^(a_c) + Δ·(log θ + θ·e_c) − e^(θ·e_c)): all of the log likelihood that involves the classes. */
export function classLogLikelihood(
  rows: ClassRows,
  state: ClassState,
  offsets: Offsets,
  outputs: ClassOutputs = {},
): number {
  const { scores, eachRow } = outputs;
  const { classes, rateLevel, timeLevel, logShape } = state;
  const { events, died, expected, logTime, counts } = rows;
  const count = classes.length;
  const shape = Math.exp(logShape);
  const total = totalSize(classes);
  classes.forEach((one, c) => {
    logWeight[c] = Math.log(one.size / total);
    rate[c] = Math.exp((logRate[c] = one.rate - offsets.rate + rateLevel));
    hazard[c] = Math.exp((logHazard[c] = -shape * (one.time - offsets.time)));
  });

  let sum = 0;
  let shapeScore = 0;
  for (let i = 0; i < events.length; i++) {
    const n = events[i];
    const death = died[i];
    const a = expected[i];
    const logB = shape * (logTime[i] - timeLevel);
    const b = Math.exp(logB);
    let top = -Infinity;
    for (let c = 0; c < count; c++) {
      const term = logWeight[c] + n * logRate[c] - a * rate[c] + death * logHazard[c] - b * hazard[c];
      exponent[c] = term;
      if (term > top) top = term;
    }
    let mass = 0;
    let meanRate = 0;
    let meanSurprise = 0;
    let meanScaled = 0;
    for (let c = 0; c < count; c++) {
      const below = exponent[c] - top;
      const share = (exponent[c] = below === 0 ? 1 : Math.exp(below));
      if (share === 0) continue;
      const surprise = share * (death - b * hazard[c]);
      mass += share;
      meanRate += share * rate[c];
      meanSurprise += surprise;
      meanScaled += surprise * (logB + logHazard[c]);
    }
    const log = top + Math.log(mass) + death * (logShape + logB);
    sum += counts ? counts[i] * log : log;
    eachRow?.(i, log, exponent);
    if (scores) {
      scores.expected[i] = -meanRate / mass;
      scores.logTime[i] = (shape * meanSurprise) / mass;
      shapeScore += death + meanScaled / mass;
    }
  }
  if (scores) scores.logShape = shapeScore;
  return sum;
}
