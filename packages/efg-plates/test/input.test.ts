import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fieldline, project } from '../../../test/support/index.ts';
import {
  box,
  CRACKED,
  cylinder,
  expectWithin,
  once,
  PLATE,
  refusal,
  run,
  solved,
} from './models.ts';

const TEXT = `version: 1
analysis: plate
outline: { rectangle: [[0, 0], [2, 1]] }
holes: [{ circle: { centre: [1, 0.5], radius: 0.2 } }]
thickness: 0.01
material: { youngsModulus: 70e9, poissonsRatio: 0.3 }
supports:
  - { on: left, type: clamped }
loads:
  - { force: [0, 0, -1], at: [2, 0.5] }
nodes: { spacing: 0.125, graded: false }
method: { estimateError: false }
`;

test.each([
  [
    'type: clamped',
    'type: simple',
    /:7:1: the plate is not held: it can turn about an axis along y through \(0, [^]*Add a support/,
  ],
  [
    'at: [2, 0.5]',
    'at: [2.5, 0.5]',
    /:10:26: this load at \(2.5, 0.5\) is outside the plate[^]*nearest point is \(2, 0.5\), 0.5 away/,
  ],
  [
    'at: [2, 0.5]',
    'at: [1, 0.55]',
    /:10:26: .* is outside the plate[^]*nearest point is \(.*, 0.7\), 0.15 away/,
  ],
  [
    'estimateError: false',
    'supportRadius: 1.5',
    /:12:26: too few nodes cover the point \(.*\): \d+ do, and the basis needs 15[^]*Raise this/,
  ],
  ['at: [2, 0.5]', 'on: { line: [[0, 0.5], [2, 0.5]] }', /:10:26: this load is partly outside/],
  ['at: [2, 0.5]', 'on: { x: [3, 4] }', /:10:26: this load is outside the plate/],
  ['on: left', 'on: lfet', /:8:11: no edge is named "lfet". Did you mean "left"\?/],
  ['on: left', 'on: { x: 0.5 }', /:8:7: this support is outside[^]*use "line"/],
  ['[0, 0, -1]', '[1, 0, -1]', /:10:15: this plate cannot carry a load along x[^]*analysis: shell/],
  ['[0, 0, -1]', '[0, -1]', /needs three components/],
  ['type: clamped', 'fix: [x]', /this plate has no motion "x"/],
  ['{ on: left,', '{ at: [0, 0],', /"clamped" needs an edge/],
  ['centre: [1, 0.5]', 'centre: [5, 0.5]', /:4:9: this hole is outside the body/],
  ['radius: 0.2', 'radius: 3', /nothing is left/],
  [
    'rectangle: [[0, 0], [2, 1]]',
    'path: [[0, 0], [2, 1], [2, 0], [0, 1]]',
    /crosses itself at \(1, 0.5\)/,
  ],
  [
    'thickness: 0.01',
    'thickness: 0,01',
    /:5:12: "thickness" must be a number, with a decimal point/,
  ],
  ['thickness: 0.01', 'thickness: 0.01 * (1 - x)', /:5:12: the thickness is not above zero at/],
  ['thickness: 0.01', 'thicknes: 0.01', /Did you mean "thickness"/],
  ['0.3 }', '0.5 }', /Poisson's ratio/],
  ['version: 1', 'version: 1\nmodes: 2', /needs a "density"/],
  ['version: 1', 'version: 1\nparams: { v: 2 }', /"v" is a variable of formulas/],
  ['version: 1', 'version: 2', /must be 1/],
  ['spacing: 0.125', 'spacing: 1e-5', /:11:19: this needs more than the limit of 300,000 nodes/],
  ['estimateError: false', 'basis: linear', /at least quadratic/],
  [
    'type: clamped }',
    'type: clamped }\n  - { on: left, move: { z: 1 } }',
    /supports ask for different motions near \(0, /,
  ],
])(
  'with %s changed to %s, the message gives the place and the cause',
  async (from, to, message) => {
    const error = await refusal(TEXT.replace(from, to));
    expect([error.name, error.message]).toEqual(['InputError', expect.stringMatching(message)]);
  },
);

const SHELL = once({ ...PLATE, ...cylinder(1, 1, 1), loads: [{ pressure: 1 }], points: {} }, 0.15);

test.each([
  [
    { ...SHELL, supports: [{ on: ['left', 'right'], type: 'simple' }] },
    /shell is not held: it can slide along x$/,
  ],
  [
    { ...SHELL, surface: { x: 'u * cos(v)', y: 'u * sin(v)', z: 0 } },
    /shrink to a point or a line at \(0, 0, 0\)/,
  ],
  [{ ...SHELL, loads: [{ pressure: 1, on: { z: [0.8, 1] } }] }, /range ends inside a cell/],
  [once({ ...CRACKED, cracks: [[[-1, 0.3], [2, 0.3]]] }, 0.2), /not held: the piece at/], // prettier-ignore
  [once({ ...CRACKED, cracks: [[[0, 1], [0.5, 1]]] }, 0.2), /not a line of symmetry/], // prettier-ignore
  [
    {
      ...CRACKED,
      cracks: [
        [
          [0, 0],
          [0.9999, 0],
        ],
      ],
    },
    /too near an edge/,
  ], // prettier-ignore  [{ ...CRACKED, points: { mouth: [0, 0] } }, /on a crack, which has two faces/],
])('a model that would mislead is refused: %#', async (model, message) => {
  expect((await refusal(model)).reason).toMatch(message);
});

test.each([
  [
    {
      ...SHELL,
      ...cylinder(1, 1, 6.28),
      supports: [{ on: 'left', type: 'clamped' }],
      nodes: { spacing: 0.25 },
    },
    /a gap of 0.0032 .* not joined/,
  ],
  [
    once({ ...CRACKED, cracks: [], loads: [{ on: 'top', pressure: -1 }] }, 0.2),
    /a point yields without limit/,
  ],
  [
    once({ ...CRACKED, loads: [{ on: ['top', 'bottom'], pressure: 1 }] }, 0.1),
    /faces pass through each other/,
  ],
  [once({ ...PLATE, thickness: 1 }, 0.2), /leaves out shear; check the unit/],
])('a doubtful model gets a warning: %#', async (model, message) => {
  expect((await run(model)).warnings).toContainEqual(expect.stringMatching(message));
});

test('nodes that are too far apart give a warning, and then a failure', async () => {
  const model = {
    ...PLATE,
    supports: [{ on: 'all', type: 'clamped' }],
    method: { basis: 'quadratic' },
  };
  const { warnings } = await run({ ...model, nodes: { spacing: 0.08, graded: false } });
  expect(warnings).toEqual([
    expect.stringMatching(/the answer changes by [\d.]+% with another spacing/),
  ]);
  expect((await refusal({ ...model, nodes: { spacing: 0.2, graded: false } })).name).toBe(
    'ComputationError',
  );
});

test('the cells of any outline, less any hole, carry exactly the load on its area', async () => {
  const radii = fc.array(fc.integer({ min: 6, max: 12 }), { minLength: 5, maxLength: 9 });
  await fc.assert(
    fc.asyncProperty(radii, fc.integer({ min: -6, max: 6 }), async (list, power) => {
      const [size, turn] = [10 ** power, (2 * Math.PI) / list.length];
      const path = list.map((r, at) =>
        [Math.cos, Math.sin].map((f) => size * (50 + r * f(at * turn))),
      );
      const area = list.reduce(
        (sum, r, at) => sum + (r * list.at(at - 1) * Math.sin(turn)) / 2,
        -2 * Math.PI,
      );
      const holes = [{ ellipse: { centre: [50 * size, 51 * size], radii: [size, 2 * size] } }];
      const model = {
        ...CRACKED,
        cracks: [],
        outline: { path },
        holes,
        loads: [{ bodyForce: [1, 0] }],
      };
      const found = await solved(
        once({ ...model, supports: [{ on: 'hole1', type: 'fixed' }] }, 2 * size, {
          basis: 'linear',
        }),
      );
      expectWithin(found.reactionX, -area * size * size, 1e-6);
    }),
    { seed: 1, numRuns: 8 },
  );
});

test('the command checks without solving, and exits 2 on a bad model', async () => {
  const folder = project({
    'good.yaml': TEXT,
    'bad.yaml': JSON.stringify({ version: 1, ...PLATE, outline: box(0.2, 1) }),
  });
  const good = await fieldline(folder, ['efg', 'good', '--check', '--json']);
  expect([good.code, good.json.metrics]).toEqual([0, {}]);
  expect((await fieldline(folder, ['efg', 'bad', '--check'])).code).toBe(2);
});
