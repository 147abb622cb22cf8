import { formatNumber, formatPercent, listSome } from '../../base/format.js';
import { sum } from '../../math/statistics.js';
import { CONVERGED, DIVERGENT_SHARE, isFixed, needed } from './criteria.js';
import type { Fitted } from '../fitted.js';
import { formatEss, formatRhat } from './mixing-format.js';
import type { SummaryRow } from '../estimates/summary.js';

/** Whether a fit has converged and, if not, why not and what to try. */
export interface Verdict {
  converged: boolean;
  divergences: number;
  /** The parameters that are judged, the furthest from converged first. */
  judged: SummaryRow[];
  /** One warning for whatever is made from the fit; none if it has converged. */
  brief: string[];
  /** One warning for each criterion that fails. */
  details: string[];
}

/** Beyond this, chains are more likely to be in different places than to be too short. */
const FAR_APART = 1.2;

const SIMPLIFY =
  "simplify the model (fewer covariates in .zeros(), .clusterEffects('normal'), .shapes('common')) or tighten its priors";

function moreDraws(fit: Fitted, worst: SummaryRow, transitions: number): string {
  const wanted = Math.max(500, (1.5 * needed(worst) * transitions) / fit.samples.chains.length);
  const longer = `Fit again with more draws (about ${formatNumber(Number(wanted.toPrecision(1)))} a chain)`;
  const how = fit.samples.warnings.length > 0 ? longer : `${longer}, or leave \`draws\` out so that sampling goes on`;
  return worst.rhat > FAR_APART
    ? `${how}. If the chains still disagree, lengthen \`warmup\`, or ${SIMPLIFY}.`
    : `${how}.`;
}

export function verdict(fit: Fitted): Verdict {
  const judged = fit.parameters
    .filter(({ name }) => !isFixed(name, fit.reported.get(name)!))
    .sort((a, b) => needed(b) - needed(a));
  const divergences = sum(fit.samples.chains.map((chain) => chain.divergences));
  const transitions = sum(fit.samples.chains.map((chain) => chain.transitions));
  const tooManyDiverged = divergences >= DIVERGENT_SHARE * transitions;

  const failures = [
    {
      problem: `R-hat is not under ${CONVERGED.rhat}`,
      meaning: 'the chains do not agree',
      rows: judged.filter(({ rhat }) => !(rhat < CONVERGED.rhat)).sort((a, b) => b.rhat - a.rhat),
      value: ({ rhat }: SummaryRow) => formatRhat(rhat),
    },
    {
      problem: `bulk ESS is under ${CONVERGED.essBulk}`,
      meaning: 'means and medians are imprecise',
      rows: judged.filter(({ essBulk }) => !(essBulk >= CONVERGED.essBulk)).sort((a, b) => a.essBulk - b.essBulk),
      value: ({ essBulk }: SummaryRow) => formatEss(essBulk),
    },
    {
      problem: `tail ESS is under ${CONVERGED.essTail}`,
      meaning: 'the ends of intervals are imprecise',
      rows: judged.filter(({ essTail }) => !(essTail >= CONVERGED.essTail)).sort((a, b) => a.essTail - b.essTail),
      value: ({ essTail }: SummaryRow) => formatEss(essTail),
    },
  ].filter(({ rows }) => rows.length > 0);

  const reasons = failures.map(({ problem, rows, value }) => `${problem} (${value(rows[0])} for ${rows[0].name})`);
  const cures = failures.length > 0 ? [moreDraws(fit, judged[0], transitions)] : [];
  const details = failures.map(({ problem, meaning, rows, value }) => {
    const offenders = listSome(rows.map((row) => `${row.name} (${value(row)})`));
    return `${problem[0].toUpperCase()}${problem.slice(1)} for ${offenders}, so ${meaning}. Sample for longer.`;
  });
  if (tooManyDiverged) {
    reasons.push(`${formatPercent(divergences / transitions, 1)} of the transitions diverged`);
    cures.push(`More draws do not cure divergences: lengthen \`warmup\`, or ${SIMPLIFY}.`);
    details.push(
      `${formatNumber(divergences)} of ${formatNumber(transitions)} transitions diverged, and under ` +
        `${formatPercent(DIVERGENT_SHARE, 1)} may, so part of the posterior may be missed. Lengthen \`warmup\` first.`,
    );
  }

  const converged = reasons.length === 0;
  const brief = `This fit has not converged, so do not report it: ${reasons.join('; ')}. ${cures.join(' ')}`;
  return { converged, divergences, judged, brief: converged ? [] : [brief], details };
}
