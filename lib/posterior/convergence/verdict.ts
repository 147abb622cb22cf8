import { formatNumber, formatPercent, listSome } from '../../base/format.js';
import { warning, type Warning } from '../../base/warning.js';
import { sum } from '../../math/statistics.js';
import type { Samples } from '../../sampler/types.js';
import type { SummaryRow } from '../summary-row.js';
import { CONVERGED, DIVERGENT_SHARE, isFixed, needed } from './criteria.js';
import { formatEss, formatRhat } from './mixing-format.js';

/** Whether a fit has converged and, if not, why not and what to try. */
export interface Verdict {
  converged: boolean;
  divergences: number;
  /** The parameters that are judged, the furthest from converged first. */
  judged: SummaryRow[];
  /** One warning for whatever is made from the fit; none if it has converged. */
  brief: Warning[];
  /** One warning for each criterion that fails. */
  details: Warning[];
}

/** Beyond this, chains are more likely to be in different places than to be too short. */
const FAR_APART = 1.2;

const SIMPLIFY =
  "simplify the model (fewer covariates in .zeros(), .clusterEffects('normal'), .shapes('common')) or tighten its priors";

function moreDraws(samples: Samples, worst: SummaryRow, transitions: number): string {
  const wanted = Math.max(500, (1.5 * needed(worst) * transitions) / samples.chains.length);
  const longer = `Fit again with more draws (about ${formatNumber(Number(wanted.toPrecision(1)))} a chain)`;
  const how = samples.warnings.length > 0 ? longer : `${longer}, or leave \`draws\` out so that sampling goes on`;
  return worst.rhat > FAR_APART
    ? `${how}. If the chains still disagree, lengthen \`warmup\`, or ${SIMPLIFY}.`
    : `${how}.`;
}

export function verdict(
  parameters: readonly SummaryRow[],
  reported: Map<string, Float64Array[]>,
  samples: Samples,
): Verdict {
  const judged = parameters
    .filter(({ name }) => !isFixed(name, reported.get(name)!))
    .sort((a, b) => needed(b) - needed(a));
  const divergences = sum(samples.chains.map((chain) => chain.divergences));
  const transitions = sum(samples.chains.map((chain) => chain.transitions));
  const tooManyDiverged = divergences >= DIVERGENT_SHARE * transitions;

  const failures = [
    {
      kind: 'highRhat',
      problem: `R-hat is not under ${CONVERGED.rhat}`,
      meaning: 'the chains do not agree',
      rows: judged.filter(({ rhat }) => !(rhat < CONVERGED.rhat)).sort((a, b) => b.rhat - a.rhat),
      value: ({ rhat }: SummaryRow) => formatRhat(rhat),
    },
    {
      kind: 'lowBulkEss',
      problem: `bulk ESS is under ${CONVERGED.essBulk}`,
      meaning: 'means and medians are imprecise',
      rows: judged.filter(({ essBulk }) => !(essBulk >= CONVERGED.essBulk)).sort((a, b) => a.essBulk - b.essBulk),
      value: ({ essBulk }: SummaryRow) => formatEss(essBulk),
    },
    {
      kind: 'lowTailEss',
      problem: `tail ESS is under ${CONVERGED.essTail}`,
      meaning: 'the ends of intervals are imprecise',
      rows: judged.filter(({ essTail }) => !(essTail >= CONVERGED.essTail)).sort((a, b) => a.essTail - b.essTail),
      value: ({ essTail }: SummaryRow) => formatEss(essTail),
    },
  ].filter(({ rows }) => rows.length > 0);

  const reasons = failures.map(({ problem, rows, value }) => `${problem} (${value(rows[0])} for ${rows[0].name})`);
  const cures = failures.length > 0 ? [moreDraws(samples, judged[0], transitions)] : [];
  const details = failures.map(({ kind, problem, meaning, rows, value }) => {
    const offenders = listSome(rows.map((row) => `${row.name} (${value(row)})`));
    return warning(
      kind,
      `${problem[0].toUpperCase()}${problem.slice(1)} for ${offenders}, so ${meaning}. Sample for longer.`,
    );
  });
  if (tooManyDiverged) {
    reasons.push(`${formatPercent(divergences / transitions, 1)} of the transitions diverged`);
    cures.push(`More draws do not cure divergences: lengthen \`warmup\`, or ${SIMPLIFY}.`);
    details.push(
      warning(
        'divergences',
        `${formatNumber(divergences)} of ${formatNumber(transitions)} transitions diverged, and under ` +
          `${formatPercent(DIVERGENT_SHARE, 1)} may, so part of the posterior may be missed. Lengthen \`warmup\` first.`,
      ),
    );
  }

  const converged = reasons.length === 0;
  const brief = `This fit has not converged, so do not report it: ${reasons.join('; ')}. ${cures.join(' ')}`;
  return { converged, divergences, judged, brief: converged ? [] : [warning('notConverged', brief)], details };
}
