import { axis, colour, GREY, panels, plain } from '../../display/charts.js';
import { Figure } from '../../display/figure.js';
import { plural } from '../../base/format.js';
import { Result } from '../../display/result.js';
import type { Trace } from '../../display/theme.js';
import { checkCount, checkOptions, checkSeed } from '../../base/checks.js';
import { InputError } from '../../base/input-error.js';
import { Random } from '../../math/random.js';
import type { Participant } from '../data.js';
import { earliestEntry } from '../history.js';
import type { TrialState } from '../state.js';
import { byInWords, groupsOf, spreadNote, timeAxisTitle, type ByOption } from './groups.js';

/** Which participants' histories to show. */
export interface TrajectoryOptions extends ByOption {
  /** How many to draw at random from each group; 30 unless set. */
  participants?: number;
  /** Picks the sample; 1 unless set. */
  seed?: number;
  /** Draws only from those who had an event, which helps when events are rare. */
  withEvents?: boolean;
}

/** What happened to one participant. */
export interface TrajectoryRow {
  /** The value of `by`, or "all". */
  group: string;
  /** The participant. */
  id: string;
  /** When their follow-up ended. */
  followUp: number;
  /** Whether it ended in death. */
  died: boolean;
  /** How many events they had. */
  events: number;
  /** When they had them. */
  eventTimes: number[];
}

const MOST_PANELS = 12;

function sampleOf(participants: readonly Participant[], count: number, random: Random): Participant[] {
  return participants
    .map((one) => ({ one, rank: random.uniform() }))
    .sort((a, b) => a.rank - b.rank)
    .slice(0, count)
    .map(({ one }) => one)
    .sort((a, b) => b.followUp - a.followUp);
}

/** One line a person. The figure holds no ids, so it can be shared. */
function tracesOf(people: Participant[]): Trace[] {
  const segments = (intervalsOf: (one: Participant) => readonly (readonly number[])[]) => ({
    mode: 'lines',
    hoverinfo: 'skip',
    x: people.flatMap((one) => intervalsOf(one).flatMap((interval) => [...interval, null])),
    y: people.flatMap((one, k) => intervalsOf(one).flatMap(() => [k + 1, k + 1, null])),
  });
  const gapsOf = ({ atRisk, followUp, entry = 0 }: Participant): number[][] =>
    [...atRisk, [followUp]].map(([start], k) => [atRisk[k - 1]?.[1] ?? entry, start]).filter(([from, to]) => from < to);
  const marks = (name: string, marker: Trace, timesOf: (one: Participant) => readonly number[]): Trace => ({
    name,
    marker,
    mode: 'markers',
    x: people.flatMap(timesOf),
    y: people.flatMap((one, k) => timesOf(one).map(() => k + 1)),
  });
  return [
    { ...segments(({ atRisk }) => atRisk), name: 'At risk', line: { color: '#aaaaaa', width: 1.5 } },
    { ...segments(gapsOf), name: 'Not at risk', line: { color: '#aaaaaa', width: 1.5, dash: 'dot' } },
    marks('Event', { color: colour(0), size: 7 }, ({ eventTimes }) => eventTimes),
    marks('Death', { color: colour(1), size: 8, symbol: 'x' }, (one) => (one.died ? [one.followUp] : [])),
    marks('Censored', { color: GREY, size: 7, symbol: 'line-ns-open' }, (one) => (one.died ? [] : [one.followUp])),
  ].flatMap((trace) => (trace.x.length > 0 ? { type: 'scatter', ...trace } : []));
}

export function trajectories(state: TrialState, options: TrajectoryOptions = {}): Result<TrajectoryRow> {
  checkOptions('trajectories()', options, ['by', 'participants', 'seed', 'withEvents']);
  const count = checkCount('`participants`', options.participants ?? 30, 1);
  const random = new Random('trajectories', checkSeed(options.seed ?? 1));
  const { groups, name, warnings } = groupsOf(state, options.by);
  const eligible = (one: Participant): boolean => !options.withEvents || one.eventTimes.length > 0;
  const samples = groups.map(({ participants }) => sampleOf(participants.filter(eligible), count, random));
  const rows = samples.flatMap((people, g) =>
    people.map(({ id, followUp, died, eventTimes }) => {
      return { group: groups[g].group, id, followUp, died, events: eventTimes.length, eventTimes: [...eventTimes] };
    }),
  );
  if (rows.length === 0) throw new InputError('Nobody had an event. Leave out `withEvents`.');

  const pool = state.data.participants.filter(eligible).length;
  const who = `${plural(pool, 'participant')}${options.withEvents ? ' who had an event' : ''}`;
  const sentence =
    `${rows.length < pool ? `A random ${rows.length} of the` : 'All'} ${who}, in order of follow-up: they had ` +
    `${plural(
      rows.reduce((events, row) => events + row.events, 0),
      'event',
    )} and ` +
    `${plural(rows.filter(({ died }) => died).length, 'death')}.${spreadNote(state.data)}`;
  const title = `Event histories${byInWords(state, name)}`;

  function plot(): Figure {
    if (groups.length > MOST_PANELS)
      throw new InputError(
        `${groups.length} groups are too many to draw. Split by a column with at most ${MOST_PANELS} values.`,
      );
    const longest = rows.reduce((time, { followUp }) => Math.max(time, followUp), 0);
    const earliest = earliestEntry(samples.flat());
    const span = longest - earliest;
    const most = Math.max(...samples.map(({ length }) => length));
    const plots = samples.map((people, g) => ({
      data: tracesOf(people),
      layout: {
        title: name === undefined ? undefined : { text: plain(groups[g].label) },
        xaxis: axis(timeAxisTitle(state.data.unit, state.data.participants), {
          range: [earliest - 0.02 * span, longest + 0.03 * span],
        }),
        yaxis: axis('Participant', { range: [0, most + 1], showgrid: false, showticklabels: false, ticks: '' }),
      },
    }));
    const rowHeight = Math.min(900, Math.max(200, 10 * most));
    return panels(plots, { title: plain(title), rowHeight, caption: `Each line is one person. ${sentence}` });
  }

  return new Result({ title, rows, notes: [sentence], warnings, plot });
}
