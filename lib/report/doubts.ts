// The reasons for doubt on page 1: the first sentence of each warning, and the section that has all of it.
import { plural } from '../base/format.js';
import { warning, type Warning } from '../base/warning.js';
import type { DocumentBlock, Section } from '../display/document.js';
import { Figure } from '../display/figure.js';
import { listed } from './terms.js';

/** A section, and how near its warnings come to the answer: 1 is nearest. Without a rank they are only counted. */
export interface RankedSection extends Section {
  rank?: number;
  /** Whom its own warnings are about, where there are several comparisons. */
  about?: string;
}

/** In characters: what leaves room on the page for the table and the figures. */
const [ROOM, LINE] = [960, 120];

/** These say nothing against the answer, wherever they stand. */
const ASIDE = ['assumedSubgroups', 'unreliableCpo'];

const warningsIn = ({ blocks }: Section): Warning[] =>
  blocks.flatMap((block) => {
    if (block instanceof Figure) return block.doubts;
    return typeof block === 'object' && 'warning' in block ? block.warning : [];
  });

const firstSentence = (text: string): string => text.split(/(?<=\.) (?=[A-Z])/)[0].replace(/\.$/, '');

const sectionsInWords = (numbers: number[]): string =>
  `${numbers.length > 1 ? 'sections' : 'section'} ${listed(numbers.toSorted((a, b) => a - b).map(String))}`;

export function doubtsOf(sections: RankedSection[]): DocumentBlock[] {
  const ranked = sections
    .map((section, k) => ({ ...section, number: k + 1, texts: warningsIn(section).map(({ text }) => text) }))
    .sort((a, b) => (a.rank ?? sections.length) - (b.rank ?? sections.length));
  const aside = sections.flatMap(warningsIn).flatMap(({ kind, text }) => (ASIDE.includes(kind) ? text : []));
  const all = [...new Set(ranked.flatMap(({ texts }) => texts))].map((text) => {
    const holders = ranked.filter(({ texts }) => texts.includes(text));
    const [{ number, rank, about }] = holders;
    const isOwn = about !== undefined && holders.filter((one) => one.about !== undefined).length === 1;
    return {
      number,
      rank: aside.includes(text) ? undefined : rank,
      line: `• ${isOwn ? `${about}: ` : ''}${firstSentence(text)} (section ${number}).`,
    };
  });
  let left = ROOM;
  const shown = all.filter(
    ({ rank, line }, k) => rank !== undefined && ((left -= LINE * Math.ceil(line.length / LINE)) >= 0 || k === 0),
  );
  const rest = all.filter((one) => !shown.includes(one));
  const places = sectionsInWords([...new Set(rest.map(({ number }) => number))]);
  if (shown.length === 0) {
    const others = rest.length > 0 ? ` Other results have ${plural(rest.length, 'warning')} (${places}).` : '';
    return [`The fit has converged, and no check gives a reason to doubt this.${others}`];
  }
  const more = rest.length > 0 ? [`• ${plural(rest.length, 'more warning')} in ${places}.`] : [];
  return [
    {
      warning: warning(
        'doubts',
        ['Read this with these in mind.', ...shown.map(({ line }) => line), ...more].join('\n'),
      ),
    },
  ];
}
