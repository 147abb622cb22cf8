// The notebooks as they are kept, which is how a reader first sees them.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { outputsIn } from './support/workspace.js';

/** Notebook 2 lets one fit fail on purpose. */
const FAILURES = { '02-the-model.ipynb': 1 };

describe("the notebooks' stored outputs", () => {
  for (const name of readdirSync('notebooks').filter((file) => file.endsWith('.ipynb')))
    it(`${name} is small, shows its figures anywhere, and comes from fits that converged`, () => {
      const path = `notebooks/${name}`;
      const outputs = outputsIn(path);
      const figures = outputs.filter(({ data }) => data?.['application/vnd.plotly.v1+json']);
      assert.ok(figures.length > 0 && figures.every(({ data }) => data['image/svg+xml'] && data['image/png']));
      assert.ok(outputs.every((output) => output.output_type !== 'error'));
      const failures = outputs.filter(({ data }) => /(has|did) not converge/.test(data?.['text/plain'] ?? ''));
      // The study's notebook reports such fits among its results.
      if (!name.startsWith('09')) assert.equal(failures.length, FAILURES[name] ?? 0);
      assert.ok(statSync(path).size < 2e6);
      assert.doesNotMatch(readFileSync(path, 'utf8'), /\/(home|Users|tmp)\//);
    });
});
