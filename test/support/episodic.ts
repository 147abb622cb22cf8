// Small random trials with all that can change over time, and models that between them use all of it.
import { model, trialFrom } from '../../lib/index.js';
import { Random } from '../../lib/math/random.js';
import { compileDesign } from '../../lib/model/compile.js';

/** Start–stop rows, some with gaps between them. `dose` and `frail` change, and `falls` is a count. */
export function episodicRows({ participants = 60, seed = 1, late = false } = {}) {
  const random = new Random('episodic', seed);
  return Array.from({ length: participants }, (_, id) => {
    const fixed = { id, cluster: id % 3, treat: id % 2, x: random.normal(), size: 0.5 + random.uniform() };
    const site = id % 5 < 2 ? 'A' : 'B';
    const count = 1 + random.integer(5);
    let stop = late ? 0.2 + random.uniform() : 0;
    let [dose, frail] = [random.normal(), 0];
    return Array.from({ length: count }, (_, k) => {
      const start = stop + (k > 0 && random.uniform() < 0.2 ? 0.1 : 0);
      stop = start + 0.05 + 0.8 * random.uniform();
      if (random.uniform() < 0.5) dose = random.normal();
      if (random.uniform() < 0.3) frail = 1 - frail;
      const death = +(k === count - 1 && random.uniform() < 0.5);
      const falls = death ? 0 : random.integer(3);
      return { ...fixed, site, start, stop, event: +(falls > 0), falls, death, dose, frail };
    });
  }).flat();
}

export function trialOfRows(rows, { late = false, counts = false } = {}) {
  const kept = rows.map(({ event, falls, ...rest }) => (counts ? { ...rest, falls } : { ...rest, event }));
  return trialFrom(kept, { varying: ['dose', 'frail'], lateEntry: late, ...(counts && { count: 'falls' }) });
}

const HISTORY = 'byPeriod(treat, 1) + dose + priorEvents(2) + recentEvent(0.25, 0.5)';

/** How the trial is read, and the model. */
export const EPISODIC = {
  'covariates that change': [{}, (m) => m.recurrent('treat*dose + x').terminal('treat + frail + dose')],
  'history and periods': [{}, (m) => m.recurrent(HISTORY).terminal('byPeriod(treat, 1) + priorEvents(2)')],
  'an offset, strata and a smooth baseline': [
    {},
    (m) => m.recurrent('treat + offset(log(size)) + strata(site)').terminal('x').baseline('smooth'),
  ],
  'strata that change, and a power law': [
    {},
    (m) => m.recurrent('treat + dose + strata(frail)').terminal('recentEvent(0.25)').baseline('powerLaw'),
  ],
  counts: [{ counts: true }, (m) => m.recurrent('byPeriod(treat, 1) + dose').terminal('treat + frail')],
  'counts and a power law': [{ counts: true }, (m) => m.recurrent('treat').terminal('x').baseline('powerLaw')],
  'late entry': [{ late: true }, (m) => m.recurrent('treat + x').terminal('treat + x').baseline('powerLaw')],
  'late entry with all the rest': [
    { late: true },
    (m) => m.recurrent(HISTORY).terminal('byPeriod(treat, 0.5) + frail + priorEvents(1)').survivalBySusceptibility(),
  ],
  'late entry and counts, without death': [
    { late: true, counts: true },
    (m) => m.recurrent('treat + dose').withoutTerminal(),
  ],
};

export function episodic(name, options = {}) {
  const [reading, change] = EPISODIC[name];
  const trial = trialOfRows(episodicRows({ ...reading, ...options }), reading);
  const { spec } = change(model(trial).zeros('x'));
  return { trial, spec, design: compileDesign(trial, spec) };
}
