import { expect, test } from 'vitest';
import { failure, readText } from '../../../test/support/index.ts';
import { block, box, expectWithin, solved } from './support.ts';

// A strip 500 times as long as it is thick, of too many unknowns to be factorised at once.
const THICKNESS = 2e-3;
const strip = () => block('hexahedron20', [36, 16, 1], box(1, 0.5, THICKNESS));
const MODEL = {
  analysis: 'solid',
  material: { youngsModulus: 200e9, poissonsRatio: 0 },
  supports: [{ on: { x: 0 }, type: 'fixed' }],
  loads: [{ force: [0, 0, 1e-3], on: { x: 1 } }],
  points: { tip: [1, 0.25, 0] },
};

test('where multigrid does not converge, the matrix is factorised, and a strip bends as a beam', async () => {
  const found = await solved(MODEL, strip());
  expect(found.iterations).toBe(400);
  expect(readText(found.folder, 'model.sls')).toMatch('Solved by factorisation');
  expectWithin(found.tipDisplacementZ, (4 * 1e-3) / (200e9 * 0.5 * THICKNESS ** 3), 2e-3);
});

test('a model that asks for multigrid fails there, with the way out', async () => {
  const error = await failure(() => solved({ ...MODEL, method: { solver: 'multigrid' } }, strip()));
  expect(error.message).toMatch('multigrid did not converge in 400 iterations');
});
