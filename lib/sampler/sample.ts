import { warning, type Warning } from '../base/warning.js';
import { chooseThreads } from '../base/threads.js';
import { withoutUnset } from '../base/unset.js';
import type { Design } from '../model/design.js';
import { drawSize } from '../model/draw.js';
import { accuracyWarnings } from './accuracy.js';
import { chooseTarget } from './choose-target.js';
import { capOf, isLabouring } from './plan.js';
import { Run } from './run.js';
import { inlineRunner, workerRunner, type Runner } from './runners.js';
import type { Target } from './target.js';
import type { SampleOptions, Samples } from './types.js';

/** Raise it with any change that alters the draws for a seed: cached fits and checkpoints are keyed by it. */
export const SAMPLER_VERSION = 4;

const CHECKPOINT_SECONDS = 2;

function otherModel({ structure }: Design): string {
  if (structure.latentClasses)
    return 'People may differ by degrees, not in a few classes: use model(trial), which gives each a frailty.';
  if (structure.terminal && structure.shapes.kind === 'gamma')
    return "Gamma shapes can become too sharp to sample: use `.shapes('dirichlet')`, as the default model does.";
  return 'Simplify the model, or tighten the priors.';
}

function whyStopped(design: Design, { plan, chains }: Run): Warning {
  const cap = capOf(design).toLocaleString('en');
  const wayOut = `${otherModel(design)} Or set \`draws\` to go further.`;
  return isLabouring(plan, chains)
    ? warning(
        'labouring',
        `Sampling stopped early, because a chain's steps became too small to get anywhere. ${wayOut}`,
      )
    : warning('atCap', `Sampling stopped at its cap of ${cap} transitions a chain. ${wayOut}`);
}

/** Works a round to its end, or until all chains wait. A free runner takes the idle chain that is furthest behind. */
async function finishRound(
  run: Run,
  runners: Runner[],
  afterLeg: () => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  const idle = new Set(run.chains.keys());
  const failed = new AbortController();
  const stop = signal ? AbortSignal.any([signal, failed.signal]) : failed.signal;
  const work = async (runner: Runner): Promise<void> => {
    for (;;) {
      stop.throwIfAborted();
      const [chain] = [...idle].filter((c) => run.isReady(c)).sort((a, b) => run.remaining(b) - run.remaining(a));
      if (chain === undefined) return;
      idle.delete(chain);
      run.finishLeg(chain, await runner.run(run.nextLeg(chain), stop));
      idle.add(chain);
      await afterLeg();
    }
  };
  await Promise.all(runners.map((runner) => work(runner).catch((error: unknown) => failed.abort(error))));
  stop.throwIfAborted();
}

/** Draws from the posterior of a design. With `threads: 0`, `target` may stand in for the design's own. */
export async function sample(design: Design, options: SampleOptions, target?: Target): Promise<Samples> {
  const { signal, onProgress, onCheckpoint } = options;
  signal?.throwIfAborted();
  const run = new Run(drawSize(design), options);
  const threads = chooseThreads(options.threads, options.chains);
  const runners = threads
    ? Array.from({ length: threads }, () => workerRunner(design))
    : [inlineRunner(design, target ?? chooseTarget(design))];

  let due = performance.now() + 1000 * CHECKPOINT_SECONDS;
  const afterLeg = async (): Promise<void> => {
    onProgress?.(...run.progress());
    if (!onCheckpoint || performance.now() < due) return;
    due = Infinity;
    await onCheckpoint(run.checkpoint());
    due = performance.now() + 1000 * CHECKPOINT_SECONDS;
  };
  let shortfall = 0;
  try {
    do {
      do await finishRound(run, runners, afterLeg, signal);
      while (run.shareWarmup());
      if (options.draws === undefined) shortfall = options.shortfall(run.chains);
    } while (options.draws === undefined && run.extend(shortfall, capOf(design)));
  } catch (error) {
    if (signal?.aborted) await onCheckpoint?.(run.checkpoint());
    throw error;
  } finally {
    await Promise.all(runners.map((runner) => runner.close()));
  }

  const warnings = accuracyWarnings(design, run.chains);
  if (shortfall > 1) warnings.push(whyStopped(design, run));
  const { seed, warmup, draws } = options;
  const asked = withoutUnset({ warmup, draws });
  return { chains: run.chains, seed, warmup: run.plan.warmup, asked, warnings };
}
