import { Random } from '../../math/random.js';
import { sum } from '../../math/statistics.js';
import type { Participant } from '../../trial/data.js';
import { Trial } from '../../trial/trial.js';
import { drawCluster, drawPerson } from './person.js';
import type { Settings } from './settings.js';

/** One person each, and the rest in proportion to gamma variates. Size says nothing of a cluster's effects. */
function drawSizes({ participants, clusters, sizeVariation }: Settings, random: Random): number[] {
  const shares = Array.from({ length: clusters }, () => (sizeVariation > 0 ? random.gamma(1 / sizeVariation ** 2) : 1));
  const scale = (participants - clusters) / sum(shares);
  let reached = 0;
  return shares.map((share) => {
    const before = Math.round(reached);
    reached += scale * share;
    return 1 + Math.round(reached) - before;
  });
}

/** A simulated trial with the covariates `treat` and `risk`. Clusters are drawn alike, so every other one is treated. */
export function clusterTrial(settings: Settings, seed: number): Trial {
  const random = new Random(seed, 'cluster trial');
  const participants: Participant[] = [];
  drawSizes(settings, random).forEach((size, j) => {
    const effects = drawCluster(settings, random);
    const treat = j % 2;
    for (let k = 0; k < size; k++) {
      const untilClose = settings.duration - settings.recruitment * random.uniform();
      const censoring = Math.min(untilClose, random.exponential() / settings.dropOutRate);
      const { risk, lives } = drawPerson(settings, effects, censoring, random);
      const { death, eventTimes } = lives[treat];
      const followUp = Math.min(death, censoring);
      participants.push({
        id: String(participants.length + 1),
        cluster: `C${j + 1}`,
        covariates: { treat, risk },
        followUp,
        died: death <= censoring,
        eventTimes: eventTimes.toSorted((a, b) => a - b),
        atRisk: [[0, followUp]],
      });
    }
  });
  return new Trial({
    participants,
    covariates: { treat: { kind: 'number' }, risk: { kind: 'number' } },
    unit: 'years',
  });
}
