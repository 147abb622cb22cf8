// Walks test/surface.txt, so a function or method that is added later is held to the same rules.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import * as bmzdp from '../lib/index.js';
import { knownPosterior, MODELS, smallTrial } from './support/known-posterior.js';
import { refused, scratch } from './trial/helpers.js';

const { compare, Figure, jointFrailty, latentClass, loadPosterior, model, prior, study } = bmzdp;

/** Each declared function and method, with its owner's name and its parameters. */
function declared() {
  const text = readFileSync('test/surface.txt', 'utf8')
    .replace(/^(export|bmzdp) .*/gm, '')
    .replace(/^(\w+): /gm, 'const $1: ');
  const found = [];
  const add = (owner, name, { parameters }) => parameters && found.push({ owner, name: name.text, parameters });
  for (const node of ts.createSourceFile('surface.d.ts', text, ts.ScriptTarget.Latest, true).statements) {
    if (ts.isFunctionDeclaration(node)) add('bmzdp', node.name, node);
    if (ts.isClassDeclaration(node))
      for (const member of node.members.filter(ts.isMethodDeclaration)) add(node.name.text, member.name, member);
    if (!ts.isVariableStatement(node)) continue;
    const { name, type }: any = node.declarationList.declarations[0];
    if (name.text === 'prior') for (const one of type.members) add('prior', one.name, one.parameters ? one : one.type);
    else if (name.text in bmzdp) add('bmzdp', name, type);
  }
  return found.filter(({ parameters }) => !parameters.at(-1)?.dotDotDotToken);
}

describe('arguments', () => {
  const posterior = knownPosterior(Object.values(MODELS)[0]);
  const owners: Record<string, any> = { bmzdp, prior };

  before(async () => {
    const quiet = { progress: false };
    const builder = model(smallTrial).recurrent('treat');
    const frequentist = jointFrailty(smallTrial).recurrent('treat').withoutClusters();
    const tiny = study().sizes({ participants: 60, clusters: 2 }).models('BM-DP').replicates(1);
    const instances = [
      ...[smallTrial, builder, frequentist, latentClass(smallTrial), tiny, posterior, new Figure([])],
      ...[smallTrial.describe(), posterior.diagnostics(), posterior.clusterEffects(), await frequentist.fit(quiet)],
      await posterior.counterfactual('treat', { draws: 4, ...quiet }),
      await posterior.check({ draws: 4, ...quiet }),
      await posterior.structuralZeros({ draws: 4, ...quiet }),
      await compare({ a: posterior, b: posterior }, { lpml: false, ...quiet }),
      await tiny.sampling({ chains: 1, warmup: 5, draws: 5 }).run({ threads: 1, ...quiet }),
    ];
    for (const instance of instances)
      for (let owner = instance; (owner = Object.getPrototypeOf(owner));) owners[owner.constructor.name] ??= instance;
  });

  const ownerOf = (name) => owners[name] ?? assert.fail(`Add a ${name} to the instances in this test.`);

  it('are refused beyond those declared, by every function and method', async () => {
    const all = declared();
    assert.ok(all.length > 80, `only ${all.length} were found`);
    for (const { owner, name, parameters } of all) {
      const call = () => ownerOf(owner)[name](...parameters.map(() => undefined), 'stray');
      await refused(call, new RegExp(`${name}\\(\\) takes .* would ignore 'stray'`));
    }
    await refused(() => new Figure([], {}, {}, 'stray'), /would ignore 'stray'/);
  });

  it('are refused as unknown options, wherever options are taken', async () => {
    const before = {
      categorical: 'treat',
      clusterEffects: 'dirichlet',
      compare: { a: posterior, b: posterior },
      counterfactual: 'treat',
      exportDraws: join(scratch, 'stray.csv'),
      exportLogLikelihood: join(scratch, 'stray.csv'),
      predict: { id: smallTrial.rows[0].id },
      readTrial: 'data/bladder1.csv',
      report: join(scratch, 'stray.html'),
      save: join(scratch, 'stray.svg'),
      shapes: 'dirichlet',
      standardAnalyses: smallTrial,
      subgroups: 'treat',
      tippingPoint: 'treat',
      trialFrom: smallTrial.rows,
    };
    const takesOptions = ({ parameters }) =>
      /^(options|parameters|spec|sampling|convergence)$|^columns\?/.test(
        parameters
          .at(-1)
          ?.getText()
          .match(/^columns\?|^\w+/)[0],
      );
    for (const { owner, name, parameters } of declared().filter(takesOptions)) {
      const first = parameters.length > 1 ? [before[name] ?? assert.fail(`Give ${name} a first argument here.`)] : [];
      await refused(() => ownerOf(owner)[name](...first, { stray: 1 }), /'stray'/);
    }
    await refused(() => new Figure([], {}, { captoin: '' }), /Did you mean 'caption'/);
  });

  it('get what to type in place of a formula', async () => {
    await refused(() => model(smallTrial, 'event ~ chemo'), /\.recurrent\('chemo'\)/);
    await refused(
      () => jointFrailty(smallTrial, 'Surv(t, death) ~ a * b + c + cluster(id)'),
      /\.terminal\('a\*b', 'c'\)/,
    );
  });

  it('are refused when they are numbers too', async () => {
    await refused(() => model(smallTrial).fit({}, 2), /would ignore 2/);
    await refused(() => posterior.counterfactual('treat', 1, 2), /would ignore 2/);
    await refused(() => bmzdp.simulateTrial({}, 1), /would ignore 1/);
  });

  it('may be undefined, or what `map` and its like add', async () => {
    const trials = [smallTrial, smallTrial, smallTrial];
    const { spec } = model(smallTrial, undefined);
    for (const builders of [trials.map(model), Array.from(trials, model)])
      assert.deepEqual(
        builders.map((builder) => builder.spec),
        [spec, spec, spec],
      );
    new Set(trials).forEach(model);
    new Map([['a', smallTrial]]).forEach(model);
    const paths = ['one.bmzdp', 'two', 'three.v2'].map((name) => join(scratch, name));
    await Promise.all(paths.map(posterior.save, posterior));
    for (const loaded of await Promise.all(paths.map(loadPosterior))) assert.deepEqual(loaded.spec, posterior.spec);
  });

  it('may not name a file as another format', async () => {
    const path = (name) => join(scratch, name);
    await refused(() => posterior.save(path('fit.RDS')), /not a \.rds file.*\.bmzdp/);
    await refused(() => posterior.exportDraws(path('draws.xlsx')), /End the name in \.csv/);
    await refused(() => posterior.exportDraws(path('draws.nc'), { format: 'cmdstan' }), /End the name in \.csv/);
    await refused(() => posterior.exportLogLikelihood(path('ll.csv.gz')), /End the name in \.csv/);
    await refused(() => study().run({ folder: path('results.csv') }), /a folder/);
    assert.deepEqual(['fit.RDS', 'draws.xlsx', 'results.csv'].map(path).filter(existsSync), []);
  });
});
