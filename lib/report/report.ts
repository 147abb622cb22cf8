import { warning, withIds, type Warning } from '../base/warning.js';
import { escapeHtml } from '../display/escape.js';
import { Figure } from '../display/figure.js';
import { embed, page } from '../display/html/page.js';
import { isShowable, type Block } from '../display/show.js';
import type { Counterfactual } from '../posterior/counterfactual/counterfactual.js';
import type { WorkOptions } from '../posterior/options.js';
import type { Posterior } from '../posterior/posterior.js';
import { checkNamesNobody } from './ids.js';
import { reproduction, type Provenance } from './provenance.js';
import { contrastsOf, subgroupInWords, type Question } from './question.js';
import * as sections from './sections.js';

export interface ReportOptions extends Question, Pick<WorkOptions, 'progress' | 'signal'> {
  title?: string;
  /** Names the participants that warnings concern, and those whom the model predicts worst. */
  ids?: boolean;
  /** Rewrites each sentence, so that its advice names flags. */
  reword?: (sentence: string) => string;
}

/**
 * A section's blocks as they are shown. A warning stands once, where it first applies; only the `doubts` of a fit that
 * has not converged stand again in each section, since a reader may print a page by itself.
 */
function tidier(
  doubts: readonly (Warning | string)[],
  ids: boolean,
  reword: (sentence: string) => string,
): (blocks: Block[]) => Block[] {
  const said = new Set<string>();
  const once = (doubt: Warning): Warning[] => {
    if (said.has(withIds(doubt))) return [];
    said.add(withIds(doubt));
    return [warning(doubt.kind, reword(ids ? withIds(doubt) : doubt.text))];
  };
  const tidy = (block: Block): Block[] => {
    if (block instanceof Figure) return [block.setDoubts(block.doubts.flatMap(once))];
    if (isShowable(block)) return block.blocks().flatMap(tidy);
    if (typeof block === 'string') return [reword(block)];
    if ('hint' in block) return [];
    if ('warning' in block) return once(block.warning).map((warning) => ({ warning }));
    return ['rows' in block ? { ...block, limit: Infinity } : block];
  };
  return (blocks) => {
    for (const doubt of doubts) said.delete(typeof doubt === 'string' ? doubt : withIds(doubt));
    return blocks.flatMap(tidy);
  };
}

/** A fit's whole analysis as one HTML page. */
export async function reportPage(
  posterior: Posterior,
  provenance: Provenance,
  options: ReportOptions,
): Promise<string> {
  const { treatment, times, ids = false, reword = String } = options;
  const title = options.title ?? `Recurrent events and survival in ${provenance.files[0].name}`;
  if (!ids) checkNamesNobody(posterior.fitted, options, [...provenance.command, options.title ?? '']);
  const [level, work] = [{ level: options.level }, { progress: options.progress, signal: options.signal }];
  const counterfactuals: Counterfactual[] = [];
  for (const contrast of contrastsOf(posterior.fitted, options))
    counterfactuals.push(await posterior.counterfactual(treatment!, { ...contrast, times, ...level, ...work }));
  const check = await posterior.check({ ...level, ...work });
  const data = sections.analysed(posterior);
  const contents: Record<string, Block[]> = {
    Findings: [...subgroupInWords(options), ...sections.findings(posterior, counterfactuals, check, data)],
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

  const tidy = tidier(posterior.fitted.doubts, ids, reword);
  const shown = Object.entries(contents).filter(([, blocks]) => blocks.length > 0);
  const links = shown.map(([heading], k) => `<a href="#section-${k + 1}">${heading}</a>`);
  const body = [
    `<h1>${escapeHtml(title)}</h1>`,
    await embed(
      ids
        ? {
            warning: warning(
              'namesParticipants',
              'This report names participants by their ids. Guard it as you do the data.',
            ),
          }
        : 'This report holds no participant ids.',
    ),
    `<nav>${links.join(' · ')}</nav>`,
  ];
  for (const [k, [heading, blocks]] of shown.entries())
    body.push(`<h2 id="section-${k + 1}">${k + 1}. ${heading}</h2>`, await embed(...tidy(blocks)));
  return page({ title, body: body.join('\n') });
}
