import type { Design } from '../model/design.js';
import { JointTarget } from './joint/target.js';
import { LatentClassTarget } from './latent-class/target.js';
import type { Target } from './target.js';

export function chooseTarget(design: Design): Target {
  return design.structure.latentClasses > 0 ? new LatentClassTarget(design) : new JointTarget(design);
}
