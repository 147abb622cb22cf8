import { warning } from '../base/warning.js';
import { documentBlocks, type DocumentTree } from '../display/document.js';
import type { Posterior } from '../posterior/posterior.js';
import { doubtsOf, type RankedSection } from './doubts.js';
import { findingsOf } from './findings.js';
import { firstPage } from './first-page.js';
import { checkNamesNobody } from './ids.js';
import { methods } from './methods.js';
import { theSampler } from './parameters.js';
import { reproduction, type Provenance } from './provenance.js';
import { contrastsOf, type Question } from './question.js';
import { checks, inFull, otherEstimates, theData, type Blocks } from './sections.js';
import { sensitivity } from './sensitivity.js';
import { tidy } from './tidy.js';
import { against } from './wording.js';

const NAMED = warning('namesParticipants', 'This report names participants by their ids. Guard it as you do the data.');

/** A fit's whole analysis, in no format. */
export async function reportDocument(
  posterior: Posterior,
  provenance: Provenance,
  question: Question,
): Promise<DocumentTree> {
  contrastsOf(posterior.fitted, question);
  if (!question.ids)
    checkNamesNobody(
      posterior.fitted,
      question,
      'command' in provenance ? provenance.command : provenance.code.split('\n'),
    );
  const findings = await findingsOf(posterior, question);
  const { comparisons } = findings;
  const contents: (Omit<RankedSection, 'blocks'> & { blocks: Blocks })[] = [
    { heading: 'The data', blocks: theData(findings), rank: 4 },
    ...comparisons.map((one) => ({
      heading: `The results in full: ${against(one.answer)}`,
      blocks: inFull(findings, one),
      rank: 1,
      ...(comparisons.length > 1 && { about: one.answer.contrast.arms[1].label }),
    })),
    { heading: 'Checks of the model', blocks: await checks(findings), rank: 2 },
    { heading: 'Sensitivity', blocks: sensitivity(findings), rank: 3 },
    { heading: 'What else the model estimates', blocks: await otherEstimates(findings) },
    { heading: 'Methods', blocks: methods(findings) },
    { heading: 'The sampler', blocks: theSampler(findings) },
    { heading: 'Reproducing this report', blocks: reproduction(posterior, provenance) },
  ];
  const sections = contents
    .filter(({ blocks }) => blocks.length > 0)
    .map((section) => ({ ...section, blocks: tidy(documentBlocks(section.blocks), question) }));
  const { words } = posterior.fitted;
  const lead = [...(question.ids ? [{ warning: NAMED }] : []), ...firstPage(findings, doubtsOf(sections))];
  return {
    title:
      question.title ??
      `${words.event === 'event' ? 'Recurrent events' : words.Events}${posterior.design.structure.terminal ? ' and survival' : ''}`,
    lead: tidy(lead, question),
    sections,
  };
}
