import { isDeepStrictEqual } from 'node:util';
import type { Design } from '../../model/design.js';
import { changesOf } from '../../model/terms/columns.js';
import type { SLOPE_BLOCKS } from '../parameters.js';
import { withCovariates } from './arm.js';
import type { Contrast } from './contrast.js';

/**
 * The parts of the model in which the two arms differ. On any other, the model assumes that the treatment has no
 * effect. It goes by the arms' columns, since an interaction alone can leave a subgroup's arms alike.
 */
export type Reach = Record<(typeof SLOPE_BLOCKS)[number], boolean>;

export function reachOf(design: Design, { arms, members }: Contrast): Reach {
  const [control, treated] = arms.map(({ sets }) => withCovariates(design, members, sets));
  const differs = (part: keyof Reach): boolean =>
    control[part].values.some((value, k) => value !== treated[part].values[k]) ||
    !isDeepStrictEqual(control[part].episodes, treated[part].episodes);
  return { recurrent: differs('recurrent'), terminal: differs('terminal'), zero: differs('zero') };
}

/** How a treatment that the death model lacks can still change survival, in words. Empty if it cannot. */
export function routesToSurvival({ structure, terminal }: Design, { recurrent, zero }: Reach): string {
  if ((recurrent || zero) && changesOf(terminal.columns).atEvents) return 'who has events';
  return zero && structure.survivalBySusceptibility ? 'who is susceptible' : '';
}

/** Whether survival can differ between the arms. */
export const movesSurvival = (design: Design, reach: Reach): boolean =>
  reach.terminal || routesToSurvival(design, reach) !== '';
