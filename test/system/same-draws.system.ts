// A report must give the same numbers on a colleague's machine, although Nodes round some of Math's functions differently.
import assert from 'node:assert/strict';
import { ROOT, succeed } from '../support/workspace.js';
import { AGES, nodeOf } from './nodes.js';

/** JSON writes each number so that it reads back to the same bits. */
const PROGRAM = `
  import { model, readTrial, simulateTrial, strideLikeTrial } from 'bmzdp';
  const options = { seed: 1, chains: 2, warmup: 150, draws: 100 };
  const drawsOf = (fit) => fit.summary().rows.map(({ name }) => [name, fit.draws(name).map((chain) => [...chain])]);

  const bladder = await readTrial('data/bladder1.csv', {
    event: { column: 'status', is: [1] },
    death: { column: 'status', is: [2, 3] },
  });
  const ofBladder = await model(bladder).recurrent('treatment', 'number').terminal('treatment').fit(options);
  const { trial } = strideLikeTrial({ participants: 400, clusters: 8, seed: 1 });
  const ofClustered = await model(trial).recurrent('treat', 'age').terminal('treat').zeros('treat').fit(options);
  const weibull = simulateTrial({ design: 'weibull', participants: 150, seed: 1 }).trial;
  const ofWeibull = await model(weibull).recurrent('x1').terminal('x1').baseline('powerLaw').fit(options);

  console.log(JSON.stringify({
    'draws for the bladder trial': drawsOf(ofBladder),
    'draws for a simulated clustered trial': drawsOf(ofClustered),
    'draws with a power-law baseline': drawsOf(ofWeibull),
    counterfactual: [
      ...(await ofClustered.counterfactual('treat')).rows,
      ...(await ofBladder.counterfactual('treatment', { control: 'placebo', treated: 'thiotepa' })).rows,
    ],
  }));`;

describe('one seed, on the oldest and the newest Node', () => {
  let oldest, newest;
  before(() => {
    const outputs = AGES.map((age) => succeed(nodeOf(age).node, ['--input-type=module', '-e', PROGRAM], ROOT));
    [oldest, newest] = outputs.map((output) => JSON.parse(output));
  });

  const subjects = ['for the bladder trial', 'for a simulated clustered trial', 'with a power-law baseline'];
  for (const name of [...subjects.map((subject) => `draws ${subject}`), 'counterfactual'])
    it(`gives the same ${name}, bit for bit`, () => {
      assert.ok(oldest[name].length > 0);
      oldest[name].forEach((row, i) => assert.deepEqual(newest[name][i], row));
      assert.equal(newest[name].length, oldest[name].length);
    });
});
