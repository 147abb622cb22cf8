import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { denseModel, FILES, strideModel } from '../../bench/cases.js';
import { model, prior, readTrial } from '../../lib/index.js';
import { assertDerivedAgree } from '../support/derived-reference.js';

const read = (name) => JSON.parse(readFileSync(`test/fixtures/${name}.json`, 'utf8'));

/** The references have 5 shape atoms; those from JAGS have 10 cluster atoms, and those from Stan normal effects. */
async function fitAs({ settings }, builder) {
  const clustered = settings.clusterAtoms
    ? builder.clusterEffects('dirichlet', { atoms: 10 })
    : builder.clusterEffects('normal');
  const terms = settings.deathEffects ? {} : { clusterSpread: prior.fixed(0), clusterDeathSd: prior.fixed(0) };
  const posterior = await clustered
    .shapes('dirichlet', { atoms: 5 })
    .priors(settings.priors)
    .priors(terms)
    .fit({ progress: false });
  assert.ok(posterior.diagnostics().converged);
  return posterior;
}

function assertAgrees(posterior, { parameters }, unreported = /^$/) {
  const rows = posterior.summary().rows.filter(({ name }) => !unreported.test(name));
  assert.deepEqual(rows.map(({ name }) => name).sort(), parameters.map(({ name }) => name).sort());
  for (const reference of parameters) {
    const { name, mean, sd, mcse } = rows.find((row) => row.name === reference.name);
    const margin = 4 * Math.hypot(mcse, reference.mcse) + 0.05 * reference.sd;
    assert.ok(Math.abs(mean - reference.mean) <= margin, `${name}: mean ${mean} is not ${reference.mean}`);
    // xi2 has tails too heavy for its SD to settle.
    if (name === 'xi2') continue;
    assert.ok(
      Math.abs(sd / reference.sd - 1) <= (reference.essBulk < 200 ? 0.35 : 0.2),
      `${name}: SD ${sd} is not ${reference.sd}`,
    );
  }
}

describe('posteriors from Stan and JAGS', () => {
  for (const name of ['dense-600.default', 'dense-600.paper', 'dense-600.normal']) {
    it(`agrees with ${name}`, async () => {
      assertAgrees(await fitAs(read(name), denseModel(await readTrial(FILES.dense))), read(name));
    });
  }

  it('agrees with clinics-20, whose clusters differ in survival too', async () => {
    const builder = model(await readTrial('test/fixtures/clinics-20.csv'))
      .recurrent('treat', 'x')
      .terminal('treat', 'x');
    assertAgrees(await fitAs(read('clinics-20'), builder.zeros('treat')), read('clinics-20'));
  });

  it('agrees with sparse-5419.default, and with its LPML, structural zeros and counterfactual rates', async () => {
    const reference = read('sparse-5419.default');
    const posterior = await fitAs(reference, strideModel(await readTrial(FILES.sparse)));
    assertAgrees(posterior, reference);
    await assertDerivedAgree(posterior, reference);
  });
});

describe('posteriors from quadrature and importance sampling in R', () => {
  const CASES = {
    'changing-800': [{ varying: ['dose', 'frail'] }, 'treat + x + dose', 'treat + frail'],
    'history-800': [{}, 'byPeriod(treat, 1) + x + priorEvents(2) + recentEvent(0.25)', 'treat + priorEvents(2)'],
    'diary-800': [{ count: 'falls' }, 'treat + x', 'treat + x'],
    'late-2000': [{ lateEntry: true }, 'treat + x', 'treat + x'],
  };
  for (const [name, [reading, recurrent, terminal]] of Object.entries(CASES)) {
    it(`agrees with ${name}`, async () => {
      const posterior = await model(await readTrial(`test/fixtures/over-time/${name}.csv`, reading))
        .recurrent(recurrent)
        .terminal(terminal)
        .shapes('common')
        .baseline({ cuts: [1, 2] })
        .fit({ progress: false });
      assert.ok(posterior.diagnostics().converged);
      assertAgrees(posterior, read(`over-time/${name}`), /^baseline|^terminal\[intercept/);
      if (name !== 'history-800') return;
      const { rows } = await posterior.counterfactual('treat', { times: [1, 2, 3], draws: 400, progress: false });
      const ratios = rows.filter(({ quantity }) => quantity === 'ratio');
      // The ratios of the process that the file was simulated from.
      [0.44, 0.65, 0.73].forEach((truth, t) => assert.ok(ratios[t].lower < truth && truth < ratios[t].upper));
    });
  }
});
