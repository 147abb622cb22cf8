// Simulated trials that depart from the model in one known way, and short fits of them.
import { trialFrom } from '../../lib/index.js';
import { Random } from '../../lib/math/random.js';

export const SHORT = { seed: 1, chains: 1, warmup: 120, draws: 200, threads: 0, progress: false };

const CELL = 0.25;

/**
 * People followed for three years. `rate` and `hazard` take a person and a time, and are level within each quarter year.
 * `describe` gives more covariates, or other values of `treat` and `x`.
 */
export function simulated(
  name,
  { people = 400, rate = () => 1, hazard = () => 0.15, describe = () => ({}), cap = Infinity },
) {
  const random = new Random('misfits', name);
  const rows = Array.from({ length: people }, (_, id) => {
    const usual = { id, treat: id % 2, x: random.normal() };
    const person = { ...usual, ...describe(usual, random) };
    const frailty = Math.exp(0.4 * random.normal());
    const events = [];
    let end = 3;
    for (let from = 0; from < end; from += CELL) {
      const death = from + random.exponential() / hazard(person, from);
      if (death < from + CELL) end = death;
      const gap = () => random.exponential() / (frailty * rate(person, from));
      for (let time = from + gap(); time < Math.min(end, from + CELL); time += gap()) events.push(time);
    }
    return [
      ...events.slice(0, cap).map((time) => ({ ...person, time, event: 1, death: 0 })),
      { ...person, time: end, event: 0, death: +(end < 3) },
    ];
  });
  return trialFrom(rows.flat(), { time: 'time', unit: 'years' });
}

/** The treatment cuts the rate to a third for a year, and then does nothing. */
export const waning = () => simulated('waning', { rate: ({ treat }, time) => (treat && time < 1 ? 1 / 3 : 1) });

export const textsOf = (result, kind) => result.doubts.filter((one) => one.kind === kind).map(({ text }) => text);
