import assert from 'node:assert/strict';
import { model, prior, simulateTrial } from '../../lib/index.js';
import { compileDesign } from '../../lib/model/compile.js';

const simulated = simulateTrial({ participants: 120 });
const { trial } = simulated;
const base = model(trial).recurrent('x1', 'x2').terminal('x1', 'z3').zeros('x1');
const design = (builder) => compileDesign(trial, builder.spec);
const same = (a, b) => assert.deepEqual(design(a), design(b));
const normal = prior.normal({ mean: 0, sd: 0.5 });

describe('the model builder', () => {
  it('leaves a builder as it was, and gives its spec as plain JSON', () => {
    const before = JSON.stringify(base.spec);
    const cuts = [0.5, 1];
    const changed = base.variant('BMZ').baseline({ cuts }).priors({ 'recurrent[x1]': normal }).fixedZeros(0.3);
    cuts.push(2);
    base.spec.recurrent.push('x3');
    assert.equal(JSON.stringify(base.spec), before);
    assert.deepEqual(changed.spec.baseline, { kind: 'cuts', cuts: [0.5, 1] });
    assert.deepEqual(JSON.parse(JSON.stringify(changed.spec)), changed.spec);
  });

  it('lets a repeated call replace the earlier one', () => {
    same(base.recurrent('x3').recurrent('x1', 'x2'), base);
    same(base.baseline('powerLaw').baseline({ pieces: 5 }), base);
    same(base.shapes('dirichlet', { atoms: 3 }).shapes('dirichlet'), base);
    for (const variant of ['BM-DP', 'BZ-DP', 'BMZ']) same(base.variant(variant).variant('BMZ-DP'), base);
    for (const scenario of 'abcde') same(base.scenario(scenario).scenario('b'), base.scenario('b'));
  });

  it('lets the later of two conflicting calls win', () => {
    same(base.withoutZeros().zeros('x1'), base);
    same(base.withoutTerminal().terminal('x1', 'z3'), base);
    same(base.survivalBySusceptibility().withoutZeros(), base.withoutZeros());
    same(base.survivalBySusceptibility().withoutTerminal(), base.withoutTerminal());
    same(base.withoutZeros().withoutTerminal().survivalBySusceptibility(), base.survivalBySusceptibility());
    same(base.scenario('a').zeros('x1'), base.priors('paper'));
    same(base.withoutZeros().scenario('a'), base.priors('paper').fixedZeros(0.5));
    same(base.scenario('c').priors('default'), base);
    const { baseline, priors } = design(base.scenario('c').baseline({ pieces: 3 }));
    assert.deepEqual([baseline.cuts.length, priors.baseline.upper], [2, 100]);
    assert.deepEqual(design(base.fixedZeros(0.2)).zero.columns, []);
  });

  it('adds up overrides, until a preset clears them', () => {
    const both = base.priors({ association: normal }).priors({ zeroIntercept: normal });
    assert.deepEqual(Object.keys(both.spec.priors.overrides), ['association', 'zeroIntercept']);
    same(both.priors('default'), base);
  });

  it('makes each variant differ from BMZ-DP as the paper has it', () => {
    same(base.variant('BM-DP'), base.withoutZeros());
    same(base.variant('BZ-DP'), base.clusterEffects('none'));
    same(base.variant('BMZ'), base.clusterEffects('normal').shapes('gamma'));
    assert.equal(design(base.variant('BZ-DP')).clusters, 1);
    assert.equal(design(base.shapes('dirichlet', { atoms: 4 }).variant('BM-DP')).structure.shapes.atoms, 4);
  });

  it('shows the model and just the priors that it uses', () => {
    const words = String(base.priors({ 'recurrent[x1]': normal }));
    for (const part of [/^BMZ-DP with default priors/, /rate depends on x1, x2/, /20 atoms/]) assert.match(words, part);
    assert.match(words, /recurrent\[x1\], per unit +Normal\(mean 0, SD 0.5\)/);
    assert.match(String(base.scenario('c')), /8 pieces[^]*Uniform\(0, 100\)/);
    assert.doesNotMatch(String(base.withoutTerminal().withoutZeros()), /xi1|Weibull|zero\[|NaN/);
    assert.doesNotMatch(base.recurrent('<script>').toHtml(), /<script>/);
  });

  const mistakes = [
    [() => model(simulated), /Pass this object’s `trial`/],
    [() => model(Promise.resolve(trial)), /put `await`/],
    [() => base.recurrent('x1', 3), /takes terms .* not 3/],
    [() => base.fixedZeros(1), /under 1, not 1/],
    [() => base.fixedZeros(NaN), /not NaN/],
    [() => base.baseline({ pieces: 2.5 }), /whole number from 1 to 100/],
    [() => base.baseline({ peices: 3 }), /Did you mean 'pieces'/],
    [() => base.baseline({ pieces: 3, cuts: [1] }), /just one of/],
    [() => base.baseline('weibull'), /'powerLaw'/],
    [() => base.baseline({ cuts: [-1] }), /-1 cannot be one/],
    [() => base.clusterEffects('normal', { atoms: 3 }), /has no atoms/],
    [() => base.clusterEffects('dirichlet', { atoms: 1 }), /every cluster effect is 0/],
    [() => base.shapes('dirichlet', { atoms: 1e6 }), /from 1 to 100/],
    [() => base.variant('bmz'), /one of 'BMZ-DP'/],
    [() => base.scenario('f'), /one of 'a'/],
    [() => base.priors('flat'), /'default', 'paper'/],
    [() => base.priors(normal), /named overrides/],
    [() => base.priors({ zeroSlope: normal }), /Did you mean 'zeroSlopes'/],
    [() => base.priors({ xi1: normal }), /override 'association'/],
    [() => base.priors({ shapes: normal }), /must be prior.gamma\({ shape, rate }\), not prior.normal/],
    [() => base.priors({ association: { mean: 0, sd: 1 } }), /must be prior.normal/],
    [() => base.priors({ clusterAtoms: prior.normal({ mean: 1, sd: 1 }) }), /mean 0/],
    [() => prior.normal({ mean: 0, variance: 1 }), /no option 'variance'/],
    [() => prior.normal(0, 1), /object of options/],
    [() => prior.gamma({ shape: 1, rate: 0 }), /above 0/],
    [() => prior.uniform({ lower: 1, upper: 2 }), /starts at 0/],
  ];
  it('refuses mistakes at once, and says what is wanted', () => {
    for (const [call, message] of mistakes) assert.throws(call, { name: 'InputError', message });
  });
});
