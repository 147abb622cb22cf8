import { sourceOf } from './designs.js';
import { planStudy } from './plan.js';
import { QUANTITIES, QUANTITY_NAMES } from './quantities.js';
import type { CellRecord, StudyRecord } from './records.js';

/**
 * A new study's record, with the true counterfactuals. They take about a second a design, so they are found once and
 * then read from the study's folder. No size changes them.
 */
export function withTrueValues(blank: StudyRecord): StudyRecord {
  const found = new Map<string, CellRecord['counterfactual']>();
  const cells = planStudy(blank.study).map(({ heading, design, options, time }, c): CellRecord => {
    if (time === undefined) return blank.cells[c];
    if (!found.has(heading.design)) {
      const arms = sourceOf(design, options).population!.at(time);
      const values = QUANTITY_NAMES.map((name) => [name, Number(QUANTITIES[name].truth(arms).toPrecision(6))]);
      found.set(heading.design, { time, truth: Object.fromEntries(values) });
    }
    return { ...blank.cells[c], counterfactual: found.get(heading.design) };
  });
  return { ...blank, cells };
}
