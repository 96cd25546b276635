import { join } from 'node:path';
import { readMesh } from '@fieldline/formats/meshes';
import { blockRanges, boundaryOf, cellMeasures, shapeOf } from '@fieldline/mesh';
import { withFile } from '@fieldline/toolkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { failure, project } from '../../../test/support/index.ts';
import { geomesh } from '../src/index.ts';

async function run(files, options) {
  const folder = project(files);
  const [name] = Object.keys(files);
  const { metrics, warnings } = await geomesh(join(folder, name), options);
  const mesh = withFile(join(folder, name.replace(/\.\w+$/, '.vtu')), (file) =>
    readMesh(file, () => {}),
  );
  return { metrics, warnings, mesh };
}

const along = ({ points }, axis) =>
  [...new Set(points.filter((_, at) => at % 3 === axis))].sort((a, b) => a - b);
const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const countsOf = ({ blocks }) =>
  Object.fromEntries(blockRanges(blocks).map(({ type, count }) => [type, count]));

/** Every cell has a volume, and the marked faces are exactly those that no two cells share. */
function expectSound(mesh) {
  const faces = ({ blocks }) =>
    blockRanges(blocks)
      .filter(({ type }) => shapeOf(type).dimension === 2)
      .flatMap(({ nodes, count, width }) =>
        Array.from({ length: count }, (_, at) => {
          const own = [...nodes.subarray(width * at, width * (at + 1))];
          const first = own.indexOf(Math.min(...own));
          return [...own.slice(first), ...own.slice(0, first)].join();
        }),
      )
      .sort();
  expect(Math.min(...cellMeasures(mesh))).toBeGreaterThan(0);
  expect(faces(mesh)).toEqual(faces(boundaryOf(mesh)));
}

describe('a zoned grid', () => {
  const X = 'XMesh\n0 1 2\n1 8 3 Geometric 2\n8 800 2 Log\nEnd\n';
  test('has equal, geometric and logarithmic zones, in one to three dimensions', async () => {
    const line = await run({ 'a.gin': `${X}Region 4 2\nEndFile` });
    expect(along(line.mesh, 0)).toEqual(near([0, 0.5, 1, 2, 4, 8, 80, 800]));
    expect(line.metrics).toMatchObject({ elements: 7, region4Length: 7, region1Length: 793 });
    const Y = 'YMesh\n0 1 1\n1 3 2\nEnd\n';
    expect((await run({ 'a.gin': `${X}${Y}Region 2 2 2\nEndFile` })).metrics).toMatchObject({
      nodes: 32,
      area: 2400,
      region2Area: 14,
    });
    const solid = await run({ 'a.gin': `${X}${Y}ZMesh\n0 5 2\nEnd\nRegion 2 2 1 1\nEndFile` });
    expect(solid.metrics).toMatchObject({ elements: 42, region2Volume: 35 });
    expectSound(solid.mesh);
  });
});

const grid = (nx, ny, height) =>
  Array.from({ length: ny }, (_, j) => Array.from({ length: nx }, (_, i) => height(i, j)));
const free = (rows) => `A name\n${rows.map((row) => row.join(' ')).join('\n')}\n`;

/** Each surface is its type and its rows; its material is its place in the list. */
function layers(settings, surfaces, [nx, ny] = [surfaces[0][1][0].length, surfaces[0][1].length]) {
  return {
    'namelist.in': ` $input1\nx0 = 0., y0 = 0., dx = 250., dy = 250., nx = ${nx}, ny = ${ny},\n${settings}\n $end\n`,
    'file_list.in': `${surfaces.length}\n${surfaces.map(([type], at) => `s${at}.gpt 0 ${type} ${at + 1}`).join('\n')}\n`,
    ...Object.fromEntries(surfaces.map(([, rows], at) => [`s${at}.gpt`, free(rows)])),
  };
}

describe('layers', () => {
  const level = (height, nx = 3, ny = 3) => grid(nx, ny, () => height);

  test('the published slice is row 53: 37 columns, 2,743.2 m long, down to 792.48 m', async () => {
    const files = layers('', [[5, grid(37, 89, (_, j) => 4000 + j)]]);
    files['namelist.in'] =
      `$input1 istep = 1, dzcutoff = 10., stratcutoff = 10., botz = 2600., izrefine = 1,
x0 = 557000.00, y0 = 750000.00, dx = 250., dy = 250., nx = 37, ny = 89, ifsubgrid = 2,
xmin = 557000.00, xmax = 566000.00, ymin =763000., ymax =763000., convert_type = 'feet/meters', $end`;
    const { mesh, warnings } = await run(files);
    const [xs, zs] = [0, 1].map((axis) => along(mesh, axis));
    expect([xs.length, xs[1] - xs[0], xs.at(-1) - xs[0], zs[0], zs.at(-1)]).toEqual(
      near([37, 76.2, 2743.2, 792.48, 4052 * 0.3048], 6),
    );
    // The bed is 1,452 ft thick, which takes six cells that are no taller than 250 ft.
    expect([zs.length, warnings]).toEqual([7, []]);
  });

  test.each([
    [0.3, [0, 0.617034, 0.759658, 0.857917, 0.935248, 1]],
    [3, [0, 0.008, 0.064, 0.216, 0.512, 1]],
  ])('a skew of %s moves the levels', async (skew, levels) => {
    const { mesh } = await run(
      layers(`botz = 0, izrefine = 5, zrefineskew = ${skew}`, [[5, level(1)]]),
    );
    expect(along(mesh, 2)).toEqual(near(levels, 6));
  });

  test('steps coarsen, refinement interpolates, and a subgrid counts the points that are left', async () => {
    const surfaces = [[5, grid(7, 7, (i, j) => 100 + i + 2 * j)]];
    const coarse = await run(layers('botz = 0, istep = 2, jstep = 3', surfaces));
    expect([0, 1].map((axis) => along(coarse.mesh, axis)[1])).toEqual([500, 750]);
    const part = await run(
      layers('botz = 0, istep = 2, ixrefine = 4, ifsubgrid = 1, xmin = 2, xmax = 3', surfaces),
    );
    expect(along(part.mesh, 0)).toEqual([500, 625, 750, 875, 1000]);
    expect([coarse, part].map(({ metrics }) => metrics.volume)).toEqual(
      near([1500 ** 2 * 109, 500 * 1500 * 109], 4),
    );
  });

  test('a bed under the cutoff goes to the one below, in whatever order the files are', async () => {
    const { metrics, mesh } = await run(
      layers('dzcutoff = 10', [
        [1, level(0, 3, 2)],
        [1, grid(3, 2, (i) => [80, 91, 100][i])],
        [5, level(100, 3, 2)],
      ]),
    );
    expect([metrics.region2Volume, metrics.volume]).toEqual(
      near([250 * 250 * 10, 500 * 250 * 100], 5),
    );
    expectSound(mesh);
  });

  test('any beds that pinch out anywhere fill the block with cells that fit together', async () => {
    const thicknesses = fc.array(fc.constantFrom(0, 0, 3, 20, 45), {
      minLength: 36,
      maxLength: 36,
    });
    await fc.assert(
      fc.asyncProperty(thicknesses, async (all) => {
        const base = (bed) =>
          grid(
            4,
            3,
            (i, j) =>
              100 - all.slice(3 * (i + 4 * j), 3 * (i + 4 * j) + bed).reduce((a, b) => a + b),
          );
        const { mesh, metrics } = await run(
          layers(
            'topz = 100, botz = 0, dzcutoff = 5, izrefine = 2, layer_order = 1',
            [1, 2, 3].map((bed) => [1, base(bed)]),
          ),
        );
        expect(metrics.volume).toBeCloseTo(750 * 500 * 100, 4);
        expectSound(mesh);
      }),
      { numRuns: 25 },
    );
  });

  test('every format of grid gives the same mesh', async () => {
    const rows = grid(3, 2, (i, j) => 10000 + 10 * i + 100 * j);
    const points = (lead) =>
      rows.flatMap((row, j) => row.map((z, i) => `${lead}${250 * i} ${250 * j} ${z}`)).join('\r\n');
    const files = layers('botz = 9900', [[5, rows]]);
    const { mesh } = await run(files);
    for (const [format, text] of [
      [1, `name\n${rows.map((row) => row.map((z) => z.toFixed(2)).join('')).join('\n')}`],
      [2, points('')],
      [3, `name\nx y z\n${points('')}`],
      [4, `name\nn x y z\n${points('7, ')}`],
      [
        5,
        `\ufeffNCOLS 3\nNROWS 2\nXLLCORNER -125\nYLLCORNER -125\nCELLSIZE 250\nNODATA_value -1\n${rows[1].join(' ')}\n${rows[0].join(' ')}`,
      ],
    ])
      expect(
        await run({ ...files, 'file_list.in': `1\ns0.gpt ${format} 5 1`, 's0.gpt': text }),
      ).toMatchObject({ mesh, warnings: [] });
  });

  test('special surfaces give groups, and a buffer a level top', async () => {
    const { mesh, metrics } = await run(
      layers('botz = 0, izrefine = 4, buffer = 10', [
        [5, level(100)],
        [4, level(60)],
        [2, level(31)],
        [8, grid(3, 3, (i) => (i ? -99 : 14))],
      ]),
    );
    const heights = ({ members }) => [...members].map((node) => mesh.points[3 * node + 2]);
    expect(
      Object.fromEntries(mesh.nodeGroups.map((group) => [group.name, heights(group)])),
    ).toEqual({ s1: Array(9).fill(60), s3: [15, 15, 15] });
    expect(mesh.cellGroups.map(({ name, members }) => [name, members.length])).toEqual([
      ['below_s2', 8],
    ]);
    expect([metrics.region5Volume, metrics.region6Volume]).toEqual(
      near([250_000 * 100, 250_000 * 10], 5),
    );
  });

  const sound = layers('botz = 0', [
    [5, level(100)],
    [1, level(50)],
  ]);
  test.each([
    [
      layers('topz = 99', [
        [1, level(50)],
        [1, grid(3, 3, (i, j) => (i + j === 4 ? 70 : 20))],
      ]),
      /s1\.gpt:4:1: "s1" rises 20 above "s0" at \(500, 500\)/,
    ],
    [layers('botz = 200', [[5, level(100)]]), /namelist\.in:3:8: .*rises 100 above/],
    [
      layers('botz = 0', [
        [5, level(100)],
        [1, level(50, 3, 4)],
      ]),
      /s1\.gpt:5:1: this grid has 12 points, but the mesh has 3 × 3/,
    ],
    [
      { ...sound, 's1.gpt': 'ncols 3\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 250\n' },
      /s1\.gpt:1:1: .*from \(125, 125\)/,
    ],
    [
      {
        ...sound,
        's1.gpt': `ncols 3\nnrows 3\nxllcenter 0\nyllcenter 0\ncellsize 250\n1 1 -9999\n1 1 1\n1 1 1`,
      },
      /s1\.gpt:6:1: there is no data at \(500, 500\)/,
    ],
    [
      layers('topz = 9, botz = 0', [[5, level(100)]]),
      /namelist\.in:3:8: use topz or the top surface/,
    ],
    [{ ...sound, 'file_list.in': '1\ns0.gpt 0 5 2' }, /file_list\.in:2:12: .*from 1 to 1/],
    [{ ...sound, 'file_list.in': '1\nabsent.gpt 0 5 1' }, /file_list\.in:2:1: cannot find/],
    [layers('botz = 0,5', [[5, level(100)]]), /namelist\.in:3:10: .*decimal point/],
    [layers('bottz = 0', [[5, level(100)]]), /Did you mean "botz"/],
    [layers('botz = 0, ixrefine = 1000000, iyrefine = 1000000', [[5, level(100)]]), /memory/],
  ])('fault %# is refused with its place', async (files, message) => {
    expect((await failure(() => run(files))).message).toMatch(message);
  });
});

describe('a well', () => {
  const H3 =
    'project h3\noutput avs sav\ncoordinates h3.well\nmaterials 1 3 5\nradius 2.0000000 3\nsegment connect 0.0000000\n';
  const h3 = (more) =>
    run({
      'h3.dat': `# saved\n${H3}${more}\nstop\nnonsense`,
      'h3.well': '0 0 3\n0 0 2\n0 0 1\n0 0 0\n',
    });

  test('H3 has 96 nodes and 54 elements, and 76 nodes once its core is welded', async () => {
    expect((await h3('element hex no weld')).metrics).toMatchObject({
      segments: 3,
      nodes: 96,
      elements: 54,
    });
    const { metrics, mesh, warnings } = await h3('element hex');
    expect([metrics.nodes, countsOf(mesh), warnings]).toMatchObject([
      76,
      { prism: 18, hexahedron: 36 },
      [],
    ]);
    expect([0, 1, 2].map((axis) => along(mesh, axis).at(-1))).toEqual(
      near([2, 1.7320508075689, 3]),
    );
    expect([1, 3, 5].map((id) => metrics[`region${id}Volume`])).toEqual(
      near([3.464102, 10.392305, 17.320508], 5),
    );
    expectSound(mesh);
  });

  test('the spiral has 2,160 nodes and 1,770 elements, and the volume of its section times its length', async () => {
    const path = Array.from({ length: 60 }, (_, k) =>
      [Math.cos(0.3 * k), Math.sin(0.3 * k), 5].map((part) => part * Math.exp(0.015 * k)),
    );
    const length = path
      .slice(1)
      .reduce(
        (sum, point, at) => sum + Math.hypot(...point.map((part, n) => part - path[at][n])),
        0,
      );
    const spiral = (more) =>
      run({
        'spiral.dat': `rad 0.2 5\nseg connect\n${more}`,
        'spiral.well': path.map((point) => point.join(' ')).join('\n'),
      });
    expect((await spiral('ele no weld')).metrics).toMatchObject({ nodes: 2160, elements: 1770 });
    const { metrics, mesh } = await spiral('');
    expect(metrics.volume).toBeCloseTo(1.5 * Math.sqrt(3) * 0.04 * length, 9);
    expectSound(mesh);
  });

  test('39 segments that are not connected have 1,404 nodes and 468 elements, and get a warning', async () => {
    const path = Array.from({ length: 40 }, (_, at) => `${at} ${(at % 2) / 10} 0`).join('\n');
    expect(await run({ 'a.dat': 'radius 1 2\nelement no weld', 'a.well': path })).toMatchObject({
      metrics: { nodes: 1404, elements: 468 },
      warnings: [expect.stringContaining('segment connect')],
    });
  });

  test('a whole number divides a segment, a real is a length, and a path may give the materials', async () => {
    for (const [segment, elements] of [
      ['2', 12],
      ['2.0', 30],
    ])
      expect((await run({ 'a.dat': `coo 1 2 3 10\nsegment ${segment}` })).metrics.elements).toBe(
        elements,
      );
    const { metrics } = await run({
      'a.dat': 'type strat\nsides 4\nseg connect',
      'a.well': '0 0 5 7\n0 0 4 2\n0 0 0 2',
    });
    expect([metrics.region7Volume, metrics.region2Volume]).toEqual(near([2, 8]));
  });

  test.each([
    ['0 0 0\n0 0 1\n0.2 0 0', /a\.well:2:1: the path bends here too sharply/],
    ['0 0 0\n0 0 0', /a\.well:2:1: .*same as the one before/],
    ['0 0 0\n0,0,1,5', /a\.well:2:1: a line has x, y and z/],
  ])('the path %j is refused', async (path, message) => {
    expect(
      (await failure(() => run({ 'a.dat': 'segment connect', 'a.well': path }))).message,
    ).toMatch(message);
  });
});
