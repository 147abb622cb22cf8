import { leaveOneOut } from '../../math/psis.js';
import { sd, sum } from '../../math/statistics.js';
import { eventCount } from '../../trial/history.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel, WORK, type WorkOptions } from '../options.js';
import { participantDraws } from '../participant-draws.js';
import { work } from '../work.js';

/** How well the other participants predict one. */
export interface CpoRow {
  /** The participant. */
  id: string;
  /** The participant's cluster; null in a trial without clusters. */
  cluster: string | null;
  /** The time from entry to death or censoring. */
  followUp: number;
  /** The log density of the participant's history, given everyone else's. */
  logCpo: number;
  /** Above 0.7, `logCpo` is unreliable. */
  paretoK: number;
  /** The number of events. */
  events: number;
  /** Whether follow-up ended in death. */
  died: boolean;
}

export interface CpoAnswer {
  fit: Fitted;
  rows: CpoRow[];
  lpml: number;
  se: number;
  drawCount: number;
}

export const RELIABLE_K = 0.7;

export async function cpo(fit: Fitted, options: WorkOptions = {}): Promise<CpoAnswer> {
  checkedLevel('cpo', options, WORK);
  const draws = fit.thinned(options.draws);
  const logLikelihoods = participantDraws(fit.design, draws, 'logLikelihood');
  const { participants } = fit;
  const rows: CpoRow[] = [];
  await work('CPO', options, logLikelihoods, {
    count: participants.length,
    step(i) {
      const { id, cluster, followUp, died } = participants[i];
      const { logDensity, paretoK } = leaveOneOut(logLikelihoods.of(i));
      rows.push({ id, cluster, followUp, logCpo: logDensity, paretoK, events: eventCount(participants[i]), died });
    },
  });
  const logs = rows.map(({ logCpo }) => logCpo);
  return { fit, rows, lpml: sum(logs), se: Math.sqrt(rows.length) * sd(logs), drawCount: draws.length };
}
