import { listSome, plural } from '../base/format.js';
import { warning, type Warning } from '../base/warning.js';
import type { Design } from '../model/design.js';
import { historyKey } from '../trial/history.js';
import type { Trial } from '../trial/trial.js';

/** The data that a fit saw. */
export interface Seen {
  trial: Trial;
  design: Design;
}

/** From the trial and not the design, in which a power law may have moved events off time 0. */
function historiesOf({ trial, design }: Seen): Map<string, string> {
  const used = new Set(design.subjects.map(({ id }) => id));
  return new Map(
    trial.data.participants.filter(({ id }) => used.has(id)).map((person) => [person.id, historyKey(person)]),
  );
}

const otherData = (how: string, ids: string[]): Warning =>
  warning('otherData', `use different data (${how}`, { identifying: `: ids ${listSome(ids)}` }, ')');

/** How the data or outcomes of two fits differ, in words; undefined if they do not. Covariates may differ. */
export function dataDifference(a: Seen, b: Seen): Warning | undefined {
  const [first, second] = [historiesOf(a), historiesOf(b)];
  const unshared = [...new Set([...first.keys(), ...second.keys()])].filter((id) => first.has(id) !== second.has(id));
  if (unshared.length > 0) return otherData(`${plural(unshared.length, 'participant')} in only one of them`, unshared);
  const changed = [...first.keys()].filter((id) => first.get(id) !== second.get(id));
  if (changed.length > 0)
    return otherData(`other times, events or deaths for ${plural(changed.length, 'participant')}`, changed);
  if (a.design.structure.terminal !== b.design.structure.terminal)
    return warning('otherOutcomes', 'predict different outcomes (only one of them models death)');
}
