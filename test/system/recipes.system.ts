// The manual's recipes for R and Python, run as they stand there. Needs R with survival, posterior, loo and jsonlite.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { shellWord } from '../../lib/base/shell-word.js';
import { model } from '../../lib/index.js';
import { MAIN, ROOT, run, scratchFolder, succeed } from '../support/workspace.js';
import { readBladder } from '../trial/helpers.js';
import { installFromCondaForge } from './conda-forge.js';

/** The page's one example in that language. */
function recipeIn(page, language) {
  const blocks = [
    ...readFileSync(join(ROOT, page), 'utf8').matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms')),
  ];
  assert.equal(blocks.length, 1);
  return blocks[0][1];
}

/** Runs a program that writes found.json, and gives that. */
function foundBy(command, program, folder, env = {}) {
  writeFileSync(join(folder, 'program'), program);
  succeed(command, ['program'], folder, { LC_ALL: 'C.UTF-8', ...env });
  return JSON.parse(readFileSync(join(folder, 'found.json'), 'utf8'));
}

const rFinds = (values) => `jsonlite::write_json(list(${values}), "found.json", digits = 14, auto_unbox = TRUE)`;
const close = (a, b, tolerance) => assert.ok(Math.abs(a - b) <= tolerance, `${a} is not ${b}`);

describe('the recipes for exports', () => {
  const folder = scratchFolder();
  let posterior, cpo;
  const meanOf = (name) => posterior.summary().rows.find((row) => row.name === name).mean;

  before(async () => {
    const trial = (await readBladder()).derive({
      ER: (p) => ['?', '+', '-'][p.id % 3],
      site: (p) => (p.number > 1 ? 'Москва' : 'Казань'),
      'Size, cm': (p) => p.size,
    });
    const builder = model(trial.categorical('ER', { reference: '?' })).recurrent('ER', 'site', 'Size, cm');
    // Three chains do not share the 2,000 thinned draws evenly.
    posterior = await builder.fit({ chains: 3, warmup: 200, draws: 700, progress: false });
    await posterior.exportDraws(join(folder, 'draws.csv'));
    await posterior.exportDraws(join(folder, 'stan.csv'), { format: 'cmdstan' });
    await posterior.exportLogLikelihood(join(folder, 'log-lik.csv'));
    cpo = await posterior.cpo({ progress: false });
  });

  it('give R one vector of slopes, under names that tell', () => {
    const report = rFinds('means = as.list(mean(posterior::as_draws_rvars(draws)$recurrent))');
    const { means } = foundBy('Rscript', recipeIn('docs/formats.md', 'r') + report, folder);
    assert.deepEqual(Object.keys(means), ['ER=+', 'ER=-', 'site=Москва', 'Size; cm']);
    for (const name of Object.keys(means)) close(means[name], meanOf(`recurrent[${name.replace(';', ',')}]`), 1e-9);
  });

  it('bring the draws and the log likelihood into ArviZ 1', () => {
    const python = join(installFromCondaForge('arviz=1', 'cmdstanpy'), 'python');
    const report = `import json
json.dump({
  "means": az.summary(data, round_to="none")["mean"].to_dict(),
  "chain": data.posterior["baseline"].values[1, :, 2].tolist(),
  "sizes": dict(data.log_likelihood.sizes),
  "first": data.log_likelihood["history"].sel(participant="log_lik[2]").values[2, 0],
  "lpml": az.loo(data, reff=1).elpd,
}, open("found.json", "w"))`;
    const found = foundBy(python, recipeIn('docs/formats.md', 'python') + report, folder, { XDG_CACHE_HOME: folder });
    const names = { ER_plus: 'ER=+', ER_minus: 'ER=-', site_Moskva: 'site=Москва', Size_cm: 'Size, cm' };
    for (const [there, here] of Object.entries(names))
      close(found.means[`recurrent_${there}`], meanOf(`recurrent[${here}]`), 1e-9);
    assert.deepEqual(found.chain, [...posterior.draws('baseline[3]')[1]]);
    assert.deepEqual(found.sizes, { participant: cpo.rows.length, chain: 3, draw: 666 });
    const [header, ...rows] = readFileSync(join(folder, 'log-lik.csv'), 'utf8')
      .split('\n')
      .map((line) => line.split(','));
    close(found.first, +rows.find(([chain]) => chain === '3')[header.indexOf('log_lik[2]')], 1e-12);
    // ArviZ has two draws fewer of 2,000, which moves each person's mean log likelihood by about √2 SD / 2,000.
    close(found.lpml, cpo.lpml, 0.1);
  });
});

describe('the recipe for an analysis from R', () => {
  const folder = scratchFolder();
  const env = { PATH: `${folder}${delimiter}${process.env.PATH}` };
  const recipe = recipeIn('docs/command.md', 'r');
  const command = `#!/bin/sh\nexec ${shellWord(process.execPath)} ${shellWord(MAIN)} "$@"\n`;
  before(() => writeFileSync(join(folder, 'bmzdp'), command, { mode: 0o755 }));

  it('leaves a report, and reads back a summary and draws that agree', () => {
    const report = rFinds('rows = fit$rows, means = as.list(mean(draws$recurrent))');
    const { rows, means } = foundBy('Rscript', recipe + report, folder, env);
    assert.deepEqual(Object.keys(means), ['treatment=pyridoxine', 'treatment=thiotepa', 'number']);
    for (const [term, mean] of Object.entries(means))
      close(mean, rows.find(({ name }) => name === `recurrent[${term}]`).mean, 1e-9);
    assert.ok(existsSync(join(folder, 'report.html')));
  });

  it('stops at a mistake, with the command’s message', () => {
    writeFileSync(join(folder, 'slip.R'), recipe.replace('+ number', '+ numbr'));
    const { status, stderr } = run('Rscript', ['slip.R'], folder, env);
    assert.equal(status, 1);
    assert.match(stderr, /Did you mean .number.*bmzdp failed/s);
  });
});
