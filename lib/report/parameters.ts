// The sampler's details, with each parameter in words.
import { formatEss, formatRhat } from '../posterior/convergence/mixing-format.js';
import { intervalName } from '../posterior/estimate-result.js';
import type { Fitted } from '../posterior/fitted.js';
import { slopeInWords } from '../posterior/slope-words.js';
import type { SummaryRow } from '../posterior/summary-row.js';
import type { Findings } from './findings.js';
import { warningsOf, type Blocks } from './sections.js';
import { withInterval } from './wording.js';

const MEANINGS = new Map(
  Object.entries({
    'terminal[intercept]': 'Intercept of log survival time',
    'terminal[unsusceptible]': 'Log time ratio of being unsusceptible',
    'zero[intercept]': 'Log odds of being unsusceptible',
    xi1: 'Link of frailty to survival',
    xi2: 'Link of cluster effects to survival',
    baselineSd: 'SD of steps in the log baseline rate',
    shape: 'Weibull shape',
    clusterSd: 'SD of cluster effects',
    clusterDeathSd: "SD of clusters' own effects on survival",
    frailtySd: 'SD of log frailty',
    logLikelihood: 'Log likelihood',
  }),
);

const SCALES = new Map(
  Object.entries({ recurrent: 'Log conditional rate ratio', terminal: 'Log time ratio', zero: 'Log odds ratio' }),
);

/** A name of the summary, such as `xi1`, in words. Anything else stays as it is. */
export function parameterInWords(fit: Fitted, name: string): string {
  const [, part, inner] = name.match(/^(\w+)\[(.*)\]$/s) ?? [];
  if (MEANINGS.has(name)) return MEANINGS.get(name)!;
  if (part === 'baseline') return `Baseline rate, ${/^\d+$/.test(inner) ? 'piece ' : ''}${inner}`;
  return SCALES.has(part) ? `${SCALES.get(part)}: ${slopeInWords(fit, name)}` : name;
}

export function theSampler({ posterior, question: { level } }: Findings): Blocks {
  const { fitted, design } = posterior;
  const diagnostics = posterior.diagnostics();
  const rows = posterior
    .summary({ level })
    .rows.map((row) => ({ ...row, parameter: parameterInWords(fitted, row.name) }));
  return [
    diagnostics.notes.join(' '),
    ...warningsOf(diagnostics.doubts.filter((one) => !design.warnings.includes(one))),
    { heading: 'Every parameter, and how well its chains mixed' },
    {
      rows,
      columns: [
        { key: 'parameter' },
        { key: 'name', label: 'Name in the draws' },
        {
          key: 'median',
          label: `Median (${intervalName(level)})`,
          format: (median: number, row: object) => withInterval(median, row as SummaryRow),
        },
        { key: 'rhat', format: formatRhat },
        ...['essBulk', 'essTail'].map((key) => ({ key, format: formatEss })),
      ],
    },
    'Slopes are per unit of their column. Intercepts and the baseline describe the average participant.',
    diagnostics.plot(),
  ];
}
