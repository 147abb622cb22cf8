import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { jointFrailty, latentClass, model, trialFrom } from '../../lib/index.js';
import { compileDesign } from '../../lib/model/compile.js';
import { atEntry, changesOf, rawValue } from '../../lib/model/terms/columns.js';
import { compileTerms } from '../../lib/model/terms/compile.js';
import { covariatesOf, expandTerms } from '../../lib/model/terms/expand.js';
import { splitTerms } from '../../lib/model/terms/tokens.js';
import { refused } from '../trial/helpers.js';

const R = JSON.parse(readFileSync('test/fixtures/from-r/model-matrix.json', 'utf8'));
const trial = trialFrom(
  R.fitted.map((one, id) => ({ id, start: 0, stop: 1 + id, event: id % 2, death: 1 - (id % 2), ...one })),
);

function compiled(source, data = trial, part: any = 'recurrent') {
  const terms = expandTerms(part, [source].flat(), data.data.covariates);
  return compileTerms(part, terms, data.forModel(covariatesOf(terms)).data);
}
const names = (source, data?) => compiled(source, data).columns.map(({ name }) => name);
const values = (columns, situation) => columns.map(({ factors }) => rawValue(factors, situation));

describe('terms', () => {
  for (const { terms, names: inR, values: rows } of R.cases) {
    it(`makes R's columns of ${terms}, for new people too`, () => {
      const columns = JSON.parse(JSON.stringify(compiled(terms).columns));
      // R runs a level into its column's name, and numbers a spline's columns only if there are several.
      const asR = columns.map(({ name }) => name.replace(/(?<! |[=<>!])=/g, '').replace('ns(age, 1)1', 'ns(age, 1)'));
      assert.deepEqual(
        asR,
        inR.map((name) => name.replace(/TRUE$/, '')),
      );
      [...R.fitted, ...R.new].forEach((person, i) => {
        values(columns, atEntry(person)).forEach((value, k) => {
          assert.ok(
            Math.abs(value - rows[i][k]) <= 1e-11 * (1 + Math.abs(value)),
            `${inR[k]}: ${value}, not ${rows[i][k]}`,
          );
        });
      });
    });
  }

  it('counts a term once, however it is spaced, and takes 1 for no term', () => {
    assert.deepEqual(names(['1 + I(age^2) + treat:age', 'I( age ^ 2 )', '`age`:treat']), ['I(age^2)', 'treat:age']);
  });

  it('takes a column whole when its name looks like an expression', () => {
    const odd = ['log(age)', 'Weight, kg', 'a+b', 'age:bmi', '3', "it's (", 'größe'];
    const data = trial.derive(Object.fromEntries(odd.map((name) => [name, (p) => p.bmi])));
    for (const name of odd) {
      assert.deepEqual(compiled(name, data).columns[0].factors, [{ kind: 'number', of: { kind: 'column', name } }]);
      assert.deepEqual(names(`\`${name}\`:site + ${name}`, data), [name, `${name}:site=B`, `${name}:site=C`]);
    }
    assert.deepEqual(names('treat*weight, KG', data), ['treat', 'weight, KG', 'treat:weight, KG']);
    assert.equal(names('ns(Weight, kg, 3)', data)[2], 'ns(`Weight, kg`, 3)3');
    assert.equal(compiled('age:bmi:treat', data).columns[0].factors.length, 3);
  });

  it('splits a list at the commas between terms', () => {
    const typed = 'ns(age, 3),treat, Weight, kg,,`a,b`+I(site == "x,y"),';
    assert.deepEqual(splitTerms(typed, ['age', 'Weight, kg']), [
      'ns(age, 3)',
      'treat',
      'Weight, kg',
      '`a,b`+I(site == "x,y")',
    ]);
  });

  it('marks the place of a mistake, and gives the way out', () => {
    const cases: [string, string, RegExp][] = [
      ['y ~ age', 'y ~', /only what follows/],
      ['age + treat - 1', '- 1', /Leave out the -1/],
      ['-1 + age', '-1', /Leave out the -1/],
      ['0 + age', '0', /Leave out the 0/],
      ['age*treat - age', '-', /list only the others/],
      ['treat + poly(age, 2)', 'poly', /I\(x\^2\).*ns\(x, 3\)/],
      ['sqr(age)', 'sqr', /Did you mean 'sqrt'/],
      ['process.exit(1)', 'process.exit', /do not know.*trial\.derive/],
      ['constructor(age)', 'constructor', /do not know/],
      ['age + log(treat)', 'log(treat)', /for \d+ participants \(ids .*where treat = 0.*log\(x \+ 1\)/],
      ['I(sqrt(age - 80) > 1)', 'I(sqrt(age - 80) > 1)', /^sqrt\(age - 80\) has no finite value/],
      ['age + log(bim)', 'bim', /no covariate "bim"\. Did you mean 'bmi'/],
      ['age + log(bmi', '(', /never closed/],
      ['age + bmi)', ')', /closes no bracket/],
      ['`age + bmi', '`', /never closed/],
      ['age bmi', 'bmi', /Join terms with a \+/],
      ['age, bmi', ',', /Use a \+/],
      ['age +', '+', /lacks a column/],
      ['age^2', '^', /inside I\(\)/],
      ['age >= 80', '>=', /inside I\(\)/],
      ['age + (1|site)', '1|site', /`cluster`/],
      ['I(grade = 2)', '2', /use ==/],
      ['log(site)', 'site', /categorical.*I\(site == "A"\)/],
      ['I(site == "D")', '"D"', /levels are A, B, C/],
      ['I(site == B)', 'B', /needs quotes/],
      ['I(treat == "yes")', '"yes"', /holds 1 and 0/],
      ['ns(age)', 'ns(age)', /degrees of freedom or its knots/],
      ['ns(age, 2.5)', '2.5', /whole number/],
      ['ns(grade, 3)', 'ns(grade, 3)', /takes 3 values.*factor\(grade\)/],
      ['ns(pmax(age, 85), 3)', 'ns(pmax(age, 85), 3)', /knots that coincide/],
      ['ns(age, knots = 50)', 'ns(age, knots = 50)', /strictly between/],
      ['log(ns(age, 2))', 'ns', /cannot stand inside/],
      ['treat:strata(site)', 'strata(site)', /cannot be in an interaction/],
      ['byPeriod(treat)', 'byPeriod(treat)', /needs a time/],
      ['byPeriod(treat, 2, 1)', '1', /must ascend/],
      ['recentEvent(0)', '0', /above 0/],
      ['priorEvents(age)', 'age', /fixed number/],
    ];
    for (const [source, place, wayOut] of cases) {
      assert.throws(
        () => compiled(source),
        ({ name, message }: Error) => {
          const [words, line, mark] = message.split('\n');
          assert.deepEqual(
            [name, line.trim(), line.slice(mark.indexOf('^'), mark.length)],
            ['InputError', source, place],
          );
          assert.match(words, wayOut);
          return true;
        },
        source,
      );
    }
  });

  it('gives columns with finite values or a message, whatever is typed', () => {
    const leaf = fc.constantFrom('age', 'treat', 'site', '0', '1', '2', '"A"', 'nobody', '', 'df = 2', ')', '`');
    const functions = 'I log ns factor c offset strata byPeriod priorEvents recentEvent pmin - ! '.split(' ');
    const { term } = fc.letrec((tie) => ({
      term: fc.oneof(
        { maxDepth: 3 },
        leaf,
        fc
          .tuple(tie('term'), fc.constantFrom(...'+ - * : / ^ == > | ='.split(' ')), tie('term'))
          .map((parts) => parts.join('')),
        fc
          .tuple(fc.constantFrom(...functions), fc.array(tie('term'), { maxLength: 2 }))
          .map(([name, args]) => `${name}(${args})`),
      ),
    }));
    const property = fc.property(term, (source) => {
      fc.pre(source !== '');
      try {
        return values(compiled(source).columns, atEntry(R.fitted[0])).every(Number.isFinite);
      } catch (error) {
        return (error as Error).name === 'InputError';
      }
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});

describe('terms that change with time, offsets and strata', () => {
  const at = (time, priorEvents = 0, sinceEvent = Infinity) => ({
    covariates: { treat: 1 },
    time,
    priorEvents,
    sinceEvent,
  });

  it('has a slope for each period, closed on the right', () => {
    const { columns } = compiled('byPeriod(treat, 1, 2.5)');
    assert.deepEqual(names('byPeriod(treat, c(1, 2.5))'), [
      'treat:period=0-1',
      'treat:period=1-2.5',
      'treat:period=2.5+',
    ]);
    assert.deepEqual(
      [0, 1, 1.01, 2.5, 9].map((time) => values(columns, at(time)).join('')),
      ['100', '100', '010', '010', '001'],
    );
    assert.deepEqual(changesOf(columns), { times: [1, 2.5], atEvents: false, lags: [] });
  });

  it('has a slope for each count of earlier events, and for each time since the last', () => {
    const source = 'priorEvents(2) + recentEvent(0.25, 1)';
    const { columns } = compiled(source, trial, 'terminal');
    assert.deepEqual(names(source), ['priorEvents=1', 'priorEvents=2+', 'recentEvent=0-0.25', 'recentEvent=0.25-1']);
    const situations = [at(5), at(5, 1, 0.25), at(5, 2, 1), at(5, 7, 1.01)];
    assert.deepEqual(
      situations.map((one) => values(columns, one).join('')),
      ['0000', '1010', '0101', '0100'],
    );
    assert.deepEqual(changesOf(columns), { times: [], atEvents: true, lags: [0.25, 1] });
  });

  it('keeps offsets and strata apart from the slopes', () => {
    const { columns, offsets, strata } = compiled(
      'age + offset(log(bmi)) + strata(treat) + strata(I(treat * age > 80))',
    );
    assert.deepEqual([columns.length, values(offsets, atEntry({ bmi: 20 }))], [1, [Math.log(20)]]);
    const old = 'I(treat * age > 80)';
    assert.deepEqual(
      strata.map(({ name }) => name),
      [`treat=0, ${old}=0`, `treat=1, ${old}=0`, `treat=1, ${old}=1`],
    );
    assert.deepEqual(values(strata, atEntry({ treat: 1, age: 70 })), [0, 1, 0]);
  });

  it('refuses each in the parts and models that cannot take it', async () => {
    const ofEvents = ['offset(age)', 'strata(site)'];
    for (const term of ofEvents) {
      await refused(
        () => compileDesign(trial, model(trial).terminal(term).spec),
        /is for the event rate, not the death/,
      );
    }
    for (const term of [...ofEvents, 'byPeriod(treat, 1)', 'treat:priorEvents(1)', 'recentEvent(1)']) {
      await refused(() => compileDesign(trial, model(trial).zeros(term).spec), /not the structural zeros/);
      await refused(
        () => jointFrailty(trial).recurrent(term).fit(),
        /^The joint frailty model cannot take.*model\(trial\)/,
      );
      await refused(
        () => latentClass(trial).recurrent(term).fit(),
        /^The latent class model cannot take.*model\(trial\)/,
      );
    }
  });
});
