import { formatNumber } from '../base/format.js';
import { Pointwise } from '../likelihood/pointwise.js';
import { InputError } from '../base/input-error.js';
import type { Random } from '../math/random.js';
import type { Design } from '../model/design.js';
import type { Draw } from '../model/draw.js';
import type { Stage } from './work.js';

const MOST_NUMBERS = 1e8;

/** The draws of one quantity for every participant: `of(i)` is ready once the stage has run. */
export function participantDraws(
  design: Design,
  draws: readonly Draw[],
  quantity: 'logLikelihood' | 'rateShift',
  random?: Random,
): Stage & { of: (participant: number) => Float64Array } {
  const pointwise = Pointwise.forAverages(design);
  const [participants, count] = [design.subjects.length, draws.length];
  if (participants * count > MOST_NUMBERS) {
    throw new InputError(
      `${formatNumber(count)} draws for ${formatNumber(participants)} participants are too many to hold. ` +
        `Set \`draws\` to ${formatNumber(Math.floor(MOST_NUMBERS / participants))} or fewer.`,
    );
  }
  const table = new Float64Array(participants * count);
  return {
    count,
    step(s) {
      const values = pointwise.evaluate(draws[s], random)[quantity];
      for (let i = 0; i < participants; i++) table[i * count + s] = values[i];
    },
    of: (i) => table.subarray(i * count, (i + 1) * count),
  };
}
