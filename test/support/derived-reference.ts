import assert from 'node:assert/strict';

/**
 * Checks a posterior's LPML, structural-zero probabilities and counterfactual rates against a reference result, such
 * as fixtures/sparse-5419.default.json once parsed. The margins are those that come with the reference.
 */
export async function assertDerivedAgree(posterior, reference, probabilityMargin = 0.06) {
  const misses = [];
  const compared = [];
  const compare = (what, found, expected, margin) => {
    compared.push({ what, found, expected, margin });
    if (!(Math.abs(found - expected) <= margin)) misses.push(`${what}: ${found}, not within ${margin} of ${expected}`);
  };

  compare('LPML', (await posterior.cpo()).lpml, reference.lpml.value, 3);

  const { rows: zeros } = await posterior.structuralZeros();
  const meanProbability = zeros.reduce((total, row) => total + row.probability, 0) / zeros.length;
  compare('mean zero probability', meanProbability, reference.structuralZeros.mean, probabilityMargin);
  for (const [id, expected] of Object.entries(reference.structuralZeros.byId)) {
    compare(`zero probability of ${id}`, zeros.find((row) => row.id === id).probability, expected, probabilityMargin);
  }

  const { treatment, horizon } = reference.settings;
  const { rows } = await posterior.counterfactual(treatment, { times: [Number(horizon)] });
  for (const [quantity, { mean, sd }] of Object.entries(reference.counterfactual)) {
    compare(quantity, rows.find((row) => row.quantity === quantity).mean, mean, 0.3 * sd);
  }

  assert.deepEqual(misses, []);
  return compared;
}
