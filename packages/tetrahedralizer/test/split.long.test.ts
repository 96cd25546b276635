import { join } from 'node:path';
import { CELL_SHAPES, newMesh } from '@fieldline/mesh';
import { describe, expect, test } from 'vitest';
import {
  failure,
  fieldline,
  project,
  readText,
  ROOT,
  seededRandom,
  snapshot,
} from '../../../test/support/index.ts';
import { splitMesh } from '../src/split/split.ts';
import {
  bytesOf,
  cellsOf,
  cubes,
  fieldOf,
  lattice,
  meshIn,
  pointsOf,
  run,
  runMesh,
  shuffled,
  sum,
  surveyOf,
  volumeOf,
} from './meshes.ts';

const digits = (text) => text.split(' ').map((word) => Array.from(word, Number));
const CORNERS = {
  pyramid: digits('000 200 220 020 113'),
  prism: digits('000 100 010 001 101 011'),
  hexahedron: digits('000 100 110 010 001 101 111 011'),
};

function permutations(items) {
  return items.length < 2
    ? [items]
    : items.flatMap((item, at) =>
        permutations(items.toSpliced(at, 1)).map((others) => [item, ...others]),
      );
}

/** One cell for each numbering, on nodes of its own. Gives the tetrahedra of each, by their numbers from 0. */
function splitAll(type, numberings) {
  const width = CORNERS[type].length;
  const points = new Float64Array(3 * width * numberings.length);
  const nodes = Int32Array.from(
    numberings.flatMap((ids, cell) => ids.map((id) => width * cell + id)),
  );
  nodes.forEach((node, at) => points.set(CORNERS[type][at % width], 3 * node));
  const { mesh } = splitMesh(newMesh(points, [{ type, nodes }]));
  expect(mesh.points).toBe(points);
  const parts = numberings.map(() => []);
  for (const own of cellsOf(mesh, 'tetra', 4))
    parts[Math.floor(own[0] / width)].push(own.map((node) => node % width));
  return parts;
}

describe('every numbering', () => {
  test.each([
    ['pyramid', 4, { 2: 120 }],
    ['prism', 1 / 2, { 3: 720 }],
    ['hexahedron', 1, { 5: 8640, 6: 31_680 }],
  ])('of a %s splits with positive volumes and the faces of the rule', (type, volume, expected) => {
    const numberings = permutations([...CORNERS[type].keys()]);
    const counts = {};
    const judged = new Set();
    splitAll(type, numberings).forEach((parts, at) => {
      const ids = numberings[at];
      counts[parts.length] = (counts[parts.length] ?? 0) + 1;
      const local = parts.map((part) => part.map((id) => ids.indexOf(id)));
      const faces = CELL_SHAPES[type].sides.flatMap((side) => {
        const first = side.indexOf(ids.indexOf(Math.min(...side.map((corner) => ids[corner]))));
        const ring = side.map((_, step) => side[(first + step) % side.length]);
        return ring.slice(2).map((corner, step) => [ring[0], ring[step + 1], corner]);
      });
      // The same tetrahedra for the same faces need judging only once.
      if (judged.size === judged.add(`${local} ${faces}`).size) return;
      const survey = surveyOf(
        newMesh(Float64Array.from(CORNERS[type].flat()), [
          { type: 'tetra', nodes: Int32Array.from(local.flat()) },
        ]),
      );
      const keys = faces.map((face) =>
        face.map((_, step) => face[(face.indexOf(Math.min(...face)) + step) % 3]).join(),
      );
      expect([survey.least > 0.16, survey.volume, survey.outer, survey.clashes]).toEqual([
        true,
        expect.closeTo(volume, 12),
        keys.sort(),
        0,
      ]);
    });
    expect(counts).toEqual(expected);
  });

  test.each([
    ['hexahedron', '12345678', '1237 1567 1627 1483 1578 1738'],
    ['hexahedron', '15267384', '1523 1243 1264 1347 2438'],
    ['prism', '123456', '1236 1265 1564'],
    ['pyramid', '12345', '1235 1345'],
  ])('of a %s includes %s, which gives the published %s', (type, ids, published) => {
    const sorted = (parts) => parts.map((part) => part.toSorted().join('')).sort();
    const [parts] = splitAll(type, [digits(ids)[0].map((id) => id - 1)]);
    expect(sorted(parts.map((part) => part.map((id) => id + 1)))).toEqual(
      sorted(digits(published)),
    );
  });
});

describe('a block of cubes', () => {
  test('conforms under any shuffle of its nodes', async () => {
    for (let seed = 0; seed < 10; seed++) {
      const { mesh } = splitMesh(
        cubes(4, { numbers: shuffled([...Array(125).keys()], seededRandom(seed)) }),
      );
      const { volume, outer, clashes } = surveyOf(mesh);
      expect([volume, outer.length, clashes, mesh.points.length]).toEqual([
        expect.closeTo(64, 10),
        192,
        0,
        375,
      ]);
      expect(Math.abs(mesh.cellRegion.length - 352)).toBeLessThanOrEqual(32);
    }
  });

  test.each([
    [1, 24, 24, 15],
    [1, 5, 5, 8],
    [3, 5, 135, 64],
    [2, 24, 192, 71],
  ])(
    'of side %i, with --split %i, gives %i tetrahedra on %i nodes',
    async (n, split, elements, nodes) => {
      const { metrics, mesh } = await runMesh(cubes(n), { split });
      expect(metrics).toMatchObject({ elements, nodes, invertedElements: 0 });
      expect(surveyOf(mesh)).toMatchObject({
        volume: expect.closeTo(n ** 3, 10),
        area: expect.closeTo(6 * n * n, 10),
        clashes: 0,
      });
    },
  );

  const dressed = () => {
    const { points, blocks } = cubes(2);
    const slope = Float64Array.from(lattice(3), ([x, y, z]) => x + 2 * y + 3 * z);
    return newMesh(points, [...blocks, { type: 'quad', nodes: Int32Array.of(1, 0, 3, 4) }], {
      cellRegion: Int32Array.of(1, 2, 1, 2, 1, 2, 1, 2, 7),
      regionNames: new Map([
        [2, 'right'],
        [7, 'patch'],
      ]),
      nodeGroups: [{ name: 'floor', members: Int32Array.from(Array(9).keys()) }],
      cellGroups: [{ name: 'first', members: Int32Array.of(0) }],
      nodeFields: [{ name: 'slope', components: 1, values: slope }],
      cellFields: [{ name: 'number', components: 1, values: Float64Array.from(Array(9).keys()) }],
    });
  };

  test.each([{}, { split: 24 }])(
    'keeps its regions, groups and fields, with %j',
    async (options) => {
      const { mesh, metrics, writes } = await runMesh(dressed(), options);
      const [points, tetrahedra] = [pointsOf(mesh), cellsOf(mesh, 'tetra', 4)];
      expect([writes[0], metrics.region2Volume, mesh.regionNames.get(7)]).toEqual([
        'in-tets.vtu',
        expect.closeTo(4, 12),
        'patch',
      ]);
      expect(fieldOf(mesh, 'slope')).toEqual(points.map(([x, y, z]) => x + 2 * y + 3 * z));
      expect([...mesh.nodeGroups[0].members]).toEqual(
        [...points.keys()].filter((node) => points[node][2] === 0),
      );
      const first = [...mesh.cellGroups[0].members];
      expect(
        sum(first.map((cell) => volumeOf(tetrahedra[cell].map((node) => points[node])))),
      ).toBeCloseTo(1, 12);
      expect(first.map((cell) => mesh.cellFields[0].values[cell])).toEqual(first.map(() => 0));
      const sorted = (face) => face.toSorted().join();
      expect(surveyOf(mesh).outer.map((key) => sorted(key.split(',')))).toEqual(
        expect.arrayContaining(
          cellsOf(mesh, 'triangle', 3).map((face) => sorted(face.map(String))),
        ),
      );
      expect(mesh.cellRegion.filter((region) => region === 7)).toHaveLength(options.split ? 4 : 2);
    },
  );

  test('is promoted to ten nodes, one at the middle of each edge', async () => {
    const { mesh, metrics } = await runMesh(dressed(), { quadratic: true });
    const points = pointsOf(mesh);
    expect([
      metrics.nodes,
      new Set(points.map(String)).size,
      cellsOf(mesh, 'triangle6', 6).length,
    ]).toEqual([125, 125, 2]);
    for (const nodes of cellsOf(mesh, 'tetra10', 10)) {
      const middles = digits('01 12 02 03 13 23').map(([a, b]) =>
        points[nodes[a]].map((value, axis) => (value + points[nodes[b]][axis]) / 2),
      );
      expect(nodes.slice(4).map((node) => points[node])).toEqual(middles);
    }
    expect(fieldOf(mesh, 'slope')).toEqual(points.map(([x, y, z]) => x + 2 * y + 3 * z));
    const again = await runMesh(mesh);
    expect([again.metrics.nodes, again.warnings]).toEqual([
      27,
      [expect.stringContaining('only their corners')],
    ]);
  });

  test('that is warped has diagonals turned, and needs no new node', () => {
    let turned = 0;
    for (let seed = 0; seed < 8; seed++) {
      const random = seededRandom(seed);
      const place = (point) =>
        point.map((value) => (value % 6 === 0 ? value : value + 0.9 * (random() - 0.5)));
      const given = cubes(6, { place });
      const { mesh, centred } = splitMesh(given);
      const { least, volume, area, clashes } = surveyOf(mesh);
      expect([least > 0, volume, area, clashes, centred]).toEqual([
        true,
        expect.closeTo(216, 9),
        expect.closeTo(216, 9),
        0,
        [],
      ]);
      const edges = new Set(
        cellsOf(mesh, 'tetra', 4).flatMap((own) => own.flatMap((a) => own.map((b) => `${a} ${b}`))),
      );
      turned += cellsOf(given, 'hexahedron', 8).filter(
        (own) => !edges.has(`${own[0]} ${own[2]}`),
      ).length;
    }
    expect(turned).toBeGreaterThan(0);
  });

  test('with some cells numbered backwards is put right, with a warning', async () => {
    const given = cubes(2);
    const { nodes } = given.blocks[0];
    nodes.set([...nodes.slice(12, 16), ...nodes.slice(8, 12)], 8);
    const { mesh, warnings } = await runMesh(given);
    expect([surveyOf(mesh).outer.length, warnings]).toEqual([
      48,
      [expect.stringContaining('1 cell ran the wrong way')],
    ]);
  });

  test('that is tangled fails', async () => {
    const moved = (to) => cubes(2, { place: (point) => (point.join() === '1,1,1' ? to : point) });
    const errors = await Promise.all(
      [
        [2.3, 2.3, 2.3],
        [2.05, 1.2, 1.1],
      ].map((to) => failure(() => runMesh(moved(to)))),
    );
    expect(errors.map(({ name }) => name)).toEqual(['ComputationError', 'ComputationError']);
    expect(errors[0].message).toMatch(/1 cell inside out, from cell 8 on/);
    expect(errors[1].message).toMatch(/inverted elements?; the first is at \(/);
  });
});

describe('blocks that share no nodes', () => {
  const apart = () => {
    const [left, right] = [0, 2].map((shift) =>
      cubes(2, {
        place: ([x, y, z]) => [x + shift, y, z + shift * 1e-12],
        numbers: shuffled([...Array(27).keys()], seededRandom(shift)),
      }),
    );
    const nodes = Int32Array.from([
      ...left.blocks[0].nodes,
      ...right.blocks[0].nodes.map((node) => node + 27),
    ]);
    return newMesh(Float64Array.from([...left.points, ...right.points]), [
      { type: 'hexahedron', nodes },
    ]);
  };

  test('give a warning, and conform once welded', async () => {
    expect((await runMesh(apart())).warnings).toEqual([
      expect.stringContaining('9 nodes coincide'),
    ]);
    const { mesh, metrics } = await runMesh(apart(), { weld: 1e-6 });
    expect([metrics.mergedNodes, surveyOf(mesh).area]).toEqual([9, expect.closeTo(40, 9)]);
  });

  test.each([6, 24])('may collapse to prisms round an axis, with --split %i', async (split) => {
    const place = ([r, turn, z]) => [
      r * Math.cos((turn * Math.PI) / 2),
      r * Math.sin((turn * Math.PI) / 2),
      z,
    ];
    const { mesh } = await runMesh(
      cubes(4, { place, numbers: shuffled([...Array(125).keys()], seededRandom(1)) }),
      { weld: 1e-9, split },
    );
    expect(surveyOf(mesh)).toMatchObject({
      volume: expect.closeTo(128, 9),
      area: expect.closeTo(64 + 64 * Math.SQRT2, 9),
      clashes: 0,
      least: expect.toSatisfy((least) => least > 0.01),
    });
  });
});

describe('a mesh of two dimensions', () => {
  const flat = newMesh(
    Float64Array.from(digits('000 100 110 010 200').flat()),
    [
      { type: 'quad', nodes: Int32Array.of(0, 1, 2, 3) },
      { type: 'triangle', nodes: Int32Array.of(1, 2, 4) },
      { type: 'line', nodes: Int32Array.of(0, 3) },
    ],
    { cellRegion: Int32Array.of(1, 2, 3) },
  );

  test.each([2, -2])('is extruded by %i, with its edges as faces', async (extrude) => {
    const { metrics, mesh, warnings } = await runMesh(flat, { extrude, layers: 3 });
    expect([metrics.nodes, metrics.region1Volume, metrics.region2Volume, warnings]).toEqual([
      20,
      expect.closeTo(2, 12),
      expect.closeTo(1, 12),
      [],
    ]);
    expect([surveyOf(mesh).area, cellsOf(mesh, 'triangle', 3).length]).toEqual([
      expect.closeTo(11 + 2 * Math.SQRT2, 12),
      6,
    ]);
  });

  test.each([
    [{}, /no solid cells[^]*--extrude/],
    [{ extrude: 0 }, /height other than 0/],
    [{ layers: 2 }, /goes with --extrude/],
    [{ extrude: 1, layers: 1e9 }, /the limit is/],
    [{ extrude: 1, split: 7 }, /5, 6 or 24/],
    [{ extrude: 1, to: 'vtx' }, /no format "vtx"/],
  ])('is refused with %j', async (options, cause) => {
    expect(await failure(() => runMesh(flat, options))).toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(cause),
    });
  });
});

test('its own result can be the next input, and is neither replaced nor cleared away', async () => {
  const { folder } = await run({ 'block.mesh': bytesOf(cubes(1)) });
  const before = snapshot(folder)['block.vtu'];
  for (const flags of [
    ['--split', '24'],
    ['--to', 'avs'],
  ])
    expect((await fieldline(folder, ['tetrahedralizer', 'block.vtu', ...flags])).code).toBe(0);
  expect([snapshot(folder)['block.vtu'], meshIn(folder, 'block.avs').cellRegion.length]).toEqual([
    before,
    6,
  ]);
});

test('the fitted probe array splits with no new node and no inverted tetrahedron', async () => {
  const folder = project({
    'probe.min': readText(join(ROOT, 'examples/probe-array/probe-array.min')),
  });
  const mesher = (await fieldline(folder, ['metamesh', 'probe.min', '--json'])).json.metrics;
  const { code, json } = await fieldline(folder, ['tetrahedralizer', 'probe', '--json']);
  expect([code, json.writes[0], json.warnings]).toEqual([0, 'probe.vtu', []]);
  expect(json.metrics).toMatchObject({ nodes: 890_847, invertedElements: 0 });
  expect(json.metrics.minDihedralAngle).toBeGreaterThan(1);
  expect(Math.abs(json.metrics.region2Volume / mesher.region2Volume - 1)).toBeLessThan(0.005);
});
