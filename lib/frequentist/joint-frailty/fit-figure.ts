import { forest } from '../../display/charts.js';
import type { Figure } from '../../display/figure.js';
import { intervalName } from '../../posterior/estimate-result.js';
import type { JointFrailtyRow } from './wald.js';

export const slopesFigure = (slopes: JointFrailtyRow[], level: number, caption: string): Figure =>
  forest(
    slopes.map((row) => ({ ...row, label: row.name })),
    { title: 'Slopes', axis: `Estimate and Wald ${intervalName(level)}`, reference: 0, caption },
  );
