import { expect, test } from 'vitest';
import { observedOrder, readText } from '../../../test/support/index.ts';
import { block, box, expectWithin, solved, STEEL } from './support.ts';

const WIRE = {
  analysis: 'wire',
  length: 6,
  elements: 32,
  tension: 4,
  massPerLength: 1,
  supports: [{ on: 'all', type: 'fixed' }],
};

function history({ folder }) {
  const [names, ...rows] = readText(folder, 'model.history.csv')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, Number(row[at])])));
}

test("a wire's five lowest modes are about 1% off: high with consistent mass, and low with lumped", async () => {
  for (const [mass, sign] of [
    ['consistent', 1],
    ['lumped', -1],
  ]) {
    const found = await solved({ ...WIRE, modes: 5, method: { mass } });
    const errors = [1, 2, 3, 4, 5].map((n) => sign * (found[`frequency${n}`] / (n / 6) - 1));
    expect(Math.min(...errors)).toBeGreaterThan(0);
    expect(errors[4]).toBeCloseTo(0.01, 3);
  }
});

test('a mode of a wire is a sine of height 1 m, whose modal mass is half the mass', async () => {
  const found = await solved({ ...WIRE, order: 2, modes: 2 });
  for (const mode of [1, 2]) {
    expectWithin(found[`modalMass${mode}`], 3, 1e-4);
    const nodes = found.result(`model.mode${mode}.vtu`);
    for (const { at, displacement } of nodes)
      expect(displacement[1]).toBeCloseTo(Math.sin((mode * Math.PI * at[0]) / 6), 4);
  }
});

test('a free bar has six rigid modes, and then bends as a beam', async () => {
  const found = await solved(
    { analysis: 'solid', material: STEEL, modes: 2 },
    block('hexahedron20', [20, 1, 1], box(1, 0.01, 0.01)),
  );
  expect(found.rigidModes).toBe(6);
  for (const frequency of [found.frequency1, found.frequency2])
    expectWithin(
      frequency,
      (22.3733 / (2 * Math.PI)) * Math.sqrt((200e9 * 1e-4) / 12 / 7800),
      2e-3,
    );
});

test('lumped quadratic cells keep the mass, and converge to the same frequency', async () => {
  const model = {
    analysis: 'planeStress',
    thickness: 0.1,
    material: { ...STEEL, poissonsRatio: 0 },
    modes: 1,
    method: { mass: 'lumped' },
    supports: [
      { on: { x: 0 }, fix: 'x' },
      { on: 'region1', fix: 'y' },
    ],
  };
  expectWithin(
    (await solved(model, block('triangle6', [20, 1], box(1, 0.05)))).frequency1,
    Math.sqrt(200e9 / 7800) / 4,
    2e-4,
  );
});

test('Newmark keeps the energy of a struck wire for 3000 steps, and Runge-Kutta loses some', async () => {
  const transient = {
    duration: 1500,
    steps: 3000,
    frames: 1,
    initial: [{ velocity: [0, 1], at: [3] }],
  };
  const rows = history(await solved({ ...WIRE, elements: 8, transient }));
  expect(rows).toHaveLength(3001);
  for (const { kinetic, potential } of rows) expectWithin(kinetic + potential, 0.25, 1e-11);
  const explicit = await solved({
    ...WIRE,
    elements: 8,
    transient: { ...transient, duration: 15, steps: 30, integrator: 'rungeKutta' },
  });
  expect(explicit.energyDrift).toBeGreaterThan(0.01);
});

test('Newmark balances work, damping and energy in a solid', async () => {
  const found = await solved(
    {
      analysis: 'solid',
      material: STEEL,
      supports: [{ on: { x: 0 }, type: 'fixed' }],
      loads: [{ pressure: 1e5, on: { z: 1 }, history: 'sin(500*t)' }],
      transient: { duration: 0.02, steps: 40, damping: { mass: 20, stiffness: 1e-5 } },
    },
    block('tetra10', [2, 1, 1], box(3, 1, 1)),
  );
  expect(found.energyDrift).toBeLessThan(1e-10);
  expect(history(found).at(-1).dissipated).toBeGreaterThan(0.05 * history(found).at(-1).work);
});

/** w = sin x · sin 2t is a standing wave, driven by the support at x = 1. */
test('with a moving support, Newmark converges at second order', async () => {
  const counts = [10, 20, 40];
  const errors = [];
  for (const steps of counts)
    errors.push(
      (await shaken('newmark', steps)).pDisplacementY - 1e-3 * Math.sin(0.5) * Math.sin(2),
    );
  expect(-observedOrder(counts, errors)).toBeCloseTo(2, 0);
});

function shaken(integrator, steps) {
  return solved({
    ...WIRE,
    length: 1,
    elements: 10,
    order: 2,
    points: { p: [0.5] },
    supports: [
      { at: [0], type: 'fixed' },
      { at: [1], move: { y: '0.001*sin(1)' }, history: 'sin(2*t)', name: 'shaker' },
    ],
    transient: { duration: 1, steps, integrator, initial: [{ velocity: [0, '0.002*sin(x)'] }] },
  });
}

test.each(['newmark', 'rungeKutta'])(
  '%s follows a moving support, and finds its force',
  async (integrator) => {
    const found = await shaken(integrator, 100);
    expectWithin(found.pDisplacementY, 1e-3 * Math.sin(0.5) * Math.sin(2), 1e-4);
    expectWithin(found.pVelocityY, 2e-3 * Math.sin(0.5) * Math.cos(2), 1e-3);
    expectWithin(found.shakerReactionY, 4e-3 * Math.cos(1) * Math.sin(2 * 0.995), 1e-3);
    expect(found.warnings).toBe('');
  },
);

test('damping makes a mode decay at its rate', async () => {
  const omega = Math.PI / 3;
  const ratio = 0.1 / (2 * omega) + (0.05 * omega) / 2;
  const period = (2 * Math.PI) / (omega * Math.sqrt(1 - ratio ** 2));
  const transient = {
    duration: period,
    steps: 200,
    damping: { mass: 0.1, stiffness: 0.05 },
    initial: [{ displacement: [0, '0.01*sin(pi*x/6)'] }],
  };
  const found = await solved({ ...WIRE, transient, points: { p: [3] } });
  expectWithin(found.pDisplacementY, 0.01 * Math.exp(-ratio * omega * period), 1e-3);
});

test('steps that are too long for the motion or for a history get a warning', async () => {
  const loads = [{ lineForce: [0, 1e-3], history: 'cos(2*pi*t)' }];
  const { warnings } = await solved({ ...WIRE, loads, transient: { duration: 20, steps: 20 } });
  expect(warnings).toMatch(/a period of the main vibration has only/);
  expect(warnings).toMatch(/history changes too quickly/);
});
