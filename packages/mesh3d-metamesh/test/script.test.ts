import { describe, expect, test } from 'vitest';
import { failure } from '../../../test/support/index.ts';
import { BACKGROUND, meshScript, part } from '../../../test/support/scripts.ts';
import { block, expectWithin, meshOf, nodesOf } from './meshing.ts';

const inCube = (...parts) => meshScript(['-2 2 0.25'], [BACKGROUND, ...parts], 'RegName 1 Air');
const centreOf = (points) =>
  [0, 1, 2].map((a) => +(points.reduce((sum, p) => sum + p[a], 0) / points.length).toFixed(9) + 0);

describe('the foundation', () => {
  test('takes zones by size or by count, and rounds a tie upward', async () => {
    const zones = [
      ['0 2.5 0.1', '2.5 20 0.25'],
      ['0 2.5 N 25', '2.5 20 0.25'],
      ['-5 0 0.2', '0 5 0.4'],
    ];
    const { grid } = await meshOf(meshScript(zones, [BACKGROUND]));
    expect([grid.nx, grid.ny, grid.nz]).toEqual([96, 96, 39]);
    expect([grid.x[25], grid.x[26], grid.x[95]]).toEqual([2.5, 2.75, 20]);
  });

  test('counts a centre on a surface as inside', async () => {
    const square = block(
      'Extrusion',
      'L -.375 -.375 .375 -.375',
      'L .375 -.375 .375 .375',
      'L .375 .375 -.375 .375',
      'L -.375 .375 -.375 -.375',
    );
    const { metrics } = await meshOf(
      inCube(part('Box', 2, 'Fab .75 .75 .75', 'Shift 0 0 1'), part(square, 3, 'Fab .75')),
    );
    expect([metrics.region2Volume, metrics.region3Volume]).toEqual([1, 1]);
  });

  test('is written as text on request', async () => {
    const { bytes, grid } = await meshOf(
      meshScript(['-5 5 5'], [BACKGROUND], 'Format Text\nRegName(1): Air'),
    );
    expect(bytes.toString()).toContain(
      '       1       0       0  0.000000E+00 -5.000000E+00 -5.000000E+00     1     1\n',
    );
    expect(grid.regionNames).toEqual(['Air']);
  });
});

describe('placing parts', () => {
  const arm = block(
    'Turning',
    'L 0.5 0 1.5 0',
    'L 1.5 0 1.5 0.4',
    'L 1.5 0.4 0.5 0.4',
    'L 0.5 0.4 0.5 0',
  );

  test.each([
    ['90 0 90', [1, 0, 0]],
    ['90 0 90 ZX', [0, -1, 0]],
    ['90 90 90 z', [0, 0, 1]],
  ])('Rotate %s takes +z to %j, about fixed axes', async (angles, centre) => {
    expect(
      centreOf(nodesOf((await meshOf(inCube(part(arm, 2, `Rotate ${angles}`)))).grid, 2)),
    ).toEqual(centre);
  });

  test('Shift comes after Rotate, whatever their order in the script', async () => {
    const { grid } = await meshOf(inCube(part(arm, 2, 'Shift 0 0 1', 'Rotate 0 90 0')));
    expect(centreOf(nodesOf(grid, 2))).toEqual([1, 0, 1]);
  });

  test.each([
    ['X', [0, 1, 0.5]],
    ['Y', [0.5, 0, 1]],
    ['Z', [1, 0.5, 0]],
  ])('an extrusion along %s has its outline in the next two axes', async (axis, centre) => {
    const type = block(
      `Extrusion ${axis}`,
      'L .5 0 1.5 0',
      'L 1.5 0 1.5 1',
      'L 1.5 1 .5 1',
      'L .5 1 .5 0',
    );
    expect(centreOf(nodesOf((await meshOf(inCube(part(type, 2, 'Fab 1')))).grid, 2))).toEqual(
      centre,
    );
  });

  test('a turning with negative radii is clipped at the axis', async () => {
    const disc = block(
      'Turning',
      'A 0 -1.5 1.5 0 0 0 S',
      'A 1.5 0 0 1.5 0 0 S',
      'A 0 1.5 -1.5 0 0 0 S',
      'A -1.5 0 0 -1.5 0 0 S',
    );
    expectWithin(
      (await meshOf(inCube(part(disc, 2, 'Surface Region air 1')))).metrics.region2Volume,
      4.5 * Math.PI,
      0.01,
    );
  });

  test('sides without S are left as they are, unless SideFit finds no S at all', async () => {
    const type = (option) =>
      block(
        `Extrusion ${option}`,
        'L -1 -1 1.1 -1',
        'L 1.1 -1 1.1 1',
        'L 1.1 1 -1 1',
        'L -1 1 -1 -1',
      );
    const volume = async (option) =>
      (await meshOf(inCube(part(type(option), 2, 'Fab 9', 'Surface Region 1 1')))).metrics
        .region2Volume;
    expect(await volume('')).toBe(16);
    expect(await volume('SideFit')).toBeGreaterThan(16.6);
  });
});

describe('node regions', () => {
  test('later parts take the shared nodes, Coat gives them away, and Bound parts come last', async () => {
    const cube = (...lines) => part('Box', 2, 'Fab 1 1 1', ...lines);
    expect(nodesOf((await meshOf(inCube(cube()))).grid, 2)).toHaveLength(125);
    const { grid } = await meshOf(
      inCube(part('BoundYUp', 4), cube('Coat Air 3'), part('Box', 5, 'Fab 9 1 9', 'Shift 0 2 0')),
    );
    expect([2, 3, 4].map((region) => nodesOf(grid, region).length)).toEqual([27, 98, 17 * 17]);
    expect(nodesOf(grid, 4).every(([, y]) => y === 2)).toBe(true);
    expect(grid.regionNames).toEqual(['Air', '', '', '', '']);
  });

  test('a part can be named before it is defined', async () => {
    const parts = [
      part('Sphere', 2, 'Fab 1.5', 'Surface Part Core 1'),
      part('Sphere', 3, 'Name core', 'Fab 1'),
    ];
    expectWithin((await meshOf(inCube(...parts))).metrics.region3Volume, (4 / 3) * Math.PI, 0.02);
  });

  test('a Surface or Coat that touches nothing is a warning', async () => {
    const { warnings } = await meshOf(
      inCube(part('Sphere', 2, 'Fab 1', 'Surface Region 7', 'Coat 7 8')),
    );
    expect(warnings).toEqual([
      expect.stringContaining('fits nothing'),
      expect.stringContaining('nothing is coated'),
    ]);
  });
});

test.each([
  [
    'a misspelt type',
    inCube(part('Cilinder', 2)),
    /:\d+:6: unknown type "Cilinder". Did you mean "Cylinder"\?/,
  ],
  [
    'a missing Fab',
    inCube(part('Cylinder', 2)),
    /a Cylinder needs a Fab line[^]*Fab radius height/,
  ],
  ['a size of zero', inCube(part('Sphere', 2, 'Fab 0')), /radius must be greater than 0/],
  [
    'an unknown name',
    inCube(part('Sphere', 'Aor', 'Fab 1')),
    /no region is named "Aor". Did you mean "Air"\?/,
  ],
  [
    'a missing End',
    inCube('Part\nType Sphere\n', BACKGROUND),
    /the section on line \d+ has no End/,
  ],
  [
    'a gap between zones',
    meshScript([['0 1 0.5', '1.5 2 0.5']], [BACKGROUND]),
    /starts at 1.5, but the one before ends at 1/,
  ],
  ['a missing axis', 'Global\nXMesh\n0 1 1\nEnd\nEnd', /no YMesh block/],
  [
    'uncovered elements',
    meshScript(['0 2 1'], [part('Box', 1, 'Fab 2 9 9')]),
    /no part covers 4 elements, the first at \(1.5, 0.5, 0.5\)/,
  ],
  [
    'a part between centres',
    inCube(part('Box', 2, 'Fab 3 3 0.1')),
    /holds the centre of no element[^]*cells of 0.05 or less/,
  ],
  [
    'a part outside the box',
    inCube(part('Sphere', 2, 'Fab 1', 'Shift 9 0 0')),
    /lies outside the solution volume/,
  ],
  [
    'an open outline',
    inCube(part(block('Turning', 'L 0 0 1 0', 'L 1 0 1 1', 'L 1 1 0 0.5'), 2)),
    /the outline is open: this vector ends at \(0, 0.5\)/,
  ],
  [
    'a crossed outline',
    inCube(part(block('Turning', 'L 0 0 2 1', 'L 2 1 2 0', 'L 2 0 0 2', 'L 0 2 0 0'), 2)),
    /crosses the one on line/,
  ],
  [
    'a half circle',
    inCube(part(block('Turning', 'L -1 0 1 0', 'A 1 0 -1 0 0 0'), 2)),
    /180 degrees/,
  ],
  [
    'an arc off its centre',
    inCube(part(block('Turning', 'L 0 0 1 0', 'A 1 0 0 2 0 0', 'L 0 2 0 0'), 2)),
    /starts 1 from its centre and ends 2/,
  ],
  [
    'too many cells',
    meshScript(['0 1 1e-5'], [BACKGROUND]),
    /100001 × 100001 × 100001 nodes need about .* GB of memory/,
  ],
])('%s is bad input, with its line', async (_, script, message) => {
  const error = await failure(() => meshOf(script));
  expect(error.message).toMatch(message);
  expect([error.name, error.place.line > 0]).toEqual(['InputError', true]);
});
