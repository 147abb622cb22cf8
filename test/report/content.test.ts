import assert from 'node:assert/strict';
import { formatInterval, formatNumber } from '../../lib/base/format.js';
import { latentClass, model, prior, simulateTrial, standardAnalyses, trialFrom } from '../../lib/index.js';
import { builderCode, reportCode } from '../../lib/report/code.js';
import { withTrial } from '../../lib/report/findings.js';
import { contrastsOf } from '../../lib/report/question.js';
import { jitter, knownPosterior, MODELS, smallTrial, specWith } from '../support/known-posterior.js';
import { refused } from '../trial/helpers.js';
import { reportOf } from './helpers.js';

const SHORT = { chains: 1, warmup: 5, draws: 8, threads: 0, progress: false };
const LABELS = { event: 'fall', columns: { treat: 'Arm', x1: 'Score' }, levels: { treat: { 0: 'Care', 1: 'New' } } };
const known = (spec, draws = 6) => knownPosterior(spec, { draws, vary: jitter });
const bracketed = (estimate, { lower, upper }) =>
  `${formatNumber(estimate)} (${formatNumber(lower)} to ${formatNumber(upper)})`;

describe('what a report says', function () {
  this.timeout(300_000);
  const posterior = withTrial(known(specWith()), smallTrial.labels(LABELS));
  const asked = { times: [0.5, 1], level: 0.9, over: 'population' } as const;
  let report;
  before(async () => (report = await reportOf(posterior, { treatment: 'treat', subgroups: 'arm', ...asked })));

  it('has on page 1 the question, the answer, the doubts, the table by arm and two figures', async () => {
    const { rows } = await posterior.counterfactual('treat', asked);
    const { median, lower, upper } = rows.find(({ time, quantity }) => time === 1 && quantity === 'ratio')!;
    const [care, treated] = smallTrial.describe({ by: 'treat' }).rows;
    assert.match(
      report.first,
      /How many falls does a person have by time 1 with New, against Care\?.*adjusted for Score,/,
    );
    assert.ok(report.first.includes(`marginal rate ratio ${formatInterval(median, lower, upper, 0.9)}`));
    assert.match(report.first, /• This fit has not converged, so do not report it.*\(section 2\)/);
    for (const [label, { participants, clusters, events }] of [
      ['Care', care],
      ['New', treated],
    ] as const)
      assert.ok(report.first.includes(`${label} | ${participants} (${clusters}) | ${events} (`), label);
    assert.match(report.first, /Table 1\.[^]*Figure 1\..*Number at risk.*\n.*Figure 2\..*This model/);
  });

  it("gives the standard analyses with the model's adjustment, and the subgroups and tipping point of the methods", async () => {
    const [options, over] = [{ time: 1, level: 0.9 }, asked.over];
    const { rows } = await standardAnalyses(smallTrial, { treatment: 'treat', adjust: 'x1', ...options });
    for (const row of rows.filter(({ method }) => method !== 'lwyyComposite'))
      assert.ok(report.first.includes(bracketed(row.estimate, row)), row.method);
    const subgroups = await posterior.subgroups('treat', { by: 'arm', over, ...options });
    assert.ok(
      report
        .section(/in full/)
        .includes(`Median | ${subgroups.rows.map(({ median }) => formatNumber(median)).join(' | ')}`),
    );
    assert.ok(
      report.section(/Sensitivity/).includes((await posterior.tippingPoint('treat', { over, ...options })).notes[0]),
    );
  });

  it('has its sections in order, each result with its warnings, and no code name before the last two', () => {
    assert.deepEqual(report.headings, [
      ...['The data', 'The results in full: New against Care', 'Checks of the model', 'Sensitivity'],
      ...['What else the model estimates', 'Methods', 'The sampler', 'Reproducing this report'],
    ]);
    for (const heading of [/in full/, /Checks/, /Sensitivity/, /What else/, /sampler/])
      assert.equal(report.section(heading).match(/has not converged, so do not report it/g).length, 1);
    const end = report.elements.findIndex(({ text }) => text === '7. The sampler');
    const read = report.elements.slice(0, end).filter(({ kind }) => kind !== 'warning');
    const words = JSON.stringify(
      read.map(({ text, title, columns = [] }) => [text, title, columns.map(({ label, cells }) => [label, cells])]),
    );
    assert.doesNotMatch(
      words,
      /whileAlive|rmst|pValue|\bxi[12]|recurrent\[|terminal\[|"0\.00"|\btreat\b|NaN|undefined/,
    );
    assert.match(
      report.section(/Methods/),
      /falls depended on Arm, Score and Arm × Score.*default priors.*adjusted for Score.*bmzdp \d[^]*Tian X/,
    );
    assert.match(report.section(/Checks/), /New vs Care[^]*Residuals against time, Arm, Score/);
  });

  for (const name of ['no death model', 'fixed p', 'latent classes'])
    it(`is whole for a model with ${name}, in a subgroup`, async () => {
      const { text, first } = await reportOf(known(MODELS[name]), { treatment: 'treat', subgroup: { arm: 'usual' } });
      assert.match(first, /participants with arm = usual/);
      assert.match(text, /tipping point is left out\. It is of the whole trial/);
      assert.equal(/Share alive/.test(first), name !== 'no death model');
      assert.doesNotMatch(text, /NaN|undefined/);
    });

  it('says that a ratio is assumed, and gives none', async () => {
    const terms = { recurrent: ['x1', 'treat:arm'], terminal: [], zero: [] };
    const subgroup = { arm: smallTrial.data.covariates.arm.levels[0] };
    const { first } = await reportOf(known(specWith({}, terms)), { treatment: 'treat', subgroup });
    assert.match(first, /no ratio is estimated[^]*no effect assumed/);
    assert.doesNotMatch(first, /This model/);
  });

  it('sets each named arm against the control, at one time', async () => {
    const three = known(specWith({}, { recurrent: ['arm'], terminal: [], zero: [] }));
    const arms = (question) =>
      contrastsOf(three.fitted, { treatment: 'arm', ...question }).map((one) => [one.control, one.treated]);
    assert.deepEqual(arms({ control: 'usual', treated: '</script>' }), [['usual', '</script>']]);
    assert.throws(() => arms({ control: 'none' }), /has no level/);
    const { headings, text } = await reportOf(three, { treatment: 'arm', control: 'Usual' });
    assert.deepEqual(
      headings
        .slice(1, 3)
        .map((one) => one.split(': ')[1])
        .sort(),
      ['arm = </script> against arm = usual', 'arm = <60 years against arm = usual'],
    );
    assert.equal(new Set(text.match(/Marginal rate ratio at [^:]*/g)).size, 1);
  });

  it('refits under other priors only when asked', async () => {
    assert.match(report.section(/Sensitivity/), /was not refitted/);
    const { trial } = simulateTrial({ participants: 40, seed: 1 });
    const builder = model(trial.derive({ treat: (p) => p.x3 > 0 })).recurrent('treat');
    const { chains, progress, ...sensitivity } = SHORT;
    const { section, first } = await reportOf(await builder.fit(SHORT), {
      treatment: 'treat',
      times: [1],
      sensitivity,
    });
    const refit = await builder.scenario('e').fit({ ...sensitivity, chains, progress });
    const ratio = (await refit.counterfactual('treat', { times: [1], over: 'population' })).rows.find(
      (row) => row.quantity === 'ratio',
    )!;
    assert.ok(section(/Sensitivity/).includes(`${bracketed(ratio.median, ratio)}\nConverged | no`));
    assert.match(first, /6 of the 6 refits under other priors did not converge|more warnings? in sections? .*4/);
  });

  it('refuses a mistake before any work', async () => {
    const ask =
      (options, path = 'never.html') =>
      () =>
        posterior.report(path, options);
    await refused(ask({ treatmnet: 'treat' }), /Did you mean 'treatment'/);
    await refused(ask({ times: [1] }), /name the `treatment` too/);
    await refused(ask({ treatment: 'treat', adjust: ['treat'] }), /is the treatment/);
    await refused(ask({ treatment: 'treat', subgroups: ['treat'] }), /is the treatment/);
    await refused(ask({ treatment: 'treat', withdrew: 'x1' }), /must say yes or no/);
    await refused(ask({ treatment: 'treat', sensitivity: 'yes' }), /true or false/);
    await refused(ask({ interactive: true }, 'never.pdf'), /cannot move/);
    await refused(ask({ labels: { event: '转移' } }, 'never.pdf'), /lacks 转, 移.*\.docx/);
    await refused(ask({}, 'never.tex'), /\.html, \.pdf or \.docx/);
  });
});

describe('a report of what changes over time', function () {
  this.timeout(300_000);
  const rows = simulateTrial({ participants: 60, seed: 2 }).trial.rows.map(({ id, start, stop, event, death }) => {
    return { id, start, stop, event, death, treat: Number(id) % 2, dose: Number(start > 0), site: Number(id) % 3 };
  });
  const reportFor = async (data, columns, terms, treatment = 'treat') =>
    reportOf(
      await model(trialFrom(data, { varying: ['dose'], ...columns }))
        .recurrent(...terms)
        .terminal(treatment)
        .fit(SHORT),
      { treatment },
    );

  it('adjusts the standard analyses only for what was known at entry', async () => {
    const { first, section } = await reportFor(rows, {}, [
      'byPeriod(treat, 0.5)',
      'dose',
      'recentEvent(0.1)',
      'strata(site)',
    ]);
    assert.match(first, /adjusted for dose, the time since the last event and strata of site/);
    assert.match(
      section(/Methods/),
      /dose could change.*standard regressions beside it were adjusted for factor\(site\)\./,
    );
    assert.match(section(/What else/), /treat × up to time 0\.5/);
  });

  it('leaves out, with the reason, what cannot take a treatment that changes', async () => {
    const { first, section } = await reportFor(rows, {}, ['dose'], 'dose');
    assert.match(first, /standard analyses are left out\. 'dose' changes over time/);
    assert.match(section(/Sensitivity/), /tipping point is left out\. 'dose' changes over time/);
  });

  it('does the same after late entry, and for counts', async () => {
    const later = rows.map((row) => ({
      ...row,
      start: row.start + 1 + row.site / 10,
      stop: row.stop + 1 + row.site / 10,
    }));
    const late = await reportFor(later, { lateEntry: true }, ['treat']);
    assert.match(late.first, /does a person have from time 1 to time/);
    assert.match(
      late.text,
      /tipping point is left out\. It cannot take late entry[^]*conditioned on being alive at entry/,
    );
    const counted = await reportFor(rows, { count: 'event' }, ['treat']);
    assert.match(counted.text, /Left out, since[^]*known only as counts/);
    assert.doesNotMatch(late.text + counted.text, /NaN|undefined/);
  });
});

describe("a report's code", () => {
  const run = (code) =>
    new Function('model', 'latentClass', 'prior', 'trial', `return ${code}`)(model, latentClass, prior, smallTrial);
  const base = model(smallTrial).recurrent('treat*x1', 'ns(x2, 3)').terminal('treat').zeros('treat');

  it('builds the same spec again', () => {
    for (const { spec } of [
      base,
      base.variant('BMZ').baseline('smooth').priors('paper'),
      base
        .withoutZeros()
        .shapes('common')
        .withoutTerminal()
        .baseline({ cuts: [1, 2] }),
      base.fixedZeros(0.3).survivalBySusceptibility().clusterEffects('dirichlet', { atoms: 5 }).baseline({ pieces: 3 }),
      base
        .scenario('a')
        .priors({ 'recurrent[treat]': prior.normal({ mean: 0, sd: 0.5 }), clusterSpread: prior.fixed(0) }),
      base.scenario('c').baseline('powerLaw'),
      latentClass(smallTrial).recurrent('treat'),
    ])
      assert.deepEqual(run(builderCode(spec)).spec, spec);
  });

  it('fixes the number of draws only if the fit did, since a fit that samples on may thin them or start again', async () => {
    const builder = model(smallTrial).withoutZeros().withoutTerminal().clusterEffects('none');
    const codeOf = async (options) => reportCode(await builder.fit({ progress: false, ...options }), {}, 'pdf');
    assert.match(await codeOf({ seed: 3 }), /\.fit\(\{ seed: 3, chains: 4 \}\)/);
    assert.match(await codeOf(SHORT), /\.fit\(\{ seed: 1, chains: 1, warmup: 5, draws: 8 \}\)/);
  });

  it('names no folder, and quotes no function', () => {
    const options = {
      treatment: 'treat',
      subgroup: (p) => p.id !== '17',
      sensitivity: { cache: '/private', draws: 9 },
    };
    const code = reportCode(known(specWith()), options, 'pdf');
    assert.match(code, /subgroup: yourCondition[^]*draws: 9/);
    assert.doesNotMatch(code, /private|17/);
  });
});
