import { axis, colour, plain } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import type { Words } from '../wording.js';
import type { Group } from './groups.js';

/** Counts from here up share a bar. */
const MOST_BARS = 10;

/** How many people had no event, one, two and so on. */
export function countsFigure(groups: Group[], words: Words, by: string): Figure {
  const counts = groups.map(({ participants }) => participants.map(({ eventTimes }) => eventTimes.length));
  const most = counts.flat().reduce((a, b) => Math.max(a, b));
  const x = Array.from({ length: Math.min(most, MOST_BARS) + 1 }, (_, n) => n);
  const data = groups.map(({ label }, g) => ({
    type: 'bar',
    name: plain(label),
    marker: { color: colour(g) },
    x,
    y: x.map((n) => (100 * counts[g].filter((count) => Math.min(count, MOST_BARS) === n).length) / counts[g].length),
  }));
  const ticktext = x.map((n) => (n === MOST_BARS && most > n ? `${n}+` : String(n)));
  return new Figure(
    data,
    {
      title: { text: plain(`${words.Events} a person${by}`) },
      xaxis: axis(plain(`Number of ${words.events}`), { tickvals: x, ticktext, showgrid: false }),
      yaxis: axis('Participants (%)'),
      showlegend: groups.length > 1,
    },
    {
      caption: 'Follow-up differs between people, so a count of zero can also mean an early death or short follow-up.',
    },
  );
}
