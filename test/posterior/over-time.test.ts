// Results of models whose rows change, against people simulated step by step from the definition.
import assert from 'node:assert/strict';
import { simulateSubjects } from '../../lib/generators/from-draw.js';
import { compare, jointFrailty, latentClass, loadPosterior, model } from '../../lib/index.js';
import { integrandOf } from '../../lib/likelihood/participant.js';
import { aliveAtEntry, integrate } from '../../lib/likelihood/plain.js';
import { Random } from '../../lib/math/random.js';
import { mean, sd, sum } from '../../lib/math/statistics.js';
import { compileDesign, withSubjects } from '../../lib/model/compile.js';
import { viewDraw } from '../../lib/model/draw.js';
import { Posterior } from '../../lib/posterior/posterior.js';
import { EPISODIC, episodic, episodicRows, trialOfRows } from '../support/episodic.js';
import { jitter, knownDraw } from '../support/known-posterior.js';
import { tameDraw } from '../support/tame-draw.js';
import { fileOf, refused } from '../trial/helpers.js';
import { assertNearMean, errorOf, rowOf } from './direct-simulation.js';

const QUIET = { progress: false };

function posteriorOf({ trial, spec, design }, draw, count, vary = () => {}) {
  const random = new Random('over time');
  const chain = () => {
    const values = new Float64Array(count * draw.values.length);
    for (let s = 0; s < count; s++) {
      const own = viewDraw(design, values.subarray(s * draw.values.length, (s + 1) * draw.values.length));
      own.values.set(draw.values);
      vary(own, random);
    }
    return { values, transitions: count, divergences: 0, gradients: 0 };
  };
  return new Posterior({
    trial,
    spec,
    design,
    samples: { chains: [chain(), chain()], seed: 1, warmup: 0, warnings: [] },
  });
}

/** A model with every kind of term, and values large enough that leaving out any would show. */
function everything(late, frailtySd) {
  const trial = trialOfRows(episodicRows({ late }), { late });
  const { spec } = model(trial)
    .recurrent('byPeriod(treat, 1) + dose + priorEvents(2) + recentEvent(0.25) + offset(log(size)) + strata(site)')
    .terminal('treat + frail + priorEvents(1)')
    .zeros('treat')
    .baseline({ cuts: [1.5] })
    .shapes('dirichlet', { atoms: 3 })
    .survivalBySusceptibility();
  const design = compileDesign(trial, spec);
  const draw = knownDraw(design);
  draw.recurrent.set([-0.9, 0.2, 0.4, 0.3, 0.5, 0.5]);
  draw.terminal.set([0.4, -0.7, -0.8]);
  draw.baseline.set([1.5, 0.6, 0.5, 1.2]);
  draw.frailtySd.fill(frailtySd);
  draw.clusterDeath.set([0.3, -0.1, -0.2]);
  return { trial, spec, design, draw };
}

const STEP = 0.005;

/** Someone under that model, who has the `known` events until `from`, and whose events are counted from then on. */
function live({ design, draw }, person, sets, { from, until, known = [], susceptible = false }, random) {
  const linear = (part, row) => {
    const { columns } = design[part];
    let total = 0;
    for (let k = 0; k < row.length; k++) total += (draw[part][k] * (row[k] - columns[k].centre)) / columns[k].scale;
    return total;
  };
  const { treat, size, site } = { ...person.covariates, ...sets };
  const [effect, frailty] = [draw.clusterEffect[person.cluster], draw.frailtySd[person.cluster] * random.normal()];
  const odds = Math.exp(draw.zeroIntercept[0] + linear('zero', [treat]));
  const isZero = !susceptible && random.uniform() < odds / (1 + odds);
  const shifts = draw.xi1[0] * frailty + draw.xi2[0] * effect + draw.clusterDeath[person.cluster];
  const shape = draw.shapes[random.categorical(draw.shapeWeights)];
  let life =
    Math.exp(draw.terminalIntercept[0] + shifts + isZero * draw.unsusceptible[0]) * random.exponential() ** (1 / shape);
  const level = effect + frailty + Math.log(size) - design.recurrent.offsets[0].centre;
  const changes = [...(person.changes ?? [])];
  const past = [...known];
  let { dose, frail } = person.covariates;
  let [count, last, events] = [0, -Infinity, 0];
  let [state, speed, rate] = [NaN, 0, 0];
  let toEvent = random.exponential();
  for (let time = STEP / 2; time < until; time += STEP) {
    while (changes.length > 0 && changes[0].from < time) ({ dose, frail } = changes.shift().values);
    while (past.length > 0 && past[0] < time) [count, last] = [count + 1, past.shift()];
    const isRecent = time - last < 0.25 + STEP / 2;
    // The predictors are worked out again only when something in them has changed.
    const now = +(time > 1) + 2 * (time > 1.5) + 4 * isRecent + 8 * changes.length + 128 * count;
    if (now !== state) {
      state = now;
      const row = [treat * (time < 1), treat * (time > 1), dose, +(count === 1), +(count > 1), +isRecent];
      speed = Math.exp(-linear('terminal', [treat, frail, +(count > 0)]));
      rate = draw.baseline[2 * (site === 'B') + (time > 1.5)] * Math.exp(linear('recurrent', row) + level);
    }
    life -= STEP * speed;
    if (life < 0) return time < from ? undefined : { events, alive: 0, lived: time - from };
    if (isZero || time < from) continue;
    for (toEvent -= rate * STEP; toEvent < 0; toEvent += random.exponential())
      [count, last, events] = [count + 1, time, events + 1];
  }
  return { events, alive: 1, lived: until - from };
}

/** The same, given that they are alive at `from`. */
function liveOn(...args) {
  for (;;) {
    const life = live(...args);
    if (life) return life;
  }
}

function assertRowsNear(result, time, draws, quantities, lives) {
  for (const [quantity, key] of Object.entries(quantities)) {
    const row = rowOf(result, quantity, time);
    const values = lives.map((life) => life[key]);
    assertNearMean(quantity, row.mean, values, errorOf(row, draws));
  }
}

describe('a counterfactual whose rows change', () => {
  for (const [name, late, frailtySd, from] of [
    ['from time 0', false, 1e-3, undefined],
    ['after late entry, with fresh frailties', true, 0.7, 0.8],
  ]) {
    it(`is what simulating each arm gives: ${name}`, async () => {
      const world = everything(late, frailtySd);
      const result = await posteriorOf(world, world.draw, 30).counterfactual('treat', { times: [2], from, ...QUIET });
      const { subjects } = world.design;
      const random = new Random(name);
      ['Control', 'Treated'].forEach((arm, treat) => {
        const lives = Array.from({ length: 300 * subjects.length }, (_, k) =>
          liveOn(world, subjects[k % subjects.length], { treat }, { from: from ?? 0, until: 2 }, random),
        );
        const quantities = { [arm.toLowerCase()]: 'events', [`survival${arm}`]: 'alive', [`rmst${arm}`]: 'lived' };
        assertRowsNear(result, 2, 60, quantities, lives);
      });
      assert.match(result.warnings.join(), /'dose', 'frail' change during follow-up/);
      assert.equal(/count from time 0.8, among those alive then/.test(result.toString()), late);
    });
  }

  it('equals that of one row a person, own frailties and weights too, where the periods share a slope', async () => {
    const trial = trialOfRows(episodicRows());
    const [one, two] = await Promise.all(
      ['treat', 'byPeriod(treat, 1)'].map((term) => {
        const { spec } = model(trial).recurrent(term).terminal(term).zeros('treat').baseline('powerLaw');
        const design = compileDesign(trial, spec);
        const draw = knownDraw(design);
        draw.recurrent.fill(-0.5);
        draw.terminal.fill(0.4);
        const posterior = posteriorOf({ trial, spec, design }, draw, 1);
        return posterior.counterfactual('treat', { times: [0.5, 3], over: 'population', draws: 1, ...QUIET });
      }),
    );
    // The error of either rule of integration is under 0.2%.
    for (const row of one.rows.filter(({ quantity }) =>
      /^(control|treated|(survival|rmst)(Control|Treated))$/.test(quantity),
    ))
      assert.ok(Math.abs(rowOf(two, row.quantity, row.time).mean / row.mean - 1) < 0.002, row.quantity);
  });

  it('sets a treatment that changes at all times, and finds one in a stratum or an offset', async () => {
    const trial = trialOfRows(episodicRows());
    for (const term of ['frail', 'strata(frail)', 'offset(I(frail * log(2)))']) {
      const { spec } = model(trial).recurrent(term).withoutTerminal().baseline({ pieces: 1 });
      const design = compileDesign(trial, spec);
      const draw = knownDraw(design);
      draw.recurrent.fill(Math.log(2));
      draw.baseline.forEach((_, stratum) => (draw.baseline[stratum] = 1 + stratum));
      const result = await posteriorOf({ trial, spec, design }, draw, 2).counterfactual('frail', {
        times: [2],
        ...QUIET,
      });
      assert.ok(Math.abs(rowOf(result, 'ratio', 2).mean - 2) < 1e-9, term);
      assert.doesNotMatch(result.toString(), /assume|during follow-up/);
    }
  });

  it('lets fewer events lengthen life, and says that this is the only way', async () => {
    const trial = trialOfRows(episodicRows());
    const { spec } = model(trial).recurrent('treat').terminal('priorEvents(1)');
    const design = compileDesign(trial, spec);
    const draw = knownDraw(design);
    draw.terminal[0] = -1;
    const result = await posteriorOf({ trial, spec, design }, draw, 5).counterfactual('treat', {
      times: [2],
      ...QUIET,
    });
    assert.ok(rowOf(result, 'rmstDifference', 2).lower > 0);
    assert.match(result.warnings.join(), /changes survival only by changing who has events/);
  });

  it('refuses a start that the data do not have', async () => {
    const [early, late] = [false, true].map((isLate) => everything(isLate, 0.5));
    const ask = (world, options) => posteriorOf(world, world.draw, 1).counterfactual('treat', options);
    await refused(() => ask(early, { from: 1 }), /`from` is for trials with late entry/);
    await refused(() => ask(late, { from: 0.1 }), /between the earliest entry \(0\.2/);
    await refused(() => ask(late, { from: 1, times: [0.9, 2] }), /must lie after 1, where this result starts/);
  });
});

describe('a prediction whose rows change', () => {
  const quantities = { events: 'events', survival: 'alive' };

  it("carries a participant's events and covariates forward", async () => {
    const world = everything(false, 1e-3);
    const person = world.design.subjects.find(
      ({ died, followUp, eventTimes, changes }) => !died && eventTimes.at(-1) === followUp && changes && followUp < 1,
    );
    const until = 2;
    const result = await posteriorOf(world, world.draw, 50).predict({ id: person.id }, { times: [until], ...QUIET });
    const random = new Random('participant');
    const known = { from: person.followUp, until, known: person.eventTimes, susceptible: true };
    const lives = Array.from({ length: 15_000 }, () => liveOn(world, person, {}, known, random));
    assertRowsNear(result, until, 100, quantities, lives);
  });

  it('conditions a new person on being alive at a late entry', async () => {
    const world = everything(true, 0.7);
    const covariates = { treat: 1, dose: 0.5, frail: 1, size: 1.2, site: 'B' };
    const posterior = posteriorOf(world, world.draw, 50);
    const result = await posterior.predict({ covariates, cluster: 1, aliveAt: 0.8 }, { times: [2], ...QUIET });
    const random = new Random('new');
    const lives = Array.from({ length: 15_000 }, () =>
      liveOn(world, { covariates, cluster: 1 }, {}, { from: 0.8, until: 2 }, random),
    );
    assertRowsNear(result, 2, 100, quantities, lives);
    await refused(() => posterior.predict({ covariates, aliveAt: 1, events: [0.5] }), /both `entry` and a later/);
    await refused(() => posterior.predict({ covariates, entry: 0.4, aliveAt: 1, events: 2 }), /Give their times/);
    await refused(() => posterior.predict({ covariates: { treat: 1, dose: 0, frail: 0 } }), /size, site/);
  });
});

describe('a simulated trial whose rows change', () => {
  it('has the outcomes that the definition gives, among those alive at entry', () => {
    const world = everything(true, 0.7);
    const own = world.design.subjects.find(({ changes }) => changes?.length > 1);
    const person = { ...own, entry: 0.8, followUp: 2, atRisk: [[0.8, 2]] };
    const count = 20_000;
    const design = withSubjects(world.design, new Array(count).fill(person));
    const random = new Random('simulated');
    const simulated = simulateSubjects(design, world.draw, new Array(count).fill(2), random);
    const lives = simulated.map(() => liveOn(world, person, {}, { from: 0.8, until: 2 }, random));
    const measures = {
      events: (one) => one.eventTimes.length,
      alive: (one) => +!one.died,
      lived: (one) => one.followUp - 0.8,
    };
    for (const [key, measure] of Object.entries(measures)) {
      const values = simulated.map(measure);
      const expected = lives.map((life) => life[key]);
      assertNearMean(key, mean(values), expected, sd(values) / Math.sqrt(count));
    }
  });

  it('has what the likelihood gives of those who had next to no chance to live until their entry', () => {
    const world = everything(true, 0.7);
    const { draw } = world;
    draw.terminalIntercept[0] = -9;
    draw.xi1[0] = 1.5;
    draw.shapes.set([1, 1.1, 1.2]);
    const person = { ...world.design.subjects[0], entry: 0.8, died: false, eventTimes: [], atRisk: [] };
    const until = (followUp, count = 1) => withSubjects(world.design, new Array(count).fill({ ...person, followUp }));
    const quiet = until(1);
    const integrand = integrandOf(quiet, draw, 0);
    assert.ok(integrate(quiet, draw, aliveAtEntry(integrand)).logLikelihood < Math.log(1e-6));
    const chance = Math.exp(integrate(quiet, draw, integrand).logLikelihood);
    assert.ok(chance > 0.1 && chance < 0.9, `${chance}`);
    const count = 300;
    const simulated = simulateSubjects(until(1, count), draw, new Array(count).fill(1), new Random('hardy'));
    const found = mean(simulated.map(({ died }) => +!died));
    assert.ok(Math.abs(found - chance) < 4 * Math.sqrt((chance * (1 - chance)) / count), `${found}, not ${chance}`);
  });

  it('counts events in the rows that each person had, and never in a gap', () => {
    const { design } = episodic('counts');
    const random = new Random('counts');
    const censoring = design.subjects.map(({ died, followUp }) => (died ? 2 : 1) * followUp);
    simulateSubjects(design, tameDraw(design, random), censoring, random).forEach(
      ({ counts, eventTimes, followUp }, i) => {
        const own = design.subjects[i];
        const starts = (rows) => rows.map(({ from }) => from).filter((from) => from < Math.min(followUp, own.followUp));
        assert.deepEqual(starts(counts), starts(own.counts));
        assert.equal(sum(counts.map(({ count }) => count)), eventTimes.length);
        assert.ok(counts.every(({ from, to }) => from < to && to <= followUp));
      },
    );
  });
});

describe('every result of a model whose rows change', () => {
  for (const name of Object.keys(EPISODIC)) {
    it(`has finite numbers and a figure, also after saving: ${name}`, async () => {
      const world = episodic(name);
      const made = posteriorOf(world, tameDraw(world.design, new Random(name)), 16, jitter);
      const path = fileOf('', 'fit.bmzdp');
      await made.save(path);
      const posterior = await loadPosterior(path);
      assert.deepEqual(posterior.design, world.design);
      const { id } = world.design.subjects.find(({ died }) => !died);
      const results = [
        posterior.summary(),
        posterior.effects(),
        posterior.baseline(),
        ...(world.design.structure.terminal ? [posterior.deathHazard()] : []),
        await posterior.counterfactual('treat', QUIET),
        await posterior.predict({ id }, QUIET),
        await posterior.check(QUIET),
        await posterior.cpo(QUIET),
        await posterior.structuralZeros(QUIET),
        await posterior.frailties(QUIET),
        await compare({ made, posterior }, QUIET),
      ];
      for (const result of results) {
        const numbers = result.rows.flatMap(Object.values).filter((value) => typeof value === 'number');
        assert.ok(numbers.length > 0 && numbers.every(Number.isFinite), result.toString());
        assert.doesNotMatch(result.toString() + result.plot().caption, /NaN|undefined/, result.title);
      }
    });
  }

  it('gives each stratum its own baseline', () => {
    const world = everything(false, 0.5);
    const { rows } = posteriorOf(world, world.draw, 1).baseline();
    const found = rows.map(({ stratum, from, mean }) => `${stratum} ${from} ${mean.toFixed(6)}`);
    assert.deepEqual(found, ['site=A 0 1.500000', 'site=A 1.5 0.600000', 'site=B 0 0.500000', 'site=B 1.5 1.200000']);
  });
});

describe('what cannot take rows that change', () => {
  const rows = episodicRows();

  it('says so: the joint frailty and latent class models', async () => {
    for (const builder of [jointFrailty, latentClass]) {
      const fit = (trial, term) => builder(trial).recurrent(term).fit(QUIET);
      await refused(
        () => fit(trialOfRows(rows), 'dose'),
        /cannot take covariates that change over time.*model\(trial\)/,
      );
      await refused(() => fit(trialOfRows(rows, { counts: true }), 'x'), /cannot take counts by interval/);
      await refused(
        () => fit(trialOfRows(episodicRows({ late: true }), { late: true }), 'x'),
        /cannot take late entry/,
      );
    }
  });

  it('says so: the structural zeros, and history terms on counts', async () => {
    await refused(() => model(trialOfRows(rows)).zeros('dose').fit(), /"dose" changes over time/);
    const counted = model(trialOfRows(rows, { counts: true }));
    await refused(() => counted.terminal('priorEvents(1)').fit(), /needs the time of each event/);
  });
});
