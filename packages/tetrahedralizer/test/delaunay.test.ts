import { describe, expect, test } from 'vitest';
import { failure, readText, seededRandom } from '../../../test/support/index.ts';
import { rotated } from '../src/geometry/coordinates.ts';
import { isInSphere } from '../src/delaunay/predicates.ts';
import {
  cellsOf,
  cubes,
  deepestInSphere,
  lattice,
  pointsOf,
  run,
  runMesh,
  runPoints,
  shuffled,
  sum,
  surveyOf,
} from './meshes.ts';

const { cos, sin, PI } = Math;
const cloud = (count, random) =>
  Array.from({ length: count }, () => [random(), random(), random()]);
const boxed = (count, seed) => [...lattice(2), ...cloud(count, seededRandom(seed))];

describe('points', () => {
  test.each([1e-9, 1, 1e9])(
    'at random, at a scale of %d, fill their hull with empty spheres',
    async (scale) => {
      for (let seed = 0; seed < 6; seed++) {
        const points = boxed(1 + 60 * seed, seed).map((point) =>
          point.map((value) => scale * value),
        );
        const { mesh } = await runPoints(points);
        const { least, volume, area, clashes } = surveyOf(mesh);
        expect([least > 0, volume / scale ** 3, area / scale ** 2, clashes]).toEqual([
          true,
          expect.closeTo(1, 12),
          expect.closeTo(6, 12),
          0,
        ]);
        expect([pointsOf(mesh), deepestInSphere(mesh) < 1e-10]).toEqual([points, true]);
      }
    },
  );

  test.each([
    ['whole numbers', (point) => point],
    ['tenths, far from the origin', (point) => point.map((value) => 1000 + value / 10)],
    ['a turned lattice', (point) => rotated(point, [0.3, 0, 0], [1, 2, 3], 37)],
  ])('on %s give no flat tetrahedron and no negative coupling', async (_, place) => {
    const points = shuffled(lattice(7, place), seededRandom(2));
    const { mesh, metrics } = await runPoints(points, { voronoi: true });
    const cell =
      Math.hypot(...place([1, 0, 0]).map((value, axis) => value - place([0, 0, 0])[axis])) ** 3;
    const { least, volume, outer, clashes } = surveyOf(mesh);
    expect([least / cell, volume / cell, outer.length, clashes]).toEqual([
      expect.closeTo(1 / 6, 8),
      expect.closeTo(216, 7),
      432,
      0,
    ]);
    expect([
      metrics.negativeCouplings,
      metrics.minVoronoiVolume / cell,
      deepestInSphere(mesh) < 1e-9,
    ]).toEqual([0, expect.closeTo(1 / 8, 8), true]);
  });

  test('that are all on one sphere, exactly or to round-off, are all used', async () => {
    const exact = lattice(19, (point) => point.map((value) => value - 9)).filter(
      ([x, y, z]) => x * x + y * y + z * z === 81,
    );
    const globe = lattice(12)
      .filter(([, j, k]) => k === 0 && j > 0)
      .map(([i, j]) => [
        sin((j * PI) / 12) * cos((i * PI) / 6),
        sin((j * PI) / 12) * sin((i * PI) / 6),
        cos((j * PI) / 12),
      ]);
    for (const points of [exact, globe]) {
      const { mesh, metrics } = await runPoints(points);
      const { outer, clashes } = surveyOf(mesh);
      expect([outer.length, clashes, metrics.minDihedralAngle > 0.01]).toEqual([
        2 * points.length - 4,
        0,
        true,
      ]);
    }
  });

  test('in clusters of very different size are all used', async () => {
    const random = seededRandom(5);
    const points = [1, 1e-4, 1e-8].flatMap((size) =>
      cloud(60, random).map((point) => point.map((value) => 0.5 + size * (value - 0.5))),
    );
    const { mesh } = await runPoints(points);
    expect([new Set(cellsOf(mesh, 'tetra', 4).flat()).size, surveyOf(mesh).clashes]).toEqual([
      180, 0,
    ]);
  });

  test('of two regions are parted midway', async () => {
    const { metrics, mesh } = await runPoints(
      lattice(4).map((point) => [...point, point[2] < 1 ? 3 : 5]),
    );
    expect([metrics.region3Volume, metrics.region5Volume, surveyOf(mesh).area]).toEqual(
      [4.5, 22.5, 54].map((value) => expect.closeTo(value, 10)),
    );
  });

  test.each([
    ['a.csv', '\ufeffx,y,z\r\n0,0,0\r\n1.5,0,0\r\n0,1,0\r\n,,\r\n0,0,1\r\n'],
    ['a.csv', 'x;y;z\n0;0;0\n1,5;0;0\n0;1;0\n0;0;1'],
    ['a.txt', '# Corners\n0\t0\t0\n1,5\t0\t0\n0\t1\t0\n0\t0\t1'],
    ['b.csv', 'id,z (m),y (m),x (m),note\n1,0,0,0,a\n2,0,0,1.5,b\n3,0,1,0,c\n4,1,0,0,d'],
    ['A.XYZ', '0 0 0\n0.15D+01 0 0\n0 1 0\n0 0 1'],
    ['a.node', '4 3 0 0\n1 0 0 0\n2 1.5 0 0\n3 0 1 0\n4 0 0 1\n# End'],
  ])('are read from %s', async (name, text) => {
    expect(pointsOf((await run({ [name]: text })).mesh).join(' ')).toBe(
      '0,0,0 1.5,0,0 0,1,0 0,0,1',
    );
  });

  test.each([
    ['a.xyz', '0 0 0\n1 0 0\n0 1 0\n1 1 0', /all lie in one plane/],
    ['a.xyz', '0 0 0\n1 0', /a.xyz:2:1: this row has 2 numbers, and the first has 3/],
    ['a.xyz', '0 0 0\n1 NaN 0', /:2:1: "NaN" is not a number/],
    ['a.csv', 'x,y,z\nn/a,0,0', /:2:1: "n\/a" is not a number/],
    ['a.csv', '0,0,0\n#DIV/0!,0,0', /:2:1: "#DIV\/0!" is not a number/],
    ['a.xyz', '0,5,1,2', /decimal comma/],
    ['a.xyz', '0 1 2 0.5', /a region is a whole number/],
    ['a.node', '9 3\n1 0 0 0', /has 1 point, and its header says 9/],
  ])('in %s as %j are refused', async (name, text, cause) => {
    expect((await failure(() => run({ [name]: text }))).message).toMatch(cause);
  });

  test('that repeat are left out, with a warning', async () => {
    const { metrics, warnings } = await runPoints([...lattice(2), [1, 1, 1], [0, 0, 1e-15]]);
    expect([metrics.nodes, warnings]).toEqual([8, [expect.stringContaining('2 points')]]);
  });
});

test('the sphere test is exact where floating point cannot tell', () => {
  const judge = (z, lift = 0) =>
    isInSphere(
      Float64Array.of(0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 1, z, lift),
      0,
      1,
      2,
      3,
      4,
    );
  expect([
    judge(1e-200),
    judge(0),
    judge(-1e-200),
    judge(2e-200, 1e-200),
    judge(1e-200, 2e-200),
  ]).toEqual([true, false, false, true, false]);
});

describe('Voronoi volumes', () => {
  test('of a unit cube are 1/8, with couplings of 1/4 along its edges and none across', async () => {
    const { folder, metrics, writes } = await runMesh(cubes(1), { voronoi: true });
    expect(metrics).toMatchObject({ negativeCouplings: 0, voronoiVolume: expect.closeTo(1, 14) });
    const [title, , ...lines] = readText(folder, writes[0]).split('\n');
    const numbers = lines.join(' ').trim().split(/\s+/).map(Number);
    expect([title.slice(0, 17), numbers.splice(0, 5), numbers.splice(0, 8)]).toEqual([
      'fehmstor ascir8i4',
      [2, 8, 41, 1, 4],
      Array(8).fill(0.125),
    ]);
    expect(numbers.splice(0, 9)).toEqual([9, 13, 17, 21, 25, 29, 33, 37, 41]);
    const [columns, pointers, padding, diagonals] = [32, 32, 9, 8].map((count) =>
      numbers.splice(0, count),
    );
    expect([columns.slice(0, 8), pointers.slice(0, 8), sum(padding), numbers]).toEqual([
      [1, 2, 3, 5, 1, 2, 4, 6],
      [1, 2, 2, 2, 2, 1, 2, 2],
      0,
      [0, -0.25],
    ]);
    expect(diagonals.map((place) => columns[place - 10])).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
    expect(readText(folder, 'in-tets_outside.zone').replace(/ +/g, ' ')).toMatch(
      /^zone\n00001 top\nnnum\n 4\n 5 6 7 8\n00002 bottom\n[^]*00006 back_n\nnnum\n 4\n 3 4 7 8\n\nstop\n$/,
    );
  });

  test('of scattered points sum to the domain, and their couplings balance a linear field', async () => {
    const { folder, metrics, mesh, warnings } = await runPoints(boxed(150, 3), { voronoi: true });
    expect([metrics.voronoiVolume, warnings]).toEqual([
      expect.closeTo(1, 9),
      [expect.stringContaining('negative couplings')],
    ]);
    const numbers = readText(folder, 'in.stor')
      .split('\n')
      .slice(2)
      .join(' ')
      .trim()
      .split(/\s+/)
      .map(Number);
    const [, count, size] = numbers.splice(0, 5);
    const [volumes, ends, columns, pointers] = [
      count,
      count + 1,
      size - count - 1,
      size + count,
    ].map((length) => numbers.splice(0, length));
    const points = pointsOf(mesh);
    for (let node = 8; node < count; node++) {
      const row = [...columns.keys()].slice(ends[node] - count - 1, ends[node + 1] - count - 1);
      const laplacian = (field) =>
        -sum(
          row.map(
            (at) =>
              numbers[pointers[at] - 1] * (field(points[columns[at] - 1]) - field(points[node])),
          ),
        );
      expect([
        laplacian(([x, y, z]) => x - 2 * y + 3 * z),
        laplacian((p) => Math.hypot(...p) ** 2),
      ]).toEqual([expect.closeTo(0, 6), expect.closeTo(6 * volumes[node], 6)]);
    }
  });
});

describe('reconnection', () => {
  test.each([0, 1, 2])(
    'of jittered cubes, seed %i, keeps their interface and leaves no negative coupling',
    async (seed) => {
      const random = seededRandom(seed);
      const place = (point) =>
        point.map((value, axis) =>
          value % 4 === 0 || (axis === 2 && value === 2) ? value : value + 0.5 * (random() - 0.5),
        );
      const given = cubes(4, { place });
      given.cellRegion.fill(2, 32);
      const { metrics, mesh } = await runMesh(given, { reconnect: true });
      expect(metrics).toMatchObject({
        negativeCouplings: 0,
        region1Volume: expect.closeTo(32, 9),
        region2Volume: expect.closeTo(32, 9),
      });
      expect(surveyOf(mesh)).toMatchObject({ area: expect.closeTo(96, 9), clashes: 0 });
      expect((await runMesh(given, { voronoi: true })).metrics.negativeCouplings).toBeGreaterThan(
        50,
      );
    },
  );
});
