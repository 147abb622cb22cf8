import type { Design } from '../../model/design.js';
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
    control[part].values.some((value, k) => value !== treated[part].values[k]);
  return { recurrent: differs('recurrent'), terminal: differs('terminal'), zero: differs('zero') };
}

/** Whether survival can differ between the arms: directly, or because the unsusceptible have a survival of their own. */
export const movesSurvival = ({ structure }: Design, { terminal, zero }: Reach): boolean =>
  terminal || (zero && structure.survivalBySusceptibility);
