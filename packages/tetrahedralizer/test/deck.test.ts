import { describe, expect, test } from 'vitest';
import { failure, observedOrder, readText } from '../../../test/support/index.ts';
import { CONNECT, CUBE, grid, inclusion, LAYERS, near } from './decks.ts';
import {
  bytesOf,
  cellsOf,
  cubes,
  deepestInSphere,
  fieldOf,
  meshIn,
  pointsOf,
  run,
  runDeck,
  surveyOf,
} from './meshes.ts';

const { PI, abs } = Math;

describe('the tutorial', () => {
  test('has two halves that meet at 25 nodes, with graded gaps below', async () => {
    const { metrics, mesh, warnings } = await runDeck(LAYERS);
    expect(metrics).toMatchObject({
      nodes: 250,
      interfaceNodes: 25,
      childNodes: 50,
      negativeCouplings: 0,
      invertedElements: 0,
    });
    expect([metrics.region1Volume, metrics.region2Volume, metrics.voronoiVolume, warnings]).toEqual(
      [...near([0.5, 0.5, 1]), []],
    );
    const points = pointsOf(mesh);
    cellsOf(mesh, 'tetra', 4).forEach((nodes, cell) => {
      const way = mesh.regionNames.get(mesh.cellRegion[cell]) === 'mattop' ? 1 : -1;
      expect(
        Math.min(...nodes.map((node) => way * (points[node][2] - 0.5))),
      ).toBeGreaterThanOrEqual(0);
    });
    const heights = points
      .filter(([x, y]) => x === 0 && y === 0)
      .map(([, , z]) => z)
      .sort();
    const gaps = heights.slice(1).map((z, at) => z - heights[at]);
    expect([gaps.slice(1, 5).map((gap, at) => gap / gaps[at]), gaps.slice(5)]).toEqual(
      near([Array(4).fill(0.6), Array(4).fill(0.125)]),
    );
    const types = fieldOf(mesh, 'itp');
    expect([0, 2, 10, 12].map((code) => types.filter((type) => type === code).length)).toEqual([
      63, 9, 162, 16,
    ]);
  });

  test('is dumped with child nodes, and for FEHM', async () => {
    const { folder, writes } = await runDeck(
      LAYERS,
      'dump/avs/split.inp/3dmesh/children',
      'dump/fehm/cube',
    );
    const mesh = meshIn(folder, 'split.inp');
    const [chain, types] = [fieldOf(mesh, 'isn'), fieldOf(mesh, 'itp')];
    const parents = [...types.keys()].filter((node) => types[node] === 41);
    expect([
      types.length,
      surveyOf(mesh).area,
      parents.map((node) => chain[chain[chain[node] - 1] - 1] - 1),
    ]).toEqual([300, expect.closeTo(8, 10), parents]);
    expect([parents.length, writes.slice(1, 8)]).toEqual([
      25,
      [
        '.fehmn',
        '.stor',
        '_material.zone',
        '_interface.zone',
        '_multi_mat.zone',
        '_outside.zone',
        '_outside_vor.area',
      ].map((end) => `cube${end}`),
    ]);
    const counts = (name) =>
      [...readText(folder, name).matchAll(/nnum\n +(\d+)/g)].map(([, count]) => Number(count));
    expect(['material', 'interface', 'outside'].map((name) => counts(`cube_${name}.zone`))).toEqual(
      [
        [125, 125],
        [25, 25],
        [25, 25, 50, 50, 50, 50],
      ],
    );
  });

  test('reads the same in capitals, with CRLF, continuations, semicolons, parameters and includes', async () => {
    const text = [
      'param/half/.5',
      'INFILE/"parts/head.txt"',
      LAYERS.slice(3).join(' ; ').toUpperCase().replaceAll('/XYZ/', '/XYZ/ &\r\n'),
      'FINISH',
      'ignored',
    ];
    const { metrics } = await run({
      'deck.x3d': `\ufeff${text.join('\r\n')}`,
      'parts/head.txt': LAYERS.slice(0, 3).join('\n').replaceAll('.5', '${2 * half / 2}'),
    });
    expect(metrics).toEqual((await runDeck(LAYERS)).metrics);
  });
});

describe('search keeps', () => {
  test.each([
    ['a bar through the cube', 'box/-0.1,0.5,0.2/1.1,0.6,0.5', 0.03],
    ['a box with no point in it', 'box/.3,.31,.32/.4,.45,.47', 0.0021],
    ['a slanting plane', 'plane/0,0,.2/1,0,.6/0,1,.3', 0.45],
    ['a leaning block', 'parallel/.1,.1,.1/.6,.2,.1/.2,.6,.1/.3,.3,.7', 0.144],
  ])('%s exactly', async (_, shape, volume) => {
    const { metrics, mesh, warnings } = await runDeck(inclusion(shape), grid(5), CONNECT);
    expect([metrics.region1Volume, metrics.volume, surveyOf(mesh).area, warnings]).toEqual([
      ...near([volume, 1, 6]),
      [],
    ]);
    expect(deepestInSphere(mesh)).toBeLessThan(1e-6);
  });

  test.each([
    ['sphere/.5,.5,.5/.37', (4 / 3) * PI * 0.37 ** 3],
    ['ellipse/.5,.5,.5/1,1,.5/0,1,.5/.45,.3,.35', (4 / 3) * PI * 0.45 * 0.3 * 0.35],
    ['cone/.5,.5,.05/.5,.5,.93/.42', (PI / 3) * 0.88 * 0.42 ** 2],
    ['tabular/.5,.5,0/.5,.5,1/rz/\n.42,.07\n.42,.5\n0,.95\nend', PI * 0.42 ** 2 * 0.58],
  ])('the volume of %j, to second order', async (shape, volume) => {
    const errors = [];
    for (const n of [7, 13])
      errors.push(
        (await runDeck(inclusion(shape), grid(n), CONNECT)).metrics.region1Volume / volume - 1,
      );
    expect([abs(errors[1]) < 0.04, observedOrder([2, 1], errors) > 1.6]).toEqual([true, true]);
  });

  test('a capped cylinder, filled along rays from its axis, whose volume is that of its polygon', async () => {
    const { metrics } = await runDeck(
      'surface/side/free/cylinder/0.,0.,0./1.,0.,0./1./',
      'surface/end1/reflect/plane/0.,0.,0./0.,0.,1./0.,1.,1./',
      'surface/end2/reflect/plane/1.,0.,0./1.,0.,1./1.,1.,1./',
      'region/all/le side and le end1 and ge end2',
      'mregion/metal/all',
      'rz/rtz/1,48,4/2,0,0/2,360,1/1,0,1',
      'rotateln/1,0,0/nocopy/0,-9,0/0,9,0/90',
      'regnpts/all/2/1,0,0/rtz/0,0,0/1,0,0/2,0',
      CONNECT,
    );
    expect([metrics.volume, metrics.nodes, metrics.minDihedralAngle > 1]).toEqual([
      expect.closeTo(24 * Math.sin(PI / 24), 10),
      580,
      true,
    ]);
  });

  test('two regions that share out a sphere', async () => {
    const { metrics } = await runDeck(
      'surface/ball/reflect/sphere/0,0,0/1',
      'surface/p1/intrface/plane/0,0,0/1,0,0/0,1,0',
      'surface/p2/intrface/plane/0,0,0/0,1,0/0,0,1',
      'mregion/most/le ball and ( lt p1 or gt p2 )',
      'mregion/rest/le ball and not most',
      'rzs/1/4,900,0,1/0,0,0/1',
      CONNECT,
    );
    expect([
      metrics.region1Volume / metrics.region2Volume,
      metrics.volume / ((4 / 3) * PI),
    ]).toEqual([expect.closeTo(3, 9), expect.closeTo(1, 1)]);
  });

  test('the whole enclosing volume, where the points do not reach it', async () => {
    const { metrics } = await runDeck(CUBE, 'mregion/all/le cube', grid(3, 0.3, 0.6), CONNECT);
    expect(metrics.volume).toBeCloseTo(1, 10);
  });

  test('a sheet, and a notch in the outside', async () => {
    const { metrics } = await runDeck(
      'cmo/create/ground; rzbrick/xyz/3,2,1/-1,-1,.3/2,2,.3/1,1,1',
      'cmo/create/rock',
      inclusion('sheet/ground').slice(0, 2),
      'surface/notch/reflect/box/.6,.6,.6/2,2,2',
      'mregion/low/le cube and lt s; mregion/high/le cube and gt s and ge notch',
      grid(5),
      CONNECT,
    );
    expect([metrics.region1Volume, metrics.region2Volume]).toEqual(near([0.3, 0.636]));
  });

  test.each([
    ['parallel/.1,.1,.1/.5,.2,.2/.3,.5,.2/.1,.2,.4', '0,0,.3/1,0,.5/0,1,.2'],
    ['sphere/.6,.5,.6/.2', '0,0,.5/1,0,.5/0,1,.3'],
  ])('%s where a plane meets it at a sharp angle, and recon ends', async (shape, plane) => {
    const halves = ['lt', 'gt'].map((side) => `mregion/${side}p/le cube and gt s and ${side} p`);
    const surfaces = [...inclusion(shape).slice(0, 3), `surface/p/intrface/plane/${plane}`];
    const { metrics, mesh } = await runDeck(surfaces, halves, grid(7), CONNECT, 'recon');
    expect([metrics.volume, surveyOf(mesh).area, metrics.nodes < 1000]).toEqual([
      ...near([1, 6]),
      true,
    ]);
  });

  test('and recon then clears the negative couplings', async () => {
    const deck = [
      inclusion('box/-0.1,0.5,0.2/1.1,0.6,0.5'),
      'rz/xyz/1,1,1/.4,.07,.81/0,0,0/1,1,1',
      grid(4),
      CONNECT,
    ].flat();
    const [before, after] = await Promise.all([
      runDeck(deck, 'dump/stor/a'),
      runDeck(deck, 'recon'),
    ]);
    expect([before.warnings, after.metrics.negativeCouplings, after.metrics.region1Volume]).toEqual(
      [[expect.stringContaining('negative coupling')], 0, expect.closeTo(0.03, 10)],
    );
  });
});

test('a deck reads a mesh, and will not write over it', async () => {
  const files = {
    'a.x3d': 'read/vtu/b.vtu/m\nhextotet\ncmo/status\nfinish',
    'b.vtu': bytesOf(cubes(2)),
  };
  expect((await run(files)).listing).toMatch(/m \(current\) +27 +48 +itp/);
  expect((await failure(() => run({ 'b.x3d': files['a.x3d'], ...files }))).message).toMatch(
    /would replace .*b.vtu", which is an input/,
  );
});

test.each([
  ['surfce/a', /:1:1: unknown command "surfce". Did you mean "surface"/],
  ['cmo/craete/a', /unknown command "cmo\/craete". Did you mean "cmo\/create"/],
  ['rz/xyz/2,2/0,0,0/1,1,1/1,1,1', /:1:\d+: a count must be at least 1/],
  ['rz/xyz/9999,9999,9999/0,0,0/1,1,1/1,1,1', /the limit is 25,000,000 points/],
  ['surface/p/reflect/plane/0,0,0/1,1,1/2,2,2', /lie on one line/],
  [`${CUBE}\nregion/r/le cub`, /:2:13: there is no surface "cub". Did you mean "cube"/],
  [`${CUBE}\nregion/r/(le cube`, /a closing bracket/],
  [
    `${CUBE}\nregion/r/gt cube\n${grid(2, 2, 3)}\nregnpts/r/2/1,0,0/rtp/0,0,0`,
    /never leaves the region "r"/,
  ],
  [
    `${CUBE}\nmregion/a/le cube\nmregion/b/le cube\n${grid(3)}\nsetpts`,
    /two materials hold the point \(0.5, 0.5, 0.5\)/,
  ],
  [`${grid(2)}\ntrans/1,9,1/0,0,0/1,1,1`, /:2:7: these are not among the mesh object's 8 points/],
  [`${grid(2)}\nrecon`, /Put search before it/],
  [`${grid(2)}\nfield/compose/log/1,0,0/xic`, /would become -Infinity at point 1/],
  [`${grid(2)}\ndump/avs/"../up"`, /plain name/],
  [`${grid(2)}\ndump/chad/a`, /"chad" is not supported[^]*avs, gmv or vtu/],
  ['rz/xyz/3,3,1/0,0,0/1,1,0/1,1,1\nsearch', /one plane/],
  ['infile/deck.x3d', /includes itself/],
  ['setpts', /makes no points/],
])('%j is refused', async (text, cause) => {
  expect(await failure(() => runDeck(text))).toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(cause),
  });
});
