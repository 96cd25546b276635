import { describe, expect, test } from 'vitest';
import { failure, observedOrder, readText } from '../../../test/support/index.ts';
import {
  bytesOf,
  cellsOf,
  cross,
  cubes,
  deepestInSphere,
  fieldOf,
  meshIn,
  minus,
  pointsOf,
  run,
  runDeck,
  sum,
  surveyOf,
} from './meshes.ts';

const { PI, abs, hypot } = Math;
const near = (values, digits = 10) =>
  values.map((value) =>
    Array.isArray(value) ? near(value, digits) : expect.closeTo(value, digits),
  );
const CUBE = 'surface/cube/reflect/box/0.,0.,0./1.,1.,1./';
const grid = (n, from = 0, to = 1) =>
  `rz/xyz/${n},${n},${n}/${from},${from},${from}/${to},${to},${to}/1,1,1`;
const CONNECT = ['filter/1,0,0', 'setpts', 'search', 'settets'];
const inclusion = (shape) => [
  CUBE,
  `surface/s/intrface/${shape}`,
  'mregion/in/le cube and lt s',
  'mregion/out/le cube and gt s',
];
const pointsAfter = async (...lines) => pointsOf((await runDeck(...lines)).mesh);

const LAYERS = [
  'cmo/create/3dmesh/tet/',
  CUBE,
  'surface/cutplane/intrface/plane/0.,0.,.5/1.,0.,.5/1.,1.,.5/',
  'region/top/ le cube and gt cutplane /',
  'region/bottom/ le cube and le cutplane /',
  'mregion/mattop/ le cube and gt cutplane /',
  'mregion/matbot/ le cube and lt cutplane /',
  'rz/xyz/5,5,1/0.,0.,1.1/1.,1.,1.1/1,1,0/',
  'pset/rayend/seq/1,0,0/',
  'regnpts/top/3/pset,get,rayend/xyz/0.,0.,-.1/0.,1.,-.1/1.,1.,-.1/0,0/',
  'regnpts/bottom/4/pset,get,rayend/xyz/0.,0.,-.1/0.,1.,-.1/1.,1.,-.1/1,.6/',
  'filter/1,0,0/',
  'zq/itp/pset,get,rayend/dud/',
  'setpts',
  'search',
  'settets',
];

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
    expect([parents.length, writes.slice(1, 6)]).toEqual([
      25,
      ['.fehmn', '.stor', '_material.zone', '_interface.zone', '_outside.zone'].map(
        (end) => `cube${end}`,
      ),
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
  ])('the volume of %s, to second order', async (shape, volume) => {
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

describe('points', () => {
  test('of rz have the published counts', async () => {
    const block = await pointsAfter('rz/xyz/5,3,10/0.,2.,0./5.,6.,2./1,1,1/');
    expect([block.length, block[1], block.at(-1)]).toEqual([150, [1.25, 2, 0], [5, 6, 2]]);
    const rings = 'rz/rtz/4,6,11/0.,0.,0./3.,360.,10./1,0,1/';
    const all = await pointsAfter(rings);
    expect([all.length, all[1], (await pointsAfter(rings, 'filter/1,0,0')).length]).toEqual([
      264,
      near([Math.sqrt(0.75), 0.5, 0]),
      209,
    ]);
  });

  test.each([
    [
      'rz/xyz/4,1,1/0,0,0/7,0,0/1,1,1/1,0,0/2,0,0',
      [
        [0, 0, 0],
        [1, 0, 0],
        [3, 0, 0],
        [7, 0, 0],
      ],
    ],
    [
      'rz/rtp/1,2,1/2,0,90/2,90,90/1,1,1',
      [
        [0, 0, 2],
        [0, 2, 0],
      ],
    ],
    [
      'coordsys/define/1,1,1/1,2,1/2,1,1; coordsys/save; coordsys/normal; coordsys/restore; rz/xyz/1,1,1/1,2,3/1,2,3/1,1,1',
      [[4, 2, 3]],
    ],
  ])('follow %s', async (line, points) => {
    expect(await pointsAfter(line)).toEqual(near(points));
  });

  test.each([
    [
      'trans/1,0,0/0.,0.,0./2.0,2.0,0./',
      [
        [3, 2, 0],
        [4, 2, 0],
      ],
    ],
    [
      'scale/2,2,1/relative/rtz/3,1,1/1,0,0',
      [
        [1, 0, 0],
        [4, 0, 0],
      ],
    ],
    [
      'scale/1,0,0/absolute/rtz/1,90,2',
      [
        [0, 2, 2],
        [0, 3, 2],
      ],
    ],
    [
      'rotateln/1,1,1/copy/0,0,0/0,0,1/90/0,1,0',
      [
        [1, 0, 0],
        [2, 0, 0],
        [1, 2, 0],
      ],
    ],
    [
      'rotatept/1,0,0/nocopy/0,0,0/90/0',
      [
        [0, 0, -1],
        [0, 0, -2],
      ],
    ],
    [
      'copypts/2,2,1; trans/0,0,0/0,0,0/0,0,1; rmpoint/1,1,1; rmpoint/remove; trans/1,1,1/0,0,0/1,0,0',
      [
        [3, 0, 0],
        [2, 0, 1],
      ],
    ],
    [
      'cmo/copy/b; copypts/b/3dmesh/1,1/1,0,0/yic/xic; copypts/b/3dmesh/0,0/2,2,1',
      [
        [1, 1, 0],
        [2, 2, 0],
        [2, 0, 0],
      ],
    ],
  ])('are moved by %s', async (line, points) => {
    expect(await pointsAfter('rz/xyz/2,1,1/1,0,0/2,0,0/1,1,1', line)).toEqual(near(points));
  });

  test.each([
    ['rm/xyz/1,0,0/0,0,0/1,1,1/0,0,0', 117],
    ['rm/rtz/1,0,0/0,0,-9/1,360,9/0,0,0', 100],
    ['rm/rtz/1,0,0/.5,-45,-9/9,45,9', 85],
    ['rmsphere/1/1.5/0,0,0', 107],
    ['rmsurf/cube/eq', 117],
    ['rmsurf/cube/lt', 125],
    ['region/r/gt cube; rmregion/r', 8],
    ['mregion/a/le cube; mregion/b/gt cube; setpts; rmmat/b', 8],
    [
      'pset/a/seq/1,10,1; pset/b/geom/xyz/1,0,0/-2,-2,-2/-2,2,2; pset/c/not/a/b; rmpoint/pset,get,c',
      117,
    ],
    [
      'pset/a/seq/1,0,2; pset/b/zq/zic/1,0,0/2; pset/c/inter/a/b; pset/d/union/c; pset/e/not/d; rmpoint/pset,get,e',
      13,
    ],
  ])('are removed by %s', async (line, count) => {
    expect(await pointsAfter(CUBE, grid(5, -2, 2), line)).toHaveLength(count);
  });

  test.each([
    ['regnpts/shell/1/1,1,1/rtp/0,0,0', [1.5, 2]],
    ['regnpts/shell/.3/1,1,1/rtp/0,0,0', [1.3, 1.6, 1.9, 2]],
    ['regnpts/shell/1/1,1,1/rtp/0,0,0/2,0', [Math.cbrt(4.5), 2]],
    ['surfpts/region/shell/inside/1,1,1/rtp/0,0,0', [1]],
    ['surfpts/surface/big//1,1,1/points/2,2,1', [-2, 2]],
  ])('lie along a ray with %s', async (line, xs) => {
    const shell = [
      'surface/big/reflect/sphere/0,0,0/2',
      'surface/small/intrface/sphere/0,0,0/1',
      'region/shell/le big and gt small',
    ];
    expect(
      (await pointsAfter(shell, 'rz/xyz/2,1,1/5,0,0/-5,0,0/1,1,1', line)).slice(2).map(([x]) => x),
    ).toEqual(near(xs));
  });

  test.each([
    [1, 98],
    [2, 92],
  ])('of rzs, type %i, lie on spheres', async (type, count) => {
    const radii = (await pointsAfter(`rzs/${type}/2,200,1,3/0,0,1/1`)).map(([x, y, z]) =>
      hypot(x, y, z - 1),
    );
    expect(radii).toEqual(near([...Array(count).fill(1), ...Array(count).fill(3)]));
  });
});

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
  [`${grid(2)}\ndump/gmv/a`, /"gmv" is not supported[^]*avs or vtu/],
  ['rz/xyz/3,3,1/0,0,0/1,1,0/1,1,1\nsearch', /one plane/],
  ['infile/deck.x3d', /includes itself/],
  ['setpts', /makes no points/],
])('%j is refused', async (text, cause) => {
  expect(await failure(() => runDeck(text))).toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(cause),
  });
});
