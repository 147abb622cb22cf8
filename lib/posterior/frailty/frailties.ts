import { eventCount } from '../../trial/history.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Answer, Fitted } from '../fitted.js';
import { checkedLevel, WORK, type LevelOption, type WorkOptions } from '../options.js';
import { participantDraws } from '../participant-draws.js';
import { work } from '../work.js';

/** One participant's frailty: the factor by which it multiplies the event rate. */
export interface FrailtyRow extends Estimate {
  /** The participant. */
  id: string;
  /** The participant's cluster; null in a trial without clusters. */
  cluster: string | null;
  /** The number of events. */
  events: number;
}

export interface FrailtiesAnswer extends Answer<FrailtyRow> {
  drawCount: number;
}

export async function frailties(fit: Fitted, options: LevelOption & WorkOptions = {}): Promise<FrailtiesAnswer> {
  const level = checkedLevel('frailties', options, ['level', ...WORK]);
  const draws = fit.thinned(options.draws);
  const logFrailties = participantDraws(fit.design, draws, 'rateShift', fit.random('frailties'));
  const { participants } = fit;
  const rows: FrailtyRow[] = [];
  await work('Frailties', options, logFrailties, {
    count: participants.length,
    step(i) {
      const { id, cluster } = participants[i];
      rows.push({
        id,
        cluster,
        events: eventCount(participants[i]),
        ...estimate(logFrailties.of(i).map(Math.exp), level),
      });
    },
  });
  return { fit, rows, level, drawCount: draws.length };
}
