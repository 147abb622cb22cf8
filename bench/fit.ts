// Times one fit in a process of its own, from a cold start, and prints the measurement as JSON.
import { Posterior } from '../lib/posterior/posterior.js';
import { mean, sum } from '../lib/math/statistics.js';
import { CASES } from './cases.js';

export type Measurement = Record<string, string | number | boolean>;

async function timeDerived(posterior: Posterior): Promise<Measurement> {
  const options = { progress: false };
  const survivor = posterior.design.subjects.find((subject) => !subject.died)!.id;
  const calls: Record<string, () => unknown> = {
    counterfactual: () => posterior.counterfactual('treat', options),
    structuralZeros: () => posterior.structuralZeros(options),
    clusterEffects: () => posterior.clusterEffects(),
    cpo: () => posterior.cpo(options),
    check: () => posterior.check(options),
    frailties: () => posterior.frailties(options),
    report: () => posterior.report('out/bench-report.html', { treatment: 'treat', ...options }),
    predict: () => posterior.predict({ id: survivor }, { times: [4, 5], ...options }),
  };
  const seconds: Measurement = {};
  for (const [name, call] of Object.entries(calls)) {
    const start = process.cpuUsage();
    await call();
    const { user, system } = process.cpuUsage(start);
    seconds[`${name}, CPU s`] = (user + system) / 1e6;
  }
  return seconds;
}

const [section, name] = process.argv.slice(2);
const fit = await (await CASES[section][name]()).fit({ progress: false });
const converged = fit instanceof Posterior ? fit.diagnostics().converged : fit.converged;
const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
const cpu = (userCPUTime + systemCPUTime) / 1e6;
const measurement: Measurement = { converged, 'wall s': process.uptime(), 'CPU s': cpu, 'peak MB': maxRSS / 1024 };
if (fit instanceof Posterior) {
  const [slowest] = fit
    .summary()
    .rows.filter((row) => row.essBulk > 0)
    .sort((a, b) => a.essBulk - b.essBulk);
  Object.assign(measurement, {
    transitions: sum(fit.samples.chains.map((chain) => chain.transitions)),
    slowest: slowest.name,
    ESS: slowest.essBulk,
    'ESS/CPU s': slowest.essBulk / cpu,
  });
  if (section === 'priors') {
    const positive = fit.draws('zero[treat]').map((chain) => mean(chain.map((x) => +(x > 0))));
    measurement['zero[treat] > 0, by chain'] = positive.map((share) => share.toFixed(2)).join(' ');
  }
  if (name === 'sparse-5419') Object.assign(measurement, await timeDerived(fit));
}
console.log(JSON.stringify(measurement));
