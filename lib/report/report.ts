import { warning } from '../base/warning.js';
import { documentBlocks, type DocumentTree } from '../display/document.js';
import type { Block } from '../display/show.js';
import type { Counterfactual } from '../posterior/counterfactual/counterfactual-result.js';
import type { WorkOptions } from '../posterior/options.js';
import type { Posterior } from '../posterior/posterior.js';
import { checkNamesNobody } from './ids.js';
import { reproduction, type Provenance } from './provenance.js';
import { contrastsOf, subgroupInWords, type Question } from './question.js';
import * as sections from './sections.js';
import { tidy, type Wording } from './tidy.js';

export interface ReportOptions extends Question, Wording, Pick<WorkOptions, 'progress' | 'signal'> {
  title?: string;
}

const NAMED = warning('namesParticipants', 'This report names participants by their ids. Guard it as you do the data.');

/** A fit's whole analysis. */
export async function reportDocument(
  posterior: Posterior,
  provenance: Provenance,
  options: ReportOptions,
): Promise<DocumentTree> {
  const { treatment, times, over = 'population', ids = false } = options;
  if (!ids) checkNamesNobody(posterior.fitted, options, [...provenance.command, options.title ?? '']);
  const [level, work] = [{ level: options.level }, { progress: options.progress, signal: options.signal }];
  const counterfactuals: Counterfactual[] = [];
  for (const contrast of contrastsOf(posterior.fitted, options))
    counterfactuals.push(await posterior.counterfactual(treatment!, { ...contrast, times, over, ...level, ...work }));
  const check = await posterior.check({ ...level, ...work });
  const data = sections.analysed(posterior);
  const contents: Record<string, Block[]> = {
    Findings: [
      ...subgroupInWords(options),
      ...sections.findings(posterior, counterfactuals, check, data, options.level),
    ],
    'The data': sections.descriptives(posterior, data, treatment),
    'The model and its priors': sections.modelInWords(posterior),
    Diagnostics: sections.diagnostics(posterior),
    Estimates: sections.estimates(posterior, level),
    'Structural zeros': await sections.structuralZeros(posterior, work),
    Clusters: sections.clusters(posterior, level, ids),
    Checks: await sections.checks(posterior, check, work, ids),
    Counterfactuals: sections.whatIf(posterior, counterfactuals),
    'Reproducing this report': reproduction(posterior, provenance),
  };

  const filled = Object.entries(contents)
    .filter(([, blocks]) => blocks.length > 0)
    .map(([heading, blocks]) => ({ heading, blocks: documentBlocks(blocks) }));
  return {
    title: options.title ?? `Recurrent events and survival in ${provenance.files[0].name}`,
    lead: [ids ? { warning: NAMED } : 'This report holds no participant ids.'],
    sections: tidy(filled, posterior.fitted.doubts, options),
  };
}
