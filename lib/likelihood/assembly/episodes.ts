// Around the four passes, where predictors change with time. A group's own columns hold each participant's mean row,
// and an episode holds its departure from that. Sums over episodes are taken relative to their largest predictor, which
// then joins the mean row's: so the caps of predict.ts act on the whole.
import { coefficients, EVENTS, groupBytes, PATH, PRESENT, scores, TABLE } from './data';
import { add, addTo, all, atLeast, div, exp, expOfBounded, log, mul, mulAdd, sub } from './vector';
import * as w from './work';

/** A group's path starts with three lists of episodes, each as two integers: its start and its end. */
export const RATE_EPISODES: usize = 0;
export const DEATH_EPISODES: usize = 8;
/** Those of the death model before a late entry. The path's other fields are in entry.ts. */
export const ENTRY_EPISODES: usize = 16;

/** An episode's fields. An integer: where the next starts. */
export const NEXT_EPISODE: usize = 0;
/** Added to the predictor: the event rate's offset, or in the death model the log of the episode's share of the time. */
export const EPISODE_OFFSET: usize = 16;
/** Written by `weigh`. */
const WEIGHT: usize = 32;
/** The departures of the columns that change. In the event rate, the episode's stretches of time at risk follow. */
export const DEPARTURES: usize = 48;

/** A stretch's fields. An integer: the coefficient that is its rate, or its power law's c, which ψ follows. */
export const STRETCH_COEFFICIENT: usize = 0;
/** Its length. For a power law, the log of its end over its start, and then the log of its end. */
export const STRETCH_LENGTH: usize = 16;
export const STRETCH_LOG_END: usize = 32;

export let hasEpisodes: bool = false;
let isPowerLaw: bool = false;
let stretchBytes: usize = 0;
/** Integers: the coefficients of the columns of X that change, and then those of Z. */
let rateColumns: usize = 0, deathColumns: usize = 0, columnsEnd: usize = 0;

export function setEpisodes(rate: usize, death: usize, end: usize, stretch: usize): void {
  hasEpisodes = true;
  rateColumns = rate;
  deathColumns = death;
  columnsEnd = end;
  stretchBytes = stretch;
  isPowerLaw = stretch > STRETCH_LOG_END;
}

@inline function next(episode: usize): usize { return load<usize>(episode, NEXT_EPISODE); }
@inline function coefficient(index: usize): v128 { return v128.load32_splat(coefficients + 4 * index); }
@inline function firstStretch(episode: usize): usize { return episode + DEPARTURES + 4 * (deathColumns - rateColumns); }

@inline function departure(episode: usize, from: usize, to: usize): v128 {
  let sum = all(0);
  for (; from < to; from += 4, episode += 16) sum = mulAdd(v128.load(episode, DEPARTURES), coefficient(load<usize>(from)), sum);
  return sum;
}

@inline function spread(episode: usize, from: usize, to: usize, score: v128): void {
  for (; from < to; from += 4, episode += 16) addTo(scores + 16 * load<usize>(from), mul(v128.load(episode, DEPARTURES), score));
}

/** Returns the largest predictor of a list of episodes, and gives each the exponential of its own less that. */
@inline function weigh(first: usize, end: usize, from: usize, to: usize, sign: f32): v128 {
  let top = all(-1e30);
  for (let episode = first; episode < end; episode = next(episode)) {
    const predictor = mulAdd(departure(episode, from, to), all(sign), v128.load(episode, EPISODE_OFFSET));
    v128.store(episode, predictor, WEIGHT);
    top = atLeast(predictor, top);
  }
  for (let episode = first; episode < end; episode = next(episode)) {
    v128.store(episode, expOfBounded(sub(v128.load(episode, WEIGHT), top)), WEIGHT);
  }
  return top;
}

/** log Σ share·exp(−α'departure) over a list of the death model. Each episode's weight becomes its part of that sum. */
export function runClock(list: usize): v128 {
  const first = load<usize>(list), end = load<usize>(list, 4);
  if (first == end) return all(0);
  const top = weigh(first, end, deathColumns, columnsEnd, -1);
  let sum = all(0);
  for (let episode = first; episode < end; episode = next(episode)) sum = add(sum, v128.load(episode, WEIGHT));
  const part = div(all(1), sum);
  for (let episode = first; episode < end; episode = next(episode)) v128.store(episode, mul(v128.load(episode, WEIGHT), part), WEIGHT);
  return add(top, log(sum));
}

/** The chain rule back through `runClock`, in the unit of the scores of Z: derivatives in the table's argument. */
@inline export function pullClock(list: usize, score: v128): void {
  for (let episode = load<usize>(list); episode < load<usize>(list, 4); episode = next(episode)) {
    spread(episode, deathColumns, columnsEnd, mul(v128.load(episode, WEIGHT), score));
  }
}

/** The episode in which follow-up ends. */
@inline function lastOfDeath(path: usize): usize { return load<usize>(path, DEATH_EPISODES + 4) - DEPARTURES - 4 * (columnsEnd - deathColumns); }
@inline function deaths(group: usize): v128 { return v128.and(v128.load(group, PRESENT), i32x4.ne(v128.load(group, TABLE), i32x4.splat(0))); }

/** Set by `powerIntegral`: its derivative in ψ. */
let powerSlope: v128 = all(0);

/** end^ψ − start^ψ, as end^ψ·(1 − e^(−y)): the difference itself would be lost to rounding where ψ or the stretch is small. */
@inline function powerIntegral(stretch: usize, power: v128): v128 {
  const span = v128.load(stretch, STRETCH_LENGTH), logEnd = v128.load(stretch, STRETCH_LOG_END);
  const y = mul(span, power), atEnd = exp(mul(logEnd, power)), ratio = expOfBounded(f32x4.neg(y));
  const series = mul(y, mulAdd(y, mulAdd(y, mulAdd(y, all(-1.0 / 24), all(1.0 / 6)), all(-0.5)), all(1)));
  const integral = mul(atEnd, v128.bitselect(series, sub(all(1), ratio), f32x4.lt(y, all(0.1))));
  powerSlope = mulAdd(integral, logEnd, mul(mul(ratio, span), atEnd));
  return integral;
}

/** Before `predict`. */
export function sumEpisodes(group: usize, work: usize, end: usize): void {
  for (; work < end; work += w.WORK_BYTES, group += groupBytes) {
    const path = load<usize>(group, PATH), first = load<usize>(path, RATE_EPISODES), last = load<usize>(path, RATE_EPISODES + 4);
    const top = first < last ? weigh(first, last, rateColumns, deathColumns, 1) : all(0);
    let exposure = all(0);
    for (let episode = first; episode < last; episode = next(episode)) {
      let own = all(0);
      for (let stretch = firstStretch(episode), stop = next(episode); stretch < stop; stretch += stretchBytes) {
        const index = load<usize>(stretch, STRETCH_COEFFICIENT);
        own = mulAdd(isPowerLaw ? powerIntegral(stretch, coefficient(index + 1)) : v128.load(stretch, STRETCH_LENGTH), coefficient(index), own);
      }
      exposure = mulAdd(own, v128.load(episode, WEIGHT), exposure);
    }
    const clock = runClock(path + DEATH_EPISODES);
    // The events' own rates are summed in ../event-terms.ts, relative to the mean row. A death has the clock's last speed.
    let term = mul(v128.load(group, EVENTS), top);
    if (deathColumns < columnsEnd) term = mulAdd(deaths(group), add(clock, departure(lastOfDeath(path), deathColumns, columnsEnd)), term);
    v128.store(work, top, w.EPISODE_RATE);
    v128.store(work, exposure, w.EPISODE_EXPOSURE);
    v128.store(work, clock, w.EPISODE_CLOCK);
    v128.store(work, f32x4.neg(term), w.EPISODE_TERM);
  }
}

/** After `collect`. */
export function pullEpisodes(group: usize, work: usize, end: usize): void {
  const perScale = all(<f32>1 / w.scalar(w.SCALE));
  for (; work < end; work += w.WORK_BYTES, group += groupBytes) {
    const path = load<usize>(group, PATH), last = load<usize>(path, RATE_EPISODES + 4);
    for (let episode = load<usize>(path, RATE_EPISODES); episode < last; episode = next(episode)) {
      const perExposure = mul(v128.load(work, w.PER_EXPOSURE), v128.load(episode, WEIGHT));
      let expected = all(0);
      for (let stretch = firstStretch(episode), stop = next(episode); stretch < stop; stretch += stretchBytes) {
        const index = load<usize>(stretch, STRETCH_COEFFICIENT);
        const score = mul(isPowerLaw ? powerIntegral(stretch, coefficient(index + 1)) : v128.load(stretch, STRETCH_LENGTH), perExposure);
        addTo(scores + 16 * index, score);
        if (isPowerLaw) addTo(scores + 16 * index + 16, mul(mul(powerSlope, perExposure), coefficient(index)));
        expected = mulAdd(score, coefficient(index), expected);
      }
      spread(episode, rateColumns, deathColumns, f32x4.neg(expected));
    }
    if (deathColumns == columnsEnd) continue;
    const ofDeath = mul(deaths(group), perScale);
    pullClock(path + DEATH_EPISODES, sub(v128.load(work, w.PER_RESIDUAL), ofDeath));
    spread(lastOfDeath(path), deathColumns, columnsEnd, ofDeath);
  }
}
