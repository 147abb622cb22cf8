import type { Block } from '../../display/show.js';
import type { FrailtyFamily, JointFrailtySpec } from './spec.js';

export const FAMILY_NAMES: Record<FrailtyFamily, string> = { gamma: 'gamma', logNormal: 'log-normal' };

export function describeJointFrailty({ recurrent, terminal, frailty, clusters }: JointFrailtySpec): Block[] {
  const terms = (list: string[]): string => list.join(', ') || 'no covariates';
  return [
    { heading: 'Joint frailty model, by maximum likelihood' },
    [
      `Recurrent events: ${terms(recurrent)}, on a Weibull baseline.`,
      `Death hazard: ${terms(terminal)}, on a Weibull baseline.`,
      `Both share each participant's ${FAMILY_NAMES[frailty]} frailty` +
        (clusters
          ? `, nested in each cluster's gamma frailty where the trial has clusters.`
          : '. Clusters are ignored.'),
    ].join('\n'),
  ];
}
