import { pooled } from '../../math/convergence.js';
import { estimate } from '../estimate.js';
import type { Answer, Fitted } from '../fitted.js';
import { checkedLevel, type LevelOption } from '../options.js';
import type { SummaryRow } from '../summary-row.js';

export function summary(fit: Fitted, options?: LevelOption): Answer<SummaryRow> {
  const level = checkedLevel('summary', options);
  const rows = fit.parameters.map((row) => ({ ...row, ...estimate(pooled(fit.reported.get(row.name)!), level) }));
  return { fit, rows, level };
}
