import { expect, test } from 'vitest';
import { observedOrder } from '../../../test/support/index.ts';
import { block, expectWithin, LAME, PLANES, solved, SOLIDS } from './support.ts';

function warped(x, y, z) {
  const bump = Math.sin(Math.PI * x) * Math.sin(Math.PI * y);
  return [x + 0.08 * bump, y - 0.06 * bump * (1 + z), z + 0.07 * bump * Math.sin(Math.PI * z)];
}

function expectUniform(nodes, stress, displacementAt) {
  for (const node of nodes) {
    stress.forEach((value, i) => expect(node.stress[i]).toBeCloseTo(value, 8));
    displacementAt(...node.at).forEach((value, i) =>
      expect(node.displacement[i]).toBeCloseTo(value, 11),
    );
  }
}

test.each(SOLIDS)('a distorted patch of %s has a uniform stress exactly', async (type) => {
  const move = { x: '(x + 2*y) / 1000', y: '(3*y + z) / 1000', z: '(4*x - 2*z) / 1000' };
  const found = await solved(
    { analysis: 'solid', material: LAME, supports: [{ on: 'all', move }] },
    block(type, [2, 2, 2], warped),
  );
  expect(found.unknowns).toBeGreaterThan(0);
  expectUniform(found.result(), [4, 8, -2, 2, 1, 4], (x, y, z) =>
    [x + 2 * y, 3 * y + z, 4 * x - 2 * z].map((u) => u / 1000),
  );
});

test.each(PLANES)(
  'a distorted patch of %s has a uniform stress in each plane theory',
  async (type) => {
    const mesh = block(type, [3, 2], warped);
    const model = {
      material: LAME,
      supports: [
        { on: { x: 0 }, type: 'symmetry' },
        { on: { y: 0 }, type: 'symmetry' },
      ],
      loads: [{ traction: [5, 0], on: { x: 1 } }],
    };
    const sheet = await solved({ ...model, analysis: 'planeStress', thickness: 0.1 }, mesh);
    expectUniform(sheet.result(), [5, 0, 0, 0], (x, y) => [x / 500, -y / 2000]);
    expectWithin(sheet.reactionX, -0.5, 1e-10);
    const slab = await solved({ ...model, analysis: 'planeStrain' }, mesh);
    expectUniform(slab.result(), [5, 0, 1.25, 0], (x, y) => [
      (0.9375 * x) / 500,
      (-1.25 * y) / 2000,
    ]);
    const rod = await solved({ ...model, analysis: 'axisymmetric', axis: 'x' }, mesh);
    expectUniform(rod.result(), [5, 0, 0, 0], (x, y) => [x / 500, -y / 2000]);
    expectWithin(rod.reactionX, -5 * Math.PI, 1e-10);
    const coin = await solved({ ...model, analysis: 'axisymmetric', axis: 'y' }, mesh);
    expectUniform(coin.result(), [5, 0, 5, 0], (x, y) => [(0.75 * x) / 500, -y / 1000]);
  },
);

test.each([1, 2])('the energy of a wire of order %i converges at twice that', async (order) => {
  const counts = [4, 8, 16];
  const errors = [];
  for (const cells of counts) {
    const model = {
      analysis: 'wire',
      length: 1,
      elements: cells,
      order,
      tension: 100,
      supports: [{ on: 'all', type: 'fixed' }],
      loads: [{ lineForce: [0, 'sin(pi*x)'] }],
    };
    errors.push(1 - (await solved(model)).strainEnergy * 400 * Math.PI ** 2);
  }
  expect(-observedOrder(counts, errors)).toBeCloseTo(2 * order, 1);
});

test.each([
  ['tetra', 'tetra10'],
  ['hexahedron', 'hexahedron20'],
  ['prism', 'prism15'],
  ['pyramid', 'pyramid13'],
])('"order: 2" makes %s into %s', async (linear, quadratic) => {
  const model = {
    analysis: 'solid',
    material: LAME,
    supports: [{ on: { x: 0 }, type: 'fixed' }],
    loads: [{ bodyForce: [0, 1, 2] }],
  };
  const made = await solved({ ...model, order: 2 }, block(linear, [2, 1, 1]));
  const given = await solved(model, block(quadratic, [2, 1, 1]));
  expect(made.nodes).toBe(given.nodes);
  expectWithin(made.strainEnergy, given.strainEnergy, 1e-10);
});
