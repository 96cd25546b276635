import { followedBy, nodeIndices, translation } from '@fieldline/mesh';
import { describe, expect, test } from 'vitest';
import { failure, seededRandom } from '../../../test/support/index.ts';
import { BACKGROUND, meshScript, part } from '../../../test/support/scripts.ts';
import { rotation, toWorkbench } from '../src/shapes/placement.ts';
import { distanceTo, meshOf, nodesOf } from './meshing.ts';

const { abs, hypot, max } = Math;
const ZONES = [['-1 0 0.1', '0 1 0.125'], '-1 1 0.1', '-1 1 0.08'];
const inCube = (...parts) => meshScript(ZONES, [BACKGROUND, ...parts]);
const membersOf = (grid, region) =>
  [...grid.nodeRegion.keys()].filter((node) => grid.nodeRegion[node] === region);

/** Whether every node of a region can be reached from the first through shared elements. */
function isConnected(grid, region) {
  const members = membersOf(grid, region).map((node) => nodeIndices(grid, node));
  const reached = new Set([members[0]]);
  for (const from of reached) {
    for (const to of members)
      if (to.every((index, axis) => abs(index - from[axis]) <= 1)) reached.add(to);
  }
  return reached.size === members.length;
}

/** Whether element edges lead from one node to another without passing a node of region 2. */
function leaks(grid, from, to) {
  const reached = new Set([from]);
  const counts = [grid.nx, grid.ny, grid.nz];
  for (const node of reached) {
    nodeIndices(grid, node).forEach((index, axis) => {
      for (const way of [-1, 1].filter(
        (step) => index + step >= 0 && index + step < counts[axis],
      )) {
        const next = node + way * [1, grid.nx, grid.nx * grid.ny][axis];
        if (grid.nodeRegion[next] !== 2) reached.add(next);
      }
    });
  }
  return reached.has(to);
}

describe('turned and shifted at random, the nodes lie on the shape and are connected', () => {
  const inRectangle = ([x, y]) => max(abs(x) - 0.5, abs(y) - 0.3);

  test.each([
    [
      'Line',
      '1.2',
      ([x, y, z]) => hypot(x, y, max(0, abs(z) - 0.6)),
      [
        [0, 0, 0.6],
        [0, 0, -0.6],
      ],
    ],
    [
      'Arc',
      '0.6 0 180',
      ([x, y, z]) => hypot(hypot(x, y) - 0.6, z, max(0, -y)),
      [
        [0.6, 0, 0],
        [-0.6, 0, 0],
      ],
    ],
    ['Circle', '0.55', ([x, y, z]) => hypot(hypot(x, y) - 0.55, z), []],
    [
      'Rectangle',
      '1 0.6',
      (p) => hypot(inRectangle(p), p[2]),
      [
        [0.5, 0.3, 0],
        [-0.5, -0.3, 0],
      ],
    ],
    ['Disk', '0.55', ([x, y, z]) => hypot(max(0, hypot(x, y) - 0.55), z), []],
    [
      'Plate',
      '1 0.6',
      (p) => hypot(max(0, inRectangle(p)), p[2]),
      [
        [0.5, -0.3, 0],
        [-0.5, 0.3, 0],
      ],
    ],
    ['Bubble', '0.5', (p) => abs(hypot(...p) - 0.5), []],
  ])('%s', async (type, fab, gapOf, corners) => {
    const random = seededRandom(7);
    const gaps = [];
    for (let trial = 0; trial < 12; trial++) {
      const [angles, shift] = [360, 0.4].map((span) =>
        [0, 1, 2].map(() => span * (random() - 0.5)),
      );
      const { grid, metrics, warnings } = await meshOf(
        inCube(
          part(type, 2, `Fab ${fab}`, `Rotate ${angles.join(' ')}`, `Shift ${shift.join(' ')}`),
        ),
      );
      const points = nodesOf(grid, 2).map((p) =>
        toWorkbench(followedBy(rotation(angles, 'XYZ'), translation(shift)), p),
      );
      expect([metrics.invertedElements, warnings, isConnected(grid, 2)]).toEqual([0, [], true]);
      for (const corner of corners)
        expect(Math.min(...points.map((p) => distanceTo(p, corner)))).toBeLessThan(0.02);
      gaps.push(...points.map(gapOf));
    }
    // A node leaves the shape only where an element would otherwise be flat.
    expect(gaps.filter((gap) => gap > 1e-9).length / gaps.length).toBeLessThan(0.01);
    expect(max(...gaps)).toBeLessThan(0.02);
  });
});

test('no path along element edges leads through a bubble, or through a plate that spans the box', async () => {
  const bubble = (await meshOf(inCube(part('Bubble', 2, 'Fab 0.7', 'Shift 0.03 0.02 0.01')))).grid;
  expect(leaks(bubble, 0, 10 + bubble.nx * (10 + bubble.ny * 12))).toBe(false);
  for (const angles of ['0 0 0', '45 0 0', '35.26 -45 0', '20 -31 7']) {
    const { grid } = await meshOf(inCube(part('Plate', 2, 'Fab 9 9', `Rotate ${angles}`)));
    const corner = grid.nx * (grid.ny - 1) + grid.nx - 1;
    expect([angles, leaks(grid, corner, grid.x.length - 1 - corner)]).toEqual([angles, false]);
  }
});

test('parts that lie along the grid move no node, and one on a wall stays on it', async () => {
  const parts = [
    part('Plate', 2, 'Fab 0.4 0.4', 'Shift -0.5 0 -1'),
    part('Line', 3, 'Fab 1e6', 'Shift -0.5 0.5 0'),
  ];
  const { metrics } = await meshOf(inCube(...parts));
  expect(metrics).toMatchObject({ distortedElements: 0, region2Nodes: 25, region3Nodes: 26 });
});

test('a point takes the nearest node that may move there, after all solids', async () => {
  const { grid } = await meshOf(
    inCube(part('Point', 2, 'Shift 0.33 0.21 -0.99'), part('Box', 3, 'Fab 9 9 1', 'Shift 0 0 -1')),
  );
  expect(nodesOf(grid, 2)).toEqual([[0.33, 0.21, -0.99]]);
  expect(nodeIndices(grid, membersOf(grid, 2)[0])).toEqual([13, 12, 1]);
});

test('a later open part takes the nodes of an earlier one', async () => {
  const { metrics } = await meshOf(
    inCube(part('BoundZUp', 2), part('Line', 3, 'Fab 9'), part('BoundZDn', 4)),
  );
  expect(metrics).toMatchObject({
    region2Nodes: 19 * 21 - 1,
    region3Nodes: 25,
    region4Nodes: 19 * 21,
  });
});

test.each([
  [part('Point', 2, 'Shift 0 0 1.5'), /part 2 \(Point\) lies outside the solution volume/],
  [
    part('Line', 2, 'Fab 0.02', 'Shift 0 0 0.04'),
    /smaller than the cells round it[^]*cells of 0.01 or less/,
  ],
  [part('Circle', 2, 'Fab 0.02'), /smaller than the cells round it[^]*cells of 0.02 or less/],
  [part('Bubble', 2, 'Fab 0.02', 'Shift 0.06 0.05 0'), /captures no node[^]*cells of 0.02 or less/],
  [part('Circle', 2, 'Fab 5'), /part 2 \(Circle\) does not pass through the solution volume/],
  [part('Arc', 2, 'Fab 1 90 0'), /the second angle must be greater/],
])('%j is bad input, with its line', async (open, message) => {
  const error = await failure(() => meshOf(inCube(open)));
  expect(error.message).toMatch(message);
  expect([error.name, error.place.line > 0]).toEqual(['InputError', true]);
});
