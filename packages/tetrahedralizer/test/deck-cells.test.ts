import { describe, expect, test } from 'vitest';
import { grid, LAYERS, near, pointsAfter } from './decks.ts';
import { cellsOf, cross, fieldOf, minus, pointsOf, runDeck, sum, surveyOf } from './meshes.ts';

describe('cells', () => {
  test.each([
    ['rzbrick/xyz/3,4,2/0,0,0/2,3,1/1,1,1', { elements: 6, volume: 6 }],
    ['rzbrick/xyz/3,4,2/2,0,0/0,3,1/1,1,1; hextotet/5', { elements: 30, volume: 6 }],
    [`${grid(3)}; rzbrick/xyz/3,3,3/1/connect; hextotet/24/t/3dmesh`, { elements: 192, volume: 1 }],
    ['rzbrick/rtz/3,5,2/0,0,0/2,360,1/1,1,1; filter/1,0,0; hextotet', { nodes: 18, volume: 8 }],
    [`${grid(3)}; search; settets/2/0,0,0/1,1,.5`, { region2Volume: 0.5 }],
    [`${grid(3)}; search; settets/2/0,0,0/1,1,.5; rmmat/2`, { nodes: 18, volume: 0.5 }],
    [
      'rzbrick/xyz/2,2,2/0,0,0/1,1,1/1,1,1; cmo/copy/b; trans/1,0,0/0,0,0/1,0,0; addmesh/glue/c/b/3dmesh',
      { nodes: 12, volume: 2 },
    ],
  ])('come of %s', async (line, expected) => {
    const { metrics, warnings } = await runDeck(line);
    expect([Object.keys(expected).map((name) => metrics[name]), warnings]).toEqual([
      near(Object.values(expected)),
      [],
    ]);
  });

  const FIELD = [
    'rzbrick/xyz/2,2,2/0,0,0/1,1,1/1,1,1',
    'hextotet',
    'cmo/addatt//f',
    'copypts///1,1/1,0,0/f/zic',
  ];

  test.each([
    ['maxsize///edge/1,0,0/1.5', 9, 12],
    ['maxsize///tet/1,0,0/.1', 14, 24],
    ['maxsize///face/1,0,0/.6', 14, 30],
    ['maxsize///tetedge/1,0,0/0', 27, 48],
    ['constant/f/linear/edge/1,0,0/.3', 17, undefined],
    ['delta/f/linear/faceedge/1,4,1/0', 8, 6],
    ['aspect///edge/1,0,0/2', 9, 12],
  ])('are refined by %s, conformingly', async (rest, nodes, elements) => {
    const { metrics, mesh } = await runDeck(FIELD, `refine/${rest}`);
    expect(metrics).toMatchObject({ nodes, ...(elements && { elements }) });
    expect(surveyOf(mesh)).toMatchObject({
      volume: expect.closeTo(1, 12),
      area: expect.closeTo(6, 12),
      clashes: 0,
    });
    expect(fieldOf(mesh, 'f')).toEqual(near(pointsOf(mesh).map(([, , z]) => z)));
  });

  test('give new nodes a geometric mean under log', async () => {
    const { mesh } = await runDeck(
      FIELD,
      'field/scale/multiply/99/1,0,0/f',
      'doping/constant/f/add/1,0,0/1',
      'refine/maxsize/f/log/edge/1,0,0/1.5',
    );
    expect(fieldOf(mesh, 'f')[8]).toBeCloseTo(10, 12);
  });
});

describe('extraction', () => {
  const normalsOf = (mesh) => {
    const points = pointsOf(mesh);
    return cellsOf(mesh, 'triangle', 3).map(([a, b, c]) =>
      cross(minus(points[b], points[a]), minus(points[c], points[a])),
    );
  };

  test.each([
    ['plane/threepts/0,0,.3/1,0,.3/0,1,.3', 1, [0, 0, 1]],
    ['plane/ptnorm/0,0,.5/0,0,-2', 1, [0, 0, -1]],
    ['plane/abcd/1,0,0,1', 1, [1, 0, 0]],
    ['plane/axes/1.5,1.5,1.5', Math.sqrt(27) / 4, [0.75, 0.75, 0.75]],
    ['isosurf/yic/.4', 1, [0, 1, 0]],
    ['intrface/-all-', 1, [0, 0, -1]],
    ['intrface/mattop', 4, [0, 0, 0]],
    ['intrfac2/matbot/1', 1, [0, 0, 1]],
  ])('of %s has its area, and faces the right way', async (rest, area, facing) => {
    const { metrics, mesh } = await runDeck(LAYERS, `extract/${rest}/1,0,0/cut/3dmesh`);
    expect([
      metrics.area,
      [0, 1, 2].map((axis) => sum(normalsOf(mesh).map((normal) => normal[axis] / 2))),
    ]).toEqual(near([area, facing]));
    expect(new Set(pointsOf(mesh).map(String)).size).toBe(metrics.nodes);
  });

  test('is limited to a set of points, and two surfaces cross in a line', async () => {
    const cuts = [
      'pset/half/geom/xyz/1,0,0/0,0,0/.5,1,1',
      'extract/isosurf/zic/.7/pset,get,half/a',
      'extract/plane/abcd/1,1,0,1/1,0,0/b/3dmesh',
    ];
    expect((await runDeck(LAYERS, cuts, 'cmo/select/a')).metrics.area).toBeCloseTo(0.5, 12);
    expect((await runDeck(LAYERS, cuts, 'intersect/c/a/b')).metrics.length).toBeCloseTo(
      Math.SQRT1_2,
      9,
    );
  });
});

describe('fields', () => {
  test('take the published Gaussian', async () => {
    const points = ['.3,.08,0', '.3,.305,0', '.825,.08,0'].map(
      (at) => `rz/xyz/1,1,1/${at}/${at}/1,1,1`,
    );
    const { mesh } = await runDeck(
      'cmo/addatt/-cmo-/ric/VDOUBLE/scalar/nnodes/asinh/permanent/gx/0.',
      points,
      'doping/gaussian/ric/add/1,0,0/xyz/0.0,0.08,0.0/0.6,0.08,0.0/0.5/5.0e+18/0.225/',
    );
    expect(fieldOf(mesh, 'ric').map((value) => value / 1e18)).toEqual(
      near([5, 1.839397, 0.6766764], 6),
    );
  });

  test.each([
    ['', 'with no cells'],
    ['rzbrick/xyz/3,3,3/1/connect', 'on hexahedra'],
  ])('are carried from a source%s %s', async (cells) => {
    const target = ['cmo/create/fine', 'cmo/addatt//g', grid(4)];
    const { mesh, warnings } = await runDeck(
      'cmo/create/coarse',
      grid(3),
      cells,
      target,
      'doping/table/g/set/1,0,0/coarse/xic/linear/xyz/zxy',
    );
    expect([fieldOf(mesh, 'g'), warnings]).toEqual([near(pointsOf(mesh).map(([, y]) => y)), []]);
  });

  test('are carried from a plane, with a warning for points beyond it', async () => {
    const { mesh, warnings } = await runDeck(
      'cmo/create/flat; rzbrick/xyz/2,2,1/0,0,0/1,1,0/1,1,1',
      'cmo/create/b; cmo/addatt//g',
      'rz/xyz/1,1,3/0,7,.25/0,7,1.25/1,1,1',
      'doping/table/g/set/1,0,0/flat/xic/linear/zx/xy',
    );
    expect([fieldOf(mesh, 'g'), warnings]).toEqual([
      near([0.25, 0.75, 1]),
      [expect.stringContaining('1 point outside')],
    ]);
  });

  test('are composed and normalised', async () => {
    const { mesh } = await runDeck(
      'rz/xyz/3,1,1/1,0,0/3,0,0/1,1,1',
      'cmo/addatt//f',
      'copypts///1,1/1,0,0/f/xic',
      'field/compose/log/1,0,0/f',
      'field/scale/normalize/4.0/1,0,0/f',
    );
    expect(fieldOf(mesh, 'f')).toEqual(near([0, (4 * Math.log(2)) / Math.log(3), 4]));
  });

  test('keep their integral when averaged over Voronoi volumes', async () => {
    const spike = [grid(3), 'search', 'cmo/addatt//f', 'zq/f/14,14,1/8'];
    const { mesh } = await runDeck(spike, 'field/volavg/voronoi/2/1,0,0/f');
    const volumes = pointsOf(mesh).map((point) =>
      point.reduce((volume, value) => volume * (value === 0.5 ? 0.5 : 0.25), 1),
    );
    expect([
      sum(fieldOf(mesh, 'f').map((value, node) => value * volumes[node])),
      fieldOf(mesh, 'f')[13] < 5,
    ]).toEqual([expect.closeTo(1, 12), true]);
    expect(
      fieldOf((await runDeck(spike, 'field/volavg/median/1/1,0,0/f')).mesh, 'f')[13],
    ).toBeCloseTo((8 * 25) / 48, 12);
  });

  test.each([
    ['', 0.5],
    ['.75', 0.725],
    ['1', 0.8],
  ])('smoothing with control "%s" moves a node to %d', async (control, x) => {
    const points = await pointsAfter(
      'rzbrick/xyz/3,3,1/0,0,0/1,1,0/1,1,1',
      'hextotet',
      'zq/xic/5,5,1/.8',
      `smooth/esug/1,0,0/${control}`,
    );
    expect([points[4], points[1]]).toEqual(
      near([
        [x, 0.5, 0],
        [0.5, 0, 0],
      ]),
    );
  });

  test('draw the nodes of a plane mesh to where they are steep', async () => {
    const step = [
      'rzbrick/xyz/9,9,1/0,0,0/1,1,0/1,1,1; hextotet; cmo/addatt//f',
      'pset/right/geom/xyz/1,0,0/.6,0,0/1,1,0; zq/f/pset,get,right/1',
    ];
    const points = await pointsAfter(
      step,
      'cmo/copy/ref; cmo/select/3dmesh',
      'smooth/mega/1,0,0/ref/f',
    );
    expect(points[41][0] - points[40][0]).toBeLessThan(0.1);
  });
});
