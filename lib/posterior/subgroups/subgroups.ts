// The counterfactual ratio within each level of some columns. Every level sees the same frailties and the same weights
// of clusters in a draw, so the ratio of two levels' ratios is a draw too.
import { InputError } from '../../base/input-error.js';
import { distinct, type Warning } from '../../base/warning.js';
import { Pointwise } from '../../likelihood/pointwise.js';
import type { PointwiseValues } from '../../likelihood/pointwise-values.js';
import type { Draw } from '../../model/draw.js';
import { covariatesIn, type RawColumn } from '../../model/terms/columns.js';
import { groupsOf } from '../../trial/explore/groups.js';
import { covariateName } from '../../trial/use-columns.js';
import { armsOf, type LatentSource } from '../counterfactual/arms.js';
import { atOneTime, ONE_TIME, weightsOf, type OneTime, type OneTimeOptions } from '../counterfactual/one-time.js';
import type { FromOption } from '../curves/times.js';
import { estimate, type Estimate } from '../estimate.js';
import type { Fitted } from '../fitted.js';
import { checkedLevel } from '../options.js';
import { work } from '../work.js';

/** Which subgroups to compare, and when. */
export interface SubgroupsOptions extends OneTimeOptions, FromOption {
  /** The columns to split by, one at a time: `['female', 'band']`. */
  by: string | readonly string[];
}

/** The effect in one subgroup, or how it differs from that in the column's first. */
export interface SubgroupRow extends Estimate {
  /** The column. */
  by: string;
  /** Its value, as text. */
  group: string;
  /** How many have that value. */
  participants: number;
  /** By when the events are counted. */
  time: number;
  /** `ratio` is mean events, treated over control. `ratioOfRatios` is that over the ratio in the column's first group. */
  quantity: 'ratio' | 'ratioOfRatios';
}

export interface SubgroupsAnswer extends OneTime {
  rows: SubgroupRow[];
  /** The columns with which the treatment interacts: in the event rate or the structural zeros, and in survival. */
  modifiers: Record<'events' | 'death', string[]>;
  warnings: Warning[];
}

interface Split {
  by: string;
  groups: { group: string; members: number[] }[];
  warnings: Warning[];
}

function splitBy(fit: Fitted, given: string, treatment: string): Split {
  const { groups, name, warnings } = groupsOf(fit.trial.state, given);
  if (name === treatment) throw new InputError(`'${name}' is the treatment. Split by what was known before it.`);
  const indexOf = new Map(fit.design.subjects.map(({ id }, i) => [id, i]));
  const fitted = groups
    .map(({ group, participants }) => ({ group, members: participants.flatMap(({ id }) => indexOf.get(id) ?? []) }))
    .filter(({ members }) => members.length > 0);
  if (fitted.length < 2)
    throw new InputError(`'${name}' is the same for all who were fitted, so it makes no subgroups. Leave it out.`);
  return { by: name!, groups: fitted, warnings };
}

function splitsOf(fit: Fitted, treatment: string, by: unknown): Split[] {
  const names = [by].flat();
  if (names.length === 0 || names.some((name) => typeof name !== 'string'))
    throw new InputError("subgroups() needs the columns to split by, as in { by: ['female', 'band'] }.");
  const splits = (names as string[]).map((name) => splitBy(fit, name, treatment));
  return [...new Map(splits.map((split) => [split.by, split])).values()];
}

function modifiersIn({ trial }: Fitted, columns: readonly RawColumn[], treatment: string): string[] {
  const products = columns
    .map(({ factors }) => covariatesIn(factors).map((name) => covariateName(trial.data, name)))
    .filter((names) => names.includes(treatment));
  return [...new Set(products.flat())].filter((name) => name !== treatment);
}

/** Draws everyone's latent variables once for each draw, however often it is asked. */
function sharedLatents(fit: Fitted): LatentSource {
  const [pointwise, random] = [Pointwise.forAverages(fit.design), fit.random('counterfactual')];
  let last: { draw: Draw; values: PointwiseValues } | undefined;
  return {
    evaluate(draw) {
      if (last?.draw !== draw) last = { draw, values: pointwise.evaluate(draw, random) };
      return last.values;
    },
  };
}

export async function subgroups(
  fit: Fitted,
  column: string,
  options: SubgroupsOptions,
  known?: OneTime,
): Promise<SubgroupsAnswer> {
  const level = checkedLevel('subgroups', options, ['by', 'from', ...ONE_TIME]);
  const { by, ...rest } = options ?? {};
  const treatment = covariateName(fit.trial.data, column);
  const splits = splitsOf(fit, treatment, by);
  const { overall, time } = known ?? (await atOneTime(fit, column, rest));

  const draws = fit.thinned(options.draws);
  const [latents, nextWeights, random] = [sharedLatents(fit), weightsOf(overall), fit.random('subgroups')];
  const times = [overall.curves.times[0], time];
  const parts = splits.map(({ groups }) =>
    groups.map((group) => ({
      ...group,
      arms: armsOf(fit.design, { ...overall.contrast, members: group.members }, times, latents),
      ratios: new Float64Array(draws.length),
    })),
  );
  await work('Subgroups', options, {
    count: draws.length,
    step(s) {
      const weights = nextWeights();
      for (const { members, arms, ratios } of parts.flat()) {
        // These need not have mean 1: their scale cancels in a ratio.
        const own = Float64Array.from(members, (i) => weights[i]);
        const [control, treated] = arms(draws[s], own, random);
        ratios[s] = treated.events[1] / control.events[1];
      }
    },
  });

  const rows = parts.flatMap((groups, c) =>
    groups.flatMap(({ group, members, ratios }, g): SubgroupRow[] => {
      const heading = { by: splits[c].by, group, participants: members.length, time };
      const relative = ratios.map((ratio, s) => ratio / groups[0].ratios[s]);
      const own = { ...heading, quantity: 'ratio', ...estimate(ratios, level) } as const;
      return g === 0 ? [own] : [own, { ...heading, quantity: 'ratioOfRatios', ...estimate(relative, level) }];
    }),
  );
  const warnings = distinct(splits.flatMap((split) => split.warnings));
  const { recurrent, zero, terminal, baseline } = fit.design;
  const ofEvents = [...recurrent.columns, ...(recurrent.offsets ?? []), ...(baseline.strata ?? []), ...zero.columns];
  const modifiers = {
    events: modifiersIn(fit, ofEvents, treatment),
    death: modifiersIn(fit, terminal.columns, treatment),
  };
  return { overall, time, rows, modifiers, warnings };
}
