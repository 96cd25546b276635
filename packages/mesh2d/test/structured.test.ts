import { gridTriangles } from '@fieldline/mesh';
import { describe, expect, test } from 'vitest';
import { failure, readText } from '../../../test/support/index.ts';
import { arc, disc, line, rectangle, scriptOf } from './geometries.ts';
import { faultsOf } from './invariants.ts';
import { elementsOf, fill, meshOf, nodesOf, open, planeScript, section } from './meshing.ts';

const { PI, abs, cos, hypot, sin } = Math;
const SQUARE = fill('Air', 'Rectangle 0 0 5 5');

describe('a rounded electrode under a dielectric, in a grounded box', () => {
  const script = planeScript(
    ['0.0 5.0 9.999999E-02'],
    [
      fill('Vacuum', 'L 0 0 5 0', 'L 5 0 5 5', 'L 5 5 0 5', 'L 0 5 0 0'),
      fill('Dielectric', 'L 0 5 1 5', 'L 1 5 1 2', 'L 1 2 0 2', 'L 0 2 0 5'),
      fill(
        'Electrode',
        'L 0 2 1.75 2',
        'L 0 1 1.75 1',
        'A 1.75 1 2.25 1.5 1.75 1.5',
        'A 2.25 1.5 1.75 2 1.75 1.5',
        'L 0 1 0 2',
      ),
      open('Ground', 'Polyline 0 0 5 0 5 5 0 5'),
      'End\n',
    ],
    'Graphics: Partial',
  );

  test('has the published size, first row and areas', async () => {
    const { metrics, grid, folder, mesh } = await meshOf(script);
    expect(metrics).toMatchObject({
      nodesX: 51,
      nodesY: 51,
      nodes: 2601,
      elements: 5000,
      invertedElements: 0,
    });
    expect(readText(folder, 'case.mou').split('\n')[11]).toBe(
      '   1   1   4   1   0  0.000000E+00  0.000000E+00',
    );
    [0.1030236, 0.205845, 0.3083962].forEach((x, k) => {
      expect(abs(grid.x[k + 1] - x)).toBeLessThan(0.01);
      expect([
        grid.nodeRegion[k + 1],
        grid.triangleRegion[2 * k + 2],
        grid.triangleRegion[2 * k + 3],
        grid.y[k + 1],
      ]).toEqual([4, 1, 0, 0]);
    });
    expect([metrics.region1ModelArea, metrics.region2Area, metrics.region3ModelArea]).toEqual(
      [19.8573, 3, 2.1427].map((area) => expect.closeTo(area, 4)),
    );
    expect(abs(metrics.region3Area - 2.1427)).toBeLessThan(0.003);
    expect(metrics.region1Area + metrics.region2Area + metrics.region3Area).toBeCloseTo(25, 10);
    expect(nodesOf(mesh, 2).filter(([, y]) => y === 2)).toEqual([]);
    expect(nodesOf(mesh, 3).filter(([x, y]) => y === 2 && x <= 1).length).toBeGreaterThan(9);
  });

  test('is listed with its names, and its vectors sorted and reversed', async () => {
    const { listing } = await meshOf(script);
    expect(listing).toContain('*  3     Electrode\n');
    expect(listing).toMatch(
      /\n +3 +1 +\d+ +line +\(0, 2\) +\(1.75, 2\)\n +3 +1 +\d+ +arc +\(1.75, 2\) +\(2.25, 1.5\)\n/,
    );
  });
});

describe('the foundation', () => {
  const plain = (zones, settings, box = '0 0 4 4') =>
    meshOf(planeScript(zones, [fill('', `Rectangle ${box}`)], settings));

  test.each([
    [['-6 10 0.25', '3.25 10.95 0.1'], '-6 3.25 10 10.95', [65, 78]],
    [
      [
        ['0 1 0.1', '1 2.55 0.2', '2.55 4 0.3'],
        ['0 2 0.1', '2 4 0.25'],
      ],
      '0 0 4 4',
      [24, 29],
    ],
    [['0 4 4'], '0 0 4 4', [2, 2]],
  ])('of %j has its cells rounded to the nearest count', async (zones, box, counts) => {
    const { grid } = await plain(zones, '', box);
    expect([grid.kMax, grid.lMax]).toEqual(counts);
  });

  test('is isosceles by default, with odd rows ahead, or right', async () => {
    expect([...(await plain(['0 4 1'], 'Smooth 0')).grid.x.subarray(0, 10)]).toEqual([
      0, 1.25, 2.25, 3.25, 4, 0, 0.75, 1.75, 2.75, 4,
    ]);
    expect((await plain(['0 4 1'], 'TriType Right\nSmooth 0')).metrics.minAngle).toBeCloseTo(45, 9);
  });

  test('of glass is the same on every run, and disordered by the share asked for', async () => {
    const [first, second, iso] = await Promise.all(
      ['Glass 0.1', 'Glass 0.1', 'Iso'].map((type) =>
        plain(['0 4 0.2'], `TriType ${type}\nSmooth 0`),
      ),
    );
    const moves = [...first.grid.x].map((x, node) =>
      hypot(x - iso.grid.x[node], first.grid.y[node] - iso.grid.y[node]),
    );
    expect(first.grid).toEqual(second.grid);
    expect(Math.max(...moves)).toBeCloseTo(0.02, 3);
    expect((await plain(['0 4 0.2'], 'TriType Glass')).warnings).toEqual([
      expect.stringContaining('add Smooth 0'),
    ]);
  });

  test('keeps a step in size under Smooth 0, loses it to PreSmooth, and keeps its sides under FixBound', async () => {
    const rowsOf = async (settings) => {
      const { grid } = await plain(['0 4 0.5', ['0 2 0.125', '2 4 0.5']], settings);
      return [0, 4].map((k) => grid.y[k + 16 * grid.kMax]);
    };
    expect(await rowsOf('Smooth 0')).toEqual([2, 2]);
    expect(
      Math.min(...(await rowsOf('Smooth 0\nPreSmooth 4')), ...(await rowsOf(''))),
    ).toBeGreaterThan(2.1);
    expect(await rowsOf('FixBound')).toEqual([2, expect.toSatisfy((y) => y > 2.1)]);
  });

  test('under Transform Cylin is a sector, with vectors still in x and y', async () => {
    const sector = {
      vectors: [
        arc([0, 0], 2, -PI / 6, PI / 6),
        arc([0, 0], 5, -PI / 6, PI / 6),
        ...[-1, 1].map((way) =>
          line(...[2, 5].map((r) => [r * cos(PI / 6), way * r * sin(PI / 6)])),
        ),
      ],
      holds: () => true,
    };
    const shapes = [sector, rectangle(3, -0.5, 4, 0.7)];
    const result = await meshOf(scriptOf(['2 5 0.1', '-30 30 2'], shapes, 'Transform Cylin'));
    expect([faultsOf(result, shapes, 0.15), result.grid.kMax, result.grid.lMax]).toEqual([
      [],
      31,
      31,
    ]);
    expect([result.metrics.region2Area, result.metrics.region1ModelArea]).toEqual([
      expect.closeTo(1.2, 5),
      expect.closeTo(3.5 * PI - 1.2, 5),
    ]);
    expect(hypot(result.grid.x[31 * 7], result.grid.y[31 * 7])).toBeCloseTo(2, 5);
  });
});

describe('the meshes of the closed-form field problems', () => {
  const half = (radius) => [`A ${radius} 0 0 ${radius} 0 0`, `A 0 ${radius} ${-radius} 0 0 0`];
  const ring = (radius) => disc([0, 0], radius).vectors.map(({ text }) => text);

  test('a wire in a ring has region 0 outside its wall, and all the wall in its region', async () => {
    const { metrics, grid, mesh } = await meshOf(
      planeScript(
        ['-5.5 5.5 0.1'],
        [...[5, 3, 2, 1].map((r) => fill('', ring(r))), open('Wall', ring(5))],
      ),
    );
    [16, 5, 3, 1].forEach((share, at) =>
      expect(abs(metrics[`region${at + 1}Area`] / (share * PI) - 1)).toBeLessThan(0.002),
    );
    expect(nodesOf(mesh, 5).every((point) => abs(hypot(...point) - 5) < 1e-5)).toBe(true);
    expect(nodesOf(mesh, 0).every((point) => hypot(...point) > 5)).toBe(true);
    expect(nodesOf(mesh, 1).every((point) => hypot(...point) < 4.99)).toBe(true);
    const whole = { ...mesh, blocks: [{ type: 'triangle', nodes: gridTriangles(grid).nodes }] };
    expect(elementsOf(whole).reduce((sum, { area }) => sum + abs(area), 0)).toBeCloseTo(121, 6);
  });

  test('a sphere on the axis has its nodes exactly on it', async () => {
    const { metrics, mesh } = await meshOf(
      planeScript(
        ['-4.4 4.4 0.05', '0 4.4 0.05'],
        [fill('', 'L -4 0 4 0', half(4)), fill('', 'L -1 0 1 0', half(1)), open('', half(4))],
      ),
    );
    expect(metrics.region2Area).toBeCloseTo(PI / 2, 2);
    expect(new Set(nodesOf(mesh, 2).flatMap(([, r]) => (r < 0.01 ? [r] : [])))).toEqual(
      new Set([0]),
    );
    expect(metrics.minAngle).toBeGreaterThan(20);
  });

  test.each([
    ['a solenoid', ['0 4 0.05'], ['0 0 4 4', '0 0 4 1', '0 2 4 3'], [8, 4, 4]],
    ['a slab', ['0 13 0.2', '0 2 0.2'], ['0 0 13 2', '0 0 10 2', '11 0 12 2'], [4, 20, 2]],
  ])('%s has exact areas', async (_, zones, boxes, areas) => {
    const { metrics } = await meshOf(
      planeScript(
        zones,
        boxes.map((corners) => fill('', `Rectangle ${corners}`)),
      ),
    );
    expect([1, 2, 3].map((region) => metrics[`region${region}Area`])).toEqual(
      areas.map((area) => expect.closeTo(area, 10)),
    );
  });
});

describe('regions', () => {
  test('are turned, then shifted, and points and open vectors take only nodes', async () => {
    const pad = fill(
      'Pad',
      'XShift: 2.5',
      'YShift: 0.2',
      'Rotate 90 1 0',
      '* A comment',
      'Circle 31 1 5',
    );
    const { metrics, mesh } = await meshOf(
      planeScript(
        ['-5 10 0.25', '22 38 0.25'],
        [pad, open('', 'P 0.1678 30.45', 'A 0.5 31 1 30.5 0.5 30.5')],
      ),
    );
    expect(metrics.region1ModelArea).toBeCloseTo(78.54, 2);
    expect(Math.max(...nodesOf(mesh, 1).map(([x, y]) => hypot(x - 2.5, y - 30.2)))).toBeCloseTo(
      5,
      4,
    );
    expect(nodesOf(mesh, 2).filter(([x, y]) => abs(hypot(x - 0.5, y - 30.5) - 0.5) > 1e-4)).toEqual(
      [[0.1678, 30.45]],
    );
  });

  test('may state their numbers, skip some and share one', async () => {
    const blocks = [
      fill('1', 'Rectangle 0 0 5 5'),
      fill('4 Coil', 'Rectangle 1 1 2 2'),
      fill('4', 'Rectangle 3 3 4 4'),
      open('', 'P 5 5'),
    ];
    expect((await meshOf(planeScript(['0 5 0.5'], blocks))).metrics).toMatchObject({
      region4Area: 2,
      region5Nodes: 1,
    });
  });

  test('close across gaps within the tolerance, and may reach a hole along a slit', async () => {
    const keyhole = 'Polyline 0 0 5 0 5 5 0 5 0.003 0.002 2 2 2 3 3 3 3 2 2 2 0 0';
    expect(
      (await meshOf(planeScript(['0 5 0.5'], [fill('', keyhole)]))).metrics.region1Area,
    ).toBeCloseTo(24, 9);
  });

  test('that are covered, or that run outside the mesh, give warnings', async () => {
    const { warnings } = await meshOf(
      planeScript(
        ['0 5 0.5'],
        [
          fill('Core', 'Circle 2 2 1'),
          fill('', 'Rectangle 0 0 4 4'),
          open('Lead', 'L 0 2.2 5 2.2'),
        ],
      ),
    );
    expect(warnings).toEqual([
      expect.stringContaining('later regions cover all of region Core'),
      expect.stringContaining('region Lead runs outside all filled regions'),
    ]);
  });
});

describe('a Repair section', () => {
  const repaired = (...lines) =>
    meshOf(planeScript(['0 5 1'], [SQUARE, section('Repair', lines)], 'TriType Right\nSmooth 0'));

  test('moves nodes, and gives nodes and elements other regions', async () => {
    const { mesh, metrics } = await repaired(
      'MoveNode 1.1 0.9 1.2 1.3',
      'NodeRegion 2 1.2 1.2',
      'NodeRegion 3 4.5 -1 6 1.5',
      'ElementRegion 4 3 3 5 5',
      'ElementRegion 0 0.1 4.5',
    );
    expect([nodesOf(mesh, 2), nodesOf(mesh, 3)]).toEqual([
      [[1.2, 1.3]],
      [
        [5, 0],
        [5, 1],
      ],
    ]);
    expect(metrics).toMatchObject({ region4Area: 4, elements: 49 });
  });

  test('that inverts an element fails, unless the element is then relaxed', async () => {
    const error = await failure(() => repaired('MoveNode 2 2 3.5 2'));
    expect([error.name, error.message]).toEqual([
      'ComputationError',
      expect.stringMatching(/inverted elements?; the worst is at \(/),
    ]);
    for (const relax of ['RelaxBad', 'RelaxBox 1.5 1.5 3.6 2.5'])
      expect((await repaired('MoveNode 2 2 3.5 2', relax)).metrics.invertedElements).toBe(0);
  });
});

test('AutoCorrect Off leaves the elements that fitting inverts, which fails', async () => {
  const script = (settings) =>
    planeScript(
      ['0 5 0.25'],
      [SQUARE, fill('', 'Polygon 2.5 2.5 0.35 13')],
      `Smooth 0\nRelax 0.3\n${settings}`,
    );
  expect((await meshOf(script(''))).metrics.invertedElements).toBe(0);
  expect((await failure(() => meshOf(script('AutoCorrect Off')))).message).toMatch(
    /has \d+ inverted/,
  );
});

test('Relax draws the neighbours of a fitted node after it', async () => {
  const rowWith = async (share) => {
    const settings = `TriType Right\nSmooth 0\nRelax ${share}`;
    const { grid } = await meshOf(planeScript(['0 5 1'], [SQUARE, open('', 'P 2.4 2')], settings));
    return [...grid.x.subarray(13, 16)];
  };
  expect([await rowWith(0), await rowWith(0.25)]).toEqual([
    [1, 2.4, 3],
    [1.1, 2.4, 3.1],
  ]);
});
