import { describe, expect, test } from 'vitest';
import { failure, observedOrder } from '../../../test/support/index.ts';
import { BACKGROUND, meshScript, part } from '../../../test/support/scripts.ts';
import { expectWithin, meshOf, nodesOf } from './meshing.ts';

const { PI } = Math;

describe('a cylinder of radius 3 and height 12 in cells of 0.5, between two half spaces', () => {
  const cylinder = (lines, settings) =>
    meshScript(
      ['-5 5 0.5', '-5 5 0.5', '-10 10 0.5'],
      [
        part('Box', 1, 'Fab 10 10 10', 'Shift 0 0 -5'),
        part('Box', 2, 'Fab 10 10 10', 'Shift 0 0 5'),
        part('Cylinder', 3, 'Fab 3 12', ...lines),
      ],
      settings,
    );
  const [volume, area] = [108 * PI, 90 * PI];
  const sharp = ['Surface Region 1 Edge 1', 'Surface Region 2 Edge 1'];

  test('is a staircase of volume 336 and area 344 before fitting', async () => {
    const { metrics } = await meshOf(cylinder(sharp, 'Fitting Off'));
    expect(metrics).toMatchObject({ region3Volume: 336, distortedElements: 0 });
    expect(metrics.region3SharedArea).toBeCloseTo(344, 9);
  });

  test('with surface fitting is nearer than the published 337.5 and 280.0', async () => {
    const { metrics } = await meshOf(cylinder(['Surface Region 1 1', 'Surface Region 2 1']));
    expectWithin(metrics.region3Volume, volume, 1 - 337.5 / volume);
    expectWithin(metrics.region3SharedArea, area, 1 - 280 / area);
    expect(metrics.invertedElements).toBe(0);
  });

  test('with edge fitting is nearer than the published 338.1 and 282.5', async () => {
    const { metrics, warnings } = await meshOf(cylinder(sharp));
    expectWithin(metrics.region3Volume, volume, 1 - 338.1 / volume);
    expectWithin(metrics.region3SharedArea, area, 1 - 282.5 / area);
    expect([metrics.invertedElements, warnings]).toEqual([0, []]);
    expect(metrics.minScaledJacobian).toBeGreaterThan(0.01);
    // The flat border between the halves stays where it was, and the box stays full.
    expect(metrics.region1Volume).toBeCloseTo(metrics.region2Volume, 6);
    expect(metrics.region1Volume + metrics.region2Volume + metrics.region3Volume).toBeCloseTo(
      2000,
      8,
    );
  });

  test('is fitted only against the region that is named', async () => {
    const { grid } = await meshOf(cylinder(['Surface Region 1 1']));
    const isMoved = ([x, y]) =>
      Math.abs(2 * x - Math.round(2 * x)) + Math.abs(2 * y - Math.round(2 * y)) > 1e-9;
    const moved = nodesOf(grid, 3).filter(isMoved);
    expect(moved.filter(([, , z]) => z < -1).length).toBeGreaterThan(400);
    expect(moved.filter(([, , z]) => z > 1.2)).toEqual([]);
  });

  test('fails, and says where, if repair is off and leaves elements inverted', async () => {
    const error = await failure(() => meshOf(cylinder(sharp, 'AutoCorrect Off')));
    expect(error.name).toBe('ComputationError');
    expect(error.message).toMatch(
      /\d+ inverted elements; the worst is element \[\d+, \d+, \d+\] at \(/,
    );
  });
});

describe('volumes converge at second order', () => {
  const quarter = ['L 0 0 2 0 SE', 'A 2 0 0 2 0 0 SE', 'L 0 2 0 0 SE', 'End'].join('\n');
  const ring = [
    'L -1 1 1 1 SE',
    'L 1 1 1 2.5 SE',
    'L 1 2.5 -1 2.5 SE',
    'L -1 2.5 -1 1 SE',
    'End',
  ].join('\n');

  test.each([
    ['a sphere', 'Sphere', 'Fab 2.5', (4 / 3) * PI * 2.5 ** 3],
    ['a cylinder', 'Cylinder', 'Fab 2 4', 16 * PI],
    ['an extrusion', `Extrusion Y\n${quarter}`, 'Fab 4', 4 * PI],
    [
      'three quarters of a turning',
      `Turning\n${ring}`,
      'Fab -45 225',
      0.75 * 2 * PI * (2.5 ** 2 - 1),
    ],
  ])('for %s at an angle, on graded cells', async (_, type, fab, exact) => {
    const sizes = [0.5, 0.25, 0.125];
    const errors = [];
    for (const size of sizes) {
      const shape = part(
        type,
        2,
        fab,
        'Rotate 20 30 40',
        'Shift 0.11 -0.07 0.13',
        'Surface Region 1 Edge 1',
      );
      const { metrics } = await meshOf(
        meshScript([[`-3.5 0 ${size}`, `0 3.5 ${1.4 * size}`]], [BACKGROUND, shape]),
      );
      errors.push(metrics.region2Volume / exact - 1);
    }
    expect(observedOrder(sizes, errors)).toBeGreaterThan(1.8);
    expect(Math.abs(errors[2])).toBeLessThan(1.5e-3);
  });
});

describe('flat faces', () => {
  const slab = (line) =>
    meshScript(['0 1 N 10'], [BACKGROUND, part('Box', 2, 'Fab 9 9 0.86', line)]);

  test('move by the strength, which is 0.9 by default, and leave every cell a box', async () => {
    const exact = (await meshOf(slab('Surface Region 1 1'))).metrics;
    expect([exact.region2Volume, exact.distortedElements]).toEqual([expect.closeTo(0.43, 12), 0]);
    expect((await meshOf(slab('Surface Part 1'))).metrics.region2Volume).toBeCloseTo(
      0.4 + 0.9 * 0.03,
      12,
    );
  });

  test('of a turned box meet in sharp edges with Edge, and in bevels without', async () => {
    const box = (line) =>
      meshScript(['-4 4 0.25'], [BACKGROUND, part('Box', 2, 'Fab 3 4 5', 'Rotate 20 30 40', line)]);
    const sharp = (await meshOf(box('Surface Region 1 Edge 1'))).metrics;
    expectWithin(sharp.region2Volume, 60, 3e-4);
    expectWithin(sharp.region2SharedArea, 94, 2e-3);
    expect((await meshOf(box('Surface Region 1 1'))).metrics.region2SharedArea).toBeLessThan(93);
  });
});

test('the wall of a hole is fitted to the hole, whichever part asks', async () => {
  const parts = [
    BACKGROUND,
    part('Sphere', 2, 'Fab 3', 'Surface Region 1 1'),
    part('Cylinder', 1, 'Fab 1.2 9'),
  ];
  const { metrics } = await meshOf(meshScript(['-3.5 3.5 0.2'], parts));
  expectWithin(metrics.region2Volume, (4 / 3) * PI * (9 - 1.2 ** 2) ** 1.5, 2e-3);
});

test('a rod with a ball of its own radius on the end has no dent at the joint', async () => {
  const parts = [
    BACKGROUND,
    part('Cylinder', 2, 'Fab 2 8', 'Shift 0 0 -4', 'Surface Region 1 1'),
    part('Sphere', 2, 'Fab 2', 'Surface Region 1 1'),
  ];
  const { metrics } = await meshOf(meshScript(['-3 3 0.25'], parts));
  expectWithin(metrics.region2Volume, 12 * PI + (16 / 3) * PI, 2e-3);
});

test('a symmetric model gives a symmetric mesh', async () => {
  const { grid } = await meshOf(
    meshScript(['-3 3 0.5'], [BACKGROUND, part('Sphere', 2, 'Fab 2.2', 'Surface Region 1 1')]),
  );
  const last = grid.x.length - 1;
  expect(Math.max(...grid.x.map((x, node) => Math.abs(x + grid.x[last - node])))).toBeLessThan(
    1e-9,
  );
});
