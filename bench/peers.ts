// CmdStan, RStan and JAGS on the same data, through the R scripts in bench/peers.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { STRIDE_TERMS, STRIDE_ZERO_TERMS } from '../notebooks/stride-terms.js';
import { FILES } from './cases.js';
import type { Measurement } from './fit.js';

const DENSE = [`data=${FILES.dense}`, 'recurrent=x1,x2,x3', 'terminal=x1,x2,z3'];
const SPARSE = [
  `data=${FILES.sparse}`,
  `recurrent=${STRIDE_TERMS}`,
  `terminal=${STRIDE_TERMS}`,
  `zero=${STRIDE_ZERO_TERMS}`,
];

/** `data` names the case of ours that a run is set against. */
export const PEERS: Record<string, { data: string; script: string; settings: string[] }> = {
  'CmdStan, dense-600': {
    data: 'dense-600',
    script: 'cmdstan.R',
    settings: [...DENSE, 'deathEffects=yes', 'chains=4', 'draws=1000'],
  },
  'CmdStan, sparse-5419': {
    data: 'sparse-5419',
    script: 'cmdstan.R',
    settings: [...SPARSE, 'deathEffects=yes', 'chains=2', 'draws=750'],
  },
  'Stan, dense-600': { data: 'dense-600', script: 'stan.R', settings: [...DENSE, 'chains=2', 'cores=2', 'draws=1000'] },
  'Stan, sparse-5419': {
    data: 'sparse-5419',
    script: 'stan.R',
    settings: [...SPARSE, 'chains=2', 'cores=2', 'draws=750'],
  },
  'JAGS, dense-600': { data: 'dense-600', script: 'jags.R', settings: [...DENSE, 'warmup=500', 'draws=2500'] },
};

interface PeerResult {
  engine: string;
  cpuSeconds: number;
  parameters: { name: string; essBulk: number; rhat: number }[];
}

export function timePeer(name: string): Measurement {
  const { script, settings } = PEERS[name];
  const out = 'out/peer.json';
  const { status } = spawnSync('Rscript', [`bench/peers/${script}`, ...settings, `out=${out}`], {
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) {
    throw new Error(`${name} did not run. docs/performance.md says what the peers need.`);
  }
  const { engine, cpuSeconds, parameters } = JSON.parse(readFileSync(out, 'utf8')) as PeerResult;
  const [slowest] = parameters.sort((a, b) => a.essBulk - b.essBulk);
  const rhat = Math.max(...parameters.map((parameter) => parameter.rhat));
  return {
    engine,
    'CPU s': cpuSeconds,
    'R-hat': rhat.toFixed(3),
    slowest: slowest.name,
    ESS: slowest.essBulk,
    'ESS/CPU s': slowest.essBulk / cpuSeconds,
  };
}
