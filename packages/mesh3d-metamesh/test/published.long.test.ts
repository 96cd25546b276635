// The worked examples of the published description, rebuilt from their dimensions.
import { describe, expect, test } from 'vitest';
import { BACKGROUND, meshScript, part } from '../../../test/support/scripts.ts';
import {
  block,
  distanceTo,
  expectWithin,
  furthest,
  meshOf,
  nodesOf,
  sides,
  table,
} from './meshing.ts';

const { PI, abs, cos, hypot, sin } = Math;
const lines = (flag, ...corners) => sides(...corners).map((side) => `L ${side} ${flag}`);
const nearestNode = (grid, region, point) =>
  Math.min(...nodesOf(grid, region).map((node) => distanceTo(node, point)));

/** A region's model has the closed-form volume, and its mesh is within `share` of that. */
function expectVolume(metrics, region, exact, share) {
  expectWithin(metrics[`region${region}ModelVolume`], exact, 5e-4);
  expectWithin(metrics[`region${region}Volume`], exact, share);
}

describe('an ellipsoid between two half spaces', () => {
  const script = (settings, ...surfaces) =>
    meshScript(
      ['-5 5 0.5', '-5 5 0.5', '-10 10 0.5'],
      [
        part('Box', 2, 'Fab 10 10 10', 'Shift 0 0 -5'),
        part('Box', 1, 'Fab 10 10 10', 'Shift 0 0 5'),
        part('Ellipsoid', 3, 'Fab 3 3 6', ...surfaces, 'Coat 1 4', 'Coat 2 5'),
      ],
      settings,
    );

  test('is 1,824 boxes before fitting, in a file of 578,710 bytes', async () => {
    const { metrics, bytes, listing } = await meshOf(script('Fitting Off', 'Surface Region 1'));
    expect(metrics).toMatchObject({ elements: 16_000, nodes: 18_081, region3Volume: 228 });
    expect([metrics.region3SharedArea, bytes.length]).toEqual([expect.closeTo(288, 9), 578_710]);
    expect(listing).toMatch(/\n +3 +1824 [^]*Volume of all elements +2000\n/);
  });

  test('fitted on one side only has its coats on either side, the later at the equator', async () => {
    const { grid } = await meshOf(script('', 'Surface Region 1'));
    const levelOf = ([x, y, z]) => abs(hypot(x / 3, y / 3, z / 6) - 1);
    expect(nodesOf(grid, 4).every((p) => p[2] > 0 && levelOf(p) < 0.025)).toBe(true);
    expect(furthest(grid, 5, [0, 0, 1])[2]).toBeCloseTo(0, 1);
    expect(
      nodesOf(grid, 5)
        .filter(([, , z]) => z < -0.2)
        .flat()
        .every((value) => abs(2 * value - Math.round(2 * value)) < 0.02),
    ).toBe(true);
  });

  test('fitted all round has the exact volume and area within 0.5%', async () => {
    const { metrics } = await meshOf(script('', 'Surface Region 1 1', 'Surface Region 2 1'));
    expectVolume(metrics, 3, 226.195, 0.005);
    expectWithin(metrics.region3SharedArea, 193.306, 0.005);
  });
});

test('four electrodes placed by blocks agree with each other and with their closed form', async () => {
  const finger = block(
    'Turning',
    'L 0.5 0 2.5 0',
    'A 2.5 0 2 0.5 2 0 S',
    'L 2 0.5 0.5 0.5 S',
    'L 0.5 0.5 0.5 0',
  );
  const blocks = [
    ['0 90 0', [-1, 0]],
    ['0 -90 0', [1, 0]],
    ['90 0 0', [0, 1]],
    ['-90 0 0', [0, -1]],
  ];
  const parts = blocks.flatMap(([angles, [x, y]], at) => [
    `#Rotate ${angles}\n#Shift ${3 * x} ${3 * y} 2.5\n`,
    part('Box', at + 2, 'Fab: 1 1 0.5', 'Shift: 0 0 0.25', 'Surface Region Air'),
    part(finger, at + 2, 'Surface Region Air'),
    '#EndShift\n#EndRotate\n',
  ]);
  const { metrics, grid } = await meshOf(
    meshScript(
      ['-5 5 0.1', '-5 5 0.1', '0 5 0.1'],
      [part('Box', 'Air', 'Fab 10 10 10'), ...parts],
      'RegName(1): Air',
    ),
  );
  expect(metrics).toMatchObject({ elements: 500_000, nodes: 520_251 });
  expectVolume(metrics, 1, 492.24, 1e-4);
  blocks.forEach(([, [x, y]], at) => {
    expectVolume(metrics, at + 2, 1.9399, 0.005);
    expectWithin(metrics[`region${at + 2}Volume`], metrics.region2Volume, 1e-4);
    expectWithin(metrics[`region${at + 2}SharedArea`], 9.4978, 0.01);
    expect(nearestNode(grid, at + 2, [x / 2, y / 2, 2.5])).toBeLessThan(0.01);
  });
});

describe('a drilled electrode in a domed chamber', () => {
  const chamber = block('Turning', 'L 20 0 20 5', 'L 20 5 5 5 S', 'A 5 5 0 0 5 0 S', 'L 0 0 20 0');

  test.each(['Surface Part 2', 'Surface Region 2'])(
    'has its volumes and its coats, with %s on the ball',
    async (surface) => {
      const { metrics, grid } = await meshOf(
        meshScript(
          ['-5.25 5.25 0.25', '-5.25 5.25 0.25', '-0.25 20 0.25'],
          [
            BACKGROUND,
            part(chamber, 2, 'Surface Region 1', 'Coat 1 1'),
            part('Cylinder', 3, 'Fab 1 15', 'Shift 0.5 0 12.5', 'Surface Region 2'),
            part('Sphere', 3, 'Fab 3', 'Shift 0.5 0 5', surface),
            part(
              'Cylinder',
              2,
              'Fab 1 7',
              'Rotate 0 90 0',
              'Shift 0.5 0 5',
              'Surface Region 3 1',
              'Coat 3 3',
            ),
          ],
        ),
      );
      expectVolume(metrics, 2, 1307.149, 0.001);
      expectVolume(metrics, 3, 132.747, 0.005);
      const vacuum = nodesOf(grid, 2);
      expect(vacuum.filter(([x, y]) => hypot(x, y) > 4.96)).toEqual([]);
      expect(
        vacuum.filter(([x, y, z]) => abs(x - 0.5) < 2.5 && abs(hypot(y, z - 5) - 1) < 0.04),
      ).toEqual([]);
    },
  );
});

test('half a bushing, and an elbow whose place depends on the order of rotations', async () => {
  const bushing = block(
    'Turning',
    'L -1.5 0.5 0.5 0.5',
    'A 0.5 0.5 1.25 1.25 0.5 1.25 S',
    'A 1.25 1.25 0.5 2 0.5 1.25 S',
    'L 0.5 2 0 2 SE',
    'L 0 2 0 1 SE',
    'L 0 1 -1.5 1 S',
    'L -1.5 1 -1.5 0.5',
  );
  const elbow = block(
    'Turning SideFit',
    'A 0 0.5 0.5 1 0 1',
    'A 0.5 1 0 1.5 0 1',
    'A 0 1.5 -0.5 1 0 1',
    'A -0.5 1 0 0.5 0 1',
  );
  const fitted = ['Surface Region 1 Edge', 'Surface Region 3 Edge'];
  const { metrics, grid } = await meshOf(
    meshScript(
      ['0 5 0.125', '-5 5 0.125', ['-1.5 3 0.125', '3 10 0.5']],
      [
        BACKGROUND,
        part('Box', 2, 'Fab 10 10 1.5', 'Shift 0 0 -0.75', 'Surface Region 1'),
        part(bushing, 3, 'Fab 0 360', 'Surface Region 1 Edge', 'Surface Region 2 Edge', 'Coat 2 2'),
        part('Cylinder', 4, 'Fab 0.5 2.5', 'Shift 0 0 -0.25', ...fitted),
        part('Cylinder', 4, 'Fab 0.5 4', 'Rotate 90 0 0', 'Shift 0 -3 2', 'Surface Region 1'),
        part(elbow, 5, 'Fab 0 90', 'Shift 0 -1 1', 'Rotate 90 0 90 XYZ', 'Surface Region 1'),
      ],
    ),
  );
  expect(metrics).toMatchObject({ elements: 160_000, nodes: 169_371, invertedElements: 0 });
  expectVolume(metrics, 5, 0.61685, 0.01);
  expectVolume(metrics, 3, 8.1822, 0.005);
  for (const end of [
    [0, 0, 1],
    [0, -1, 2],
  ])
    expect(nearestNode(grid, 5, end)).toBeLessThan(1e-3);
});

test('the electrodes of a quadrupole lie on the levels of its potential', async () => {
  const potential = (x, y, z) => {
    const ripple = 0.08 * sin(PI * z);
    return 4 * x * x * (1 + ripple) - 4 * y * y * (1 - ripple) + (8 / PI ** 2) * ripple;
  };
  const image = table(
    [
      [-1.3, 1.3, 26],
      [-1.3, 1.3, 26],
      [-3, 3, 60],
    ],
    potential,
  );
  expect(image.trim().split('\n')).toHaveLength(3 + 44_469);
  const electrodes = part(block('Image rfq.mmi', '0.5 20 2', '-20 -0.5 3'), 1, 'Fab 8', 'Coat 1 4');
  const { grid } = await meshOf(
    meshScript(['-1.3 1.3 0.1', '-1.3 1.3 0.1', '-3 3 0.1'], [BACKGROUND, electrodes]),
    { 'rfq.mmi': image },
  );
  // How far each surface node is from its level, in cells.
  const gaps = nodesOf(grid, 4).map(
    ([x, y, z]) => abs(abs(potential(x, y, z)) - 0.5) / (0.8 * hypot(x, y)),
  );
  expect(gaps.length).toBeGreaterThan(4000);
  expect(gaps.reduce((a, b) => a + b) / gaps.length).toBeLessThan(0.03);
  expect(potential(...furthest(grid, 2, [1, 0, 0]))).toBeGreaterThan(0.5);
});

test('a bus bar takes all the nodes of the bore that it cuts in a bushing', async () => {
  const bushing = part(
    block(
      'Turning',
      'L 0 0 0.625 0',
      'A 0.625 0 0.25 0.375 0.25 0 SE',
      'L 0.25 0.375 0.25 0.5 SE',
      'L 0.25 0.5 0 0.5 SE',
      'L 0 0.5 0 0 SE',
    ),
    2,
    'Surface Part 1 1',
  );
  const bar = part(
    'Cylinder',
    3,
    'Fab 0.125 2',
    'Shift 0 0 0.75',
    'Surface Part 1 1',
    'Surface Part 2 1',
  );
  const zones = ['-0.6 0.6 0.025', '-0.6 0.6 0.025', '-0.3 1.8 0.025'];
  expectVolume((await meshOf(meshScript(zones, [BACKGROUND, bushing]))).metrics, 2, 0.3068, 0.002);
  const { metrics, grid } = await meshOf(meshScript(zones, [BACKGROUND, bushing, bar]));
  expectVolume(metrics, 3, 0.098175, 0.005);
  expect(nodesOf(grid, 2).filter(([x, y]) => hypot(x, y) < 0.127)).toEqual([]);
});

test('a cathode, drawn with rounded numbers, has a sharp rim and a coated face', async () => {
  const focus = block(
    'Turning',
    '* A comment',
    'L 2 2 3.7 3.7 S',
    'A 3.7 3.7 4 4.41 3 4.41 S',
    'L 4 4.41 4 5 S',
    'A 4 5 3 6 3 5 S',
    'L 3 6 -1 6 S',
    'L -1 6 -1 2',
    'L -1 2 2 2',
  );
  const cathode = block(
    'Turning',
    'L -1 0 1.71 0',
    'A 1.71 1.77E-07 2 2 9 0 SE',
    'L 2 2 -1 2 SE',
    'L -1 2 -1 0 SE',
  );
  const { metrics, grid } = await meshOf(
    meshScript(
      ['-6.6 6.6 0.2', '-6.6 6.6 0.2', '-1 4.6 0.2'],
      [
        BACKGROUND,
        part(focus, 2, 'Surface Region 1 1'),
        part(cathode, 3, 'Surface Region 1 Edge 1', 'Surface Region 2 Edge 1', 'Coat 1 4'),
      ],
    ),
  );
  expectVolume(metrics, 2, 460.8, 0.002);
  expectVolume(metrics, 3, 35.89, 0.002);
  // Less the side, that leaves a cap of radius 2 and depth 0.29.
  expectWithin(metrics.region3SharedArea - 2 * PI * 2 * 3, PI * (4 + 0.29 ** 2), 0.005);
  const face = nodesOf(grid, 4);
  expect(Math.max(...face.map(([x, y]) => hypot(x, y)))).toBeCloseTo(2, 1);
  expect(face.filter(([x, y, z]) => abs(hypot(x, y, z - 9) - 7.285) > 0.02)).toEqual([]);
});

test('a keyhole has four sharp edges along its sides', async () => {
  const keyhole = block(
    'Extrusion',
    'L 5.291 -1 7.5 -1 SE',
    'L 7.5 -1 7.5 1 SE',
    'L 7.5 1 5.291 1 SE',
    'A 5.291 1 3 2.5 3 0 S',
    'A 3 2.5 0.5 6E-08 3 0 S',
    'A 0.5 6E-08 3 -2.5 3 0 S',
    'A 3 -2.5 5.291 -1 3 0 SE',
  );
  const { metrics, grid } = await meshOf(
    meshScript(
      ['0 8 0.15', '-3 3 0.15', '-2.5 2.5 0.15'],
      [BACKGROUND, part(keyhole, 2, 'Fab 4', 'Surface Region 1 Edge 1')],
    ),
  );
  expectVolume(metrics, 2, 95.084, 0.001);
  expectWithin(metrics.region2SharedArea, 127.81, 0.002);
  for (const [x, y] of [
    [7.5, 1],
    [7.5, -1],
    [5.291, 1],
    [5.291, -1],
  ]) {
    expect(
      nodesOf(grid, 2).filter((node) => hypot(node[0] - x, node[1] - y) < 0.005).length,
    ).toBeGreaterThan(24);
  }
});

test('a duct from a 22-sided circle to a slot has the ruled volume', async () => {
  const circle = Array.from(
    { length: 22 },
    (_, n) => `${1.784 * cos(((n + 0.5) * PI) / 11)} ${1.784 * sin(((n + 0.5) * PI) / 11)}`,
  );
  const slot = Array.from({ length: 22 }, (_, n) =>
    n < 11 ? `${10 - 2 * n} 0.5` : `${2 * n - 32} -0.5`,
  );
  const rows = sides(...circle).map((side, n) => `${side} ${sides(...slot)[n]} S`);
  const { metrics } = await meshOf(
    meshScript(
      ['-10.5 10.5 0.2', '-2 2 0.1', '-3 3 0.1'],
      [BACKGROUND, part(block('Transition', rows), 2, 'Fab 5', 'Surface Region 1 1')],
    ),
  );
  expectVolume(metrics, 2, 93.659, 0.005);
});

test('a tube along a spiral of 41 points has the volume of its length', async () => {
  const path = Array.from({ length: 41 }, (_, n) => [
    (2 + 0.1 * n) * cos((n * PI) / 5),
    (2 + 0.1 * n) * sin((n * PI) / 5),
    0.2 * n,
  ]);
  expect(path.slice(1).reduce((sum, point, n) => sum + distanceTo(point, path[n]), 0)).toBeCloseTo(
    99.32,
    2,
  );
  const neon = part(
    block(
      'Neon',
      path.map((point) => point.join(' ')),
    ),
    2,
    'Fab 0.6',
    'Surface Region 1 1',
  );
  const { metrics } = await meshOf(
    meshScript(['-6.4 6.8 0.2', '-6.4 6 0.2', '-1 9 0.2'], [BACKGROUND, neon]),
  );
  expectWithin(metrics.region2ModelVolume, PI * 0.36 * (99.32 + 0.8), 0.003);
  expect(abs(metrics.region2VolumeError)).toBeLessThan(0.01);
});

test('six struts, turned about fixed axes, meet at the corners of a tetrahedron', async () => {
  const corners = [
    [0, 0.577, 0],
    [0.5, -0.289, 0],
    [-0.5, -0.289, 0],
    [0, 0, 0.816],
  ];
  for (const [angles, shift, ...ends] of [
    ['0 90 0', '0 -0.289 0', 1, 2],
    ['0 90 120', '0.25 0.145 0', 0, 1],
    ['0 90 60', '-0.25 0.145 0', 0, 2],
    ['35.26 0 0', '0 0.289 0.408', 0, 3],
    ['35.26 0 -120', '0.25 -0.145 0.408', 1, 3],
    ['35.26 0 120', '-0.25 -0.145 0.408', 2, 3],
  ]) {
    const { grid } = await meshOf(
      meshScript(
        ['-1 1 0.1'],
        [BACKGROUND, part('Line', 2, 'Fab 1', `Rotate ${angles}`, `Shift ${shift}`)],
      ),
    );
    for (const end of ends) expect(nearestNode(grid, 2, corners[end])).toBeLessThan(0.0012);
  }
});

test('every node of a control grid lies on one of its spokes or rings', async () => {
  const wires = [
    part('Line', 3, 'Fab 2.6', 'Rotate 0 90 0', 'Shift 1.3001 0 0.3'),
    part('Line', 3, 'Fab 2.6', 'Rotate 0 90 30', 'Shift 1.1259 0.6501 0.3'),
    ...[0.5, 1].map((radius) => part('Circle', 3, `Fab ${radius}`, 'Shift 0 0 0.3')),
  ];
  const { grid, warnings } = await meshOf(
    meshScript(['0 3 0.075', '0 3 0.075', '0 1 0.08'], [BACKGROUND, ...wires]),
  );
  const gapOf = ([x, y, z]) =>
    hypot(
      z - 0.3,
      Math.min(abs(y), abs(x / 2 - y * cos(PI / 6)), abs(hypot(x, y) - 0.5), abs(hypot(x, y) - 1)),
    );
  expect([warnings, nodesOf(grid, 3).filter((node) => gapOf(node) > 1e-4)]).toEqual([[], []]);
  for (const end of [
    [2.6, 0, 0.3],
    [2.252, 1.3, 0.3],
  ])
    expect(nearestNode(grid, 3, end)).toBeLessThan(1e-3);
});

test('the insulator of a spark gap is a ring of volume 42.41 and area 183.8', async () => {
  const script = meshScript(
    ['-4.5 4.5 0.1125', '-4.5 4.5 0.1125', '-1 9 0.25'],
    [
      part('Box', 1, 'Fab 9 9 10', 'Shift 0 0 4'),
      part(block('Turning', 'File insulator'), 2, 'Surface Region 1 Edge 1'),
    ],
  );
  const { metrics, grid } = await meshOf(script, {
    'insulator.otl': `${lines('SE', '1 2', '7 2', '7 2.5', '1 2.5').join('\n')}\nEND\n`,
  });
  expect(grid.nx).toBe(81);
  expectVolume(metrics, 2, 42.4115, 0.001);
  expectWithin(metrics.region2SharedArea, 183.783, 0.001);
});

test('half a disc of radius 0.5 has an area of 0.3927', async () => {
  const half = block(
    'Extrusion',
    'L -0.5 0 0.5 0 SE',
    'A 0.5 0 0 0.5 0 0 S',
    'A 0 0.5 -0.5 0 0 0 SE',
  );
  expectVolume(
    (
      await meshOf(
        meshScript(['-1 1 0.05'], [BACKGROUND, part(half, 2, 'Fab 1', 'Surface Region 1 Edge 1')]),
      )
    ).metrics,
    2,
    0.3927,
    0.001,
  );
});

test.each([
  [['-2.5 2.5 0.125', '-2.5 2.5 0.125', '0 2 0.125'], 28_577],
  [['0 5 0.1', '0 5 0.1', '0 20 0.25'], 210_681],
  [['0 5 0.1', '0 5 0.1', '0 20 N 80'], 210_681],
  [['0 1 1', '0 1 1', '0 4 0.1125'], 4 * 37],
  [['+0 1.0E+00 .5', '0 1. 5D-1', '0 1 0.5'], 27],
])('the zones %j make %i nodes', async (zones, nodes) => {
  expect((await meshOf(meshScript(zones, [BACKGROUND]))).metrics.nodes).toBe(nodes);
});
