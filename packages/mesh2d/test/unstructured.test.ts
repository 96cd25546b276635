import { bandwidth, reverseCuthillMcKee } from '@fieldline/mesh';
import { describe, expect, test } from 'vitest';
import { bisectorLength, moveAt } from '../src/unstructured/front.ts';
import { gradedStops, normalisedLength } from '../src/unstructured/size-field.ts';
import { Triangulation } from '../src/unstructured/triangulation.ts';
import { elementsOf, fill, meshOf, nodesOf, open, planeScript, pointOf } from './meshing.ts';

const { PI, abs, hypot, max, min } = Math;
const triangles = (zones, sections, settings = '') =>
  meshOf(planeScript(zones, sections, `Engine Triangles\n${settings}`));
const sidesOf = ({ corners }) =>
  corners.map(([x, y], at) => hypot(x - corners.at(at - 1)[0], y - corners.at(at - 1)[1]));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

describe('the published rules', () => {
  test('an edge of 3 between sizes of 1 and 3 is too long', () => {
    expect([normalisedLength(3, 1, 3), normalisedLength(3, 1, 3) < Math.SQRT2]).toEqual([
      1.5,
      false,
    ]);
  });

  test('a corner of the front is closed under 90°, bisected up to 150°, and else advanced', () => {
    expect([89, 90, 150, 151].map(moveAt)).toEqual(['close', 'bisect', 'bisect', 'advance']);
    expect([bisectorLength(1, 2, 2, 1), bisectorLength(3, 3, 3, 3)]).toEqual([5 / 3, 3]);
  });

  test.each([
    [1.5, true],
    [2.5, false],
  ])(
    'the last quadrilateral takes the diagonal opposite its smaller angles',
    (height, isUpright) => {
      const mesh = new Triangulation({ min: [-2, -3], max: [2, 3] });
      const nodes = [
        [-2, 0],
        [0, -height],
        [2, 0],
        [0, height],
      ].map(([x, y]) => mesh.addNode(x, y, 1));
      for (const node of nodes) mesh.insert(node, mesh.locate(0, mesh.x[node], mesh.y[node]));
      const edges = [...mesh.corner.subarray(0, 3 * mesh.triangleCount).keys()];
      expect(
        edges.some(
          (edge) => mesh.corner[edge] === nodes[1] && mesh.corner[mesh.twin[edge]] === nodes[3],
        ),
      ).toBe(isUpright);
    },
  );

  test('a vector is divided in arithmetic steps, and the mesh has those nodes', async () => {
    expect(gradedStops(10, 3, 1)).toEqual(
      [0, 10 / 3, 20 / 3, 10].map((x) => expect.closeTo(x, 12)),
    );
    const { mesh } = await triangles(
      ['0 10 5'],
      [fill('', 'Rectangle 0 0 10 10'), open('', 'L 0 0 10 0 Size 2 3')],
    );
    expect(
      nodesOf(mesh, 2)
        .map(([x]) => x)
        .sort((a, b) => a - b),
    ).toEqual([0, 1, 2.5, 4.5, 7, 10].map((x) => expect.closeTo(x, 12)));
  });

  test('a chain numbered in order has a bandwidth of 3, which renumbering restores', () => {
    const shuffled = Int32Array.of(4, 0, 0, 5, 5, 2, 2, 1, 1, 3);
    const order = [...reverseCuthillMcKee(6, shuffled, 2)];
    expect([
      bandwidth(shuffled, 2),
      bandwidth(
        shuffled.map((node) => order.indexOf(node)),
        2,
      ),
    ]).toEqual([11, 3]);
  });

  test('a plate with two holes obeys T = 2N − B − 2 + 2H, and renumbering cuts its band twentyfold', async () => {
    const outline = ['Rectangle 0 0 20 8', 'Circle 5 4 2', 'Ellipse 14 4 3 1.5 30'];
    const { metrics, mesh } = await triangles(
      ['0 20 0.4', '0 8 0.4'],
      [fill('', outline), open('Rim', outline)],
    );
    expect(metrics.elements).toBe(2 * metrics.nodes - metrics.region2Nodes - 2 + 2 * 2);
    expect(metrics.region1ModelArea).toBeCloseTo(160 - 4 * PI - 4.5 * PI, 4);
    expect(bandwidth(mesh.blocks[0].nodes, 3)).toBe(metrics.bandwidth);
    expect(metrics.unsortedBandwidth / metrics.bandwidth).toBeGreaterThan(20);
  });
});

describe('sizes', () => {
  const SQUARE = fill('', 'Rectangle 0 0 10 10');

  test('are as asked in the box and in a region, and the triangles are nearly equilateral', async () => {
    const { mesh } = await triangles(
      ['0 10 0.25'],
      [SQUARE, fill('', 'Size 0.08', 'Rectangle 1 1 4 4')],
    );
    const elements = elementsOf(mesh);
    const sizeWhere = (isThere) => mean(elements.filter(isThere).flatMap(sidesOf));
    expect(abs(sizeWhere(({ region }) => region === 2) / 0.08 - 1)).toBeLessThan(0.05);
    expect(abs(sizeWhere(({ centre }) => centre[0] > 5) / 0.25 - 1)).toBeLessThan(0.05);
    expect(mean(elements.map(({ angles }) => min(...angles)))).toBeGreaterThan(54);
  });

  test.each([0.1, 0.4])('grow from a point at the Grading of %d, over 500 to 1', async (slope) => {
    const { mesh, metrics } = await triangles(
      ['0 10 0.5'],
      [SQUARE, open('', 'P 5 5 Size 0.0008')],
      `Grading ${slope}`,
    );
    const shares = elementsOf(mesh).map(
      (element) =>
        mean(sidesOf(element)) /
        min(0.5, 0.0008 + slope * hypot(element.centre[0] - 5, element.centre[1] - 5)),
    );
    expect([min(...shares) > 0.5, abs(mean(shares) - 1) < 0.12, max(...shares) < 1.5]).toEqual([
      true,
      true,
      true,
    ]);
    expect([metrics.maxEdgeLength / metrics.minEdgeLength > 500, metrics.minAngle > 25]).toEqual([
      true,
      true,
    ]);
  });

  test('follow a narrow gap and a tight curve unasked', async () => {
    const { metrics } = await triangles(
      ['0 10 2'],
      [SQUARE, fill('', 'Circle 5 5 3.01'), fill('', 'Circle 5 5 3'), fill('', 'Circle 1 1 0.01')],
      'ArcAngle 5',
    );
    expect([metrics.minAngle > 25, metrics.maxAreaError < 0.0014]).toEqual([true, true]);
    expect(metrics.region2Area).toBeCloseTo(PI * (3.01 ** 2 - 9), 5);
  });

  test('leave poor angles only at the tip of a sharp wedge', async () => {
    const { mesh, metrics } = await triangles(
      ['0 10 1'],
      [SQUARE, fill('', 'Polyline 1 5 9 5 9 5.7 1 5')],
    );
    const poor = elementsOf(mesh).filter(({ angles }) => min(...angles) < 25);
    expect(poor.filter(({ region, centre }) => region !== 2 || centre[0] > 2)).toEqual([]);
    expect(metrics.minAngle).toBeCloseTo((Math.atan(0.7 / 8) * 180) / PI, 6);
  });
});

test.each(['Triangles', 'Quads'])(
  'with %s, open regions are named groups of edges and points',
  async (engine) => {
    const sections = [
      fill('Plate', 'Polygon 0 0 2 6'),
      open('Base', 'L 2 0 -2 0'),
      open('Left', 'L -2 0 0 0'),
      open('Tip', 'P 0.3 0.4'),
    ];
    const { mesh, metrics } = await meshOf(planeScript(['-2 2 0.3'], sections, `Engine ${engine}`));
    expect(mesh.blocks.map(({ type }) => type)).toEqual([
      engine === 'Quads' ? 'quad' : 'triangle',
      'line',
      'vertex',
    ]);
    expect([...mesh.regionNames.values()]).toEqual(['Plate', 'Base', 'Left', 'Tip']);
    const lengths = { 2: 0, 3: 0 };
    const { nodes } = mesh.blocks[1];
    for (let edge = 0; 2 * edge < nodes.length; edge++) {
      lengths[mesh.cellRegion[metrics.elements + edge]] += abs(
        pointOf(mesh, nodes[2 * edge])[0] - pointOf(mesh, nodes[2 * edge + 1])[0],
      );
    }
    expect([lengths[2], lengths[3], metrics.region1Area]).toEqual(
      [4, 2, 6 * Math.sqrt(3)].map((value) => expect.closeTo(value, 9)),
    );
    expect(pointOf(mesh, mesh.blocks[2].nodes[0])).toEqual([0.3, 0.4]);
  },
);

test('a closed spline through points of a circle has nearly its area', async () => {
  const points = Array.from({ length: 17 }, (_, n) => [
    Math.cos(((n % 16) * PI) / 8),
    Math.sin(((n % 16) * PI) / 8),
  ]);
  const { metrics } = await triangles(
    ['-2 2 0.05'],
    [fill('', `Spline ${points.flat().join(' ')}`)],
  );
  expect([metrics.region1ModelArea, metrics.region1Area]).toEqual([
    expect.closeTo(PI, 3),
    expect.closeTo(PI, 2),
  ]);
});
