// What a check is about: its groups, and the covariates of its residuals.
import { quoted } from '../../base/checks.js';
import { plural } from '../../base/format.js';
import { InputError } from '../../base/input-error.js';
import type { Warning } from '../../base/warning.js';
import { groupsOf } from '../../trial/explore/groups.js';
import { checkUsable, covariateName } from '../../trial/use-columns.js';
import { modelCovariates } from '../covariates.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel, WORK, type LevelOption, type WorkOptions } from '../options.js';
import { splitByCovariate, type Members, type Split } from './splits.js';

/** What to check beyond the trial as a whole. */
export interface CheckOptions extends LevelOption, WorkOptions {
  /** A column such as the treatment. Each group's mean events and survival are checked, and their contrasts. */
  by?: string;
  /** Columns that the model leaves out, to have residuals too. */
  against?: string | readonly string[];
}

export interface CheckScope {
  level: number;
  by?: { column: string; groups: Members[] };
  splits: Split[];
  /** The model's covariates that have too many levels for residuals. */
  skipped: string[];
  warnings: Warning[];
}

const MOST = { groups: 7, levels: 30 };

function groupsBy({ trial, design }: Fitted, column: string): Members[] {
  const indexOf = new Map(design.subjects.map(({ id }, i) => [id, i]));
  const groups = groupsOf(trial.state, column)
    .groups.map(({ group, label, participants }) => {
      const known = participants.filter(({ covariates }) => covariates[column] !== null);
      return { group, label, members: known.flatMap(({ id }) => indexOf.get(id) ?? []) };
    })
    .filter(({ members }) => members.length > 0);
  if (groups.length >= 2 && groups.length <= MOST.groups) return groups;
  throw new InputError(
    `${quoted(column)} splits the fitted participants into ${plural(groups.length, 'group')}, and \`by\` needs 2 to ${MOST.groups}. ` +
      (groups.length < 2 ? 'Choose another column.' : 'For its residuals, name it in `against`.'),
  );
}

/** It needs no draws, so it can find a mistake before the fit. */
export function checkScope(fit: Fitted, options: CheckOptions): CheckScope {
  const level = checkedLevel('check', options, ['by', 'against', 'level', ...WORK]);
  const { data, state } = fit.trial;
  const column = options.by === undefined ? undefined : covariateName(data, options.by);
  const by = column === undefined ? undefined : { column, groups: groupsBy(fit, column) };
  const asked = [options.against ?? []].flat().map((name) => covariateName(data, name));
  const modelled = modelCovariates(fit).map(([, name]) => name);
  const added = [...asked, ...(column === undefined ? [] : [column])].filter((name) => !modelled.includes(name));
  const warnings = [...new Set(added)].flatMap((name) => checkUsable(state, name));

  const all = [...new Set([...modelled, ...added])].map((name) => splitByCovariate(fit, name));
  const splits = all.filter(({ labels }) => labels.length >= 2 && labels.length <= MOST.levels);
  const unfit = all.filter((split) => !splits.includes(split));
  const refused = unfit.find((split) => asked.includes(split.column));
  if (refused) {
    throw new InputError(
      `${quoted(refused.column)} has ${plural(refused.labels.length, 'value')} among the fitted participants, and residuals ` +
        `need a number that varies, or 2 to ${MOST.levels} levels. Leave it out of \`against\`.`,
    );
  }
  return { level, by, splits, skipped: unfit.map((split) => split.column), warnings };
}
