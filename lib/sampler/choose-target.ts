import type { Design } from '../model/design.js';
import { JointTarget } from './joint/target.js';
import type { Target } from './target.js';

export function chooseTarget(design: Design): Target {
  return new JointTarget(design);
}
