import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  describeWith,
  failure,
  fieldline,
  HAS_SHARED,
  project,
  readText,
  SHARED,
} from '../../../test/support/index.ts';
import { dxfCircle, dxfLine, dxfPolygon, dxfText } from '../../formats/test/drawings.ts';
import { mesh2d } from '../src/index.ts';
import { fill, meshOf, open, planeScript } from './meshing.ts';

const { PI } = Math;
const metricsOf = async (folder, ...args) =>
  (await fieldline(folder, [...args, '--json'])).json.metrics;
const areasOf = (metrics, count) =>
  Array.from({ length: count }, (_, at) => metrics[`region${at + 1}ModelArea`]);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

test('a diode goes from a script to a drawing and back, with its fills, titles, fillets and areas', async () => {
  const script = (conductor = [], chamber = []) =>
    planeScript(
      ['-1 10 0.1', '0 10 0.1'],
      [
        fill('Vacuum', 'Rectangle -1 0 10 10'),
        fill('Water', 'Rectangle -1 6 1 10'),
        fill('Insulator', 'Polyline 1 6 4.5 6 2 10 1 10 1 6'),
        fill(
          'Conductor',
          'Polyline -1 0 9.5 0 9.5 1.5 8.5 1.5 6 6.5 4.5 6.5 4.5 6 -1 6 -1 0',
          conductor,
        ),
        fill(
          'Chamber',
          'Polyline 2.5 10 10 10 10 2.5 9 2.5 7 9.5 3 9.5',
          'A 3 9.5 2.5 10 3 10',
          chamber,
        ),
        open('Wall', 'L -1 10 2.5 10'),
      ],
    );
  const rounded = script(
    ['Fillet 9.5 1.5 0.5', 'Fillet 8.5 1.5 0.5', 'Fillet 6 6.5 0.5'],
    ['Fillet 9 2.5 0.5', 'Chamfer 7 9.5 0.5'],
  );
  const folder = project({ 'rough.min': script(), 'diode.min': rounded });
  const vectors = async (name) =>
    Object.values(await metricsOf(folder, 'dxf', name, '--out-dir', 'cad')).slice(1);
  expect([await vectors('rough.min'), await vectors('diode.min')]).toEqual([
    [4, 4, 4, 8, 6, 1],
    [4, 4, 4, 11, 8, 1],
  ]);
  expect(areasOf(await metricsOf(folder, 'mesh2d', 'cad/rough.dxf'), 5)).toEqual(
    near([21.05365, 8, 9, 54.25, 17.69635], 4),
  );
  await fieldline(folder, ['dxf', 'cad/diode.dxf']);
  expect(
    readText(folder, 'cad/diode.min')
      .match(/^Region.*/gm)
      .slice(4),
  ).toEqual(['Region Fill 5 Chamber', 'Region 6 Wall']);
  const [before, after] = [
    await metricsOf(folder, 'mesh2d', 'diode'),
    await metricsOf(folder, 'mesh2d', 'cad/diode.min'),
  ];
  expect(areasOf(after, 5)).toEqual(near(areasOf(before, 5), 6));
  expect(await fieldline(folder, ['dxf', 'cad/diode.dxf'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--overwrite'),
  });
});

describe('a drawing with named layers', () => {
  const half = Math.SQRT1_2;
  const drawing = dxfText(
    [
      [
        'INSERT',
        8,
        'Bolts',
        2,
        'bolt',
        10,
        2,
        20,
        2,
        41,
        0.5,
        42,
        0.25,
        50,
        90,
        70,
        1,
        71,
        3,
        45,
        -2,
      ],
      dxfLine('Probe line', 1, 9, 9, 9),
      dxfPolygon('Slot', [2, 5], [6, 5, 1], [6, 7], [2, 7, -1]),
      // A whole circle, as a rational spline.
      [
        'SPLINE',
        8,
        'Boss',
        71,
        2,
        ...[0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4].flatMap((knot) => [40, knot]),
        ...[
          [1, 0],
          [1, 1],
          [0, 1],
          [-1, 1],
          [-1, 0],
          [-1, -1],
          [0, -1],
          [1, -1],
          [1, 0],
        ].flatMap(([x, y], at) => [10, 8.5 + x, 20, 4 + y, 41, at % 2 ? half : 1]),
      ],
      dxfLine('Plate', 10, 10, 10.0004, 0),
      dxfLine('Plate', 0, 0, 10, 0),
      dxfLine('Plate', 0, 10, 0, 0.0003),
      dxfLine('plate', 0, 10, 10, 10),
      dxfLine('Plate', 10, 0, 0, 0),
      ['TEXT', 8, 'Notes', 1, 'Not to scale'],
    ],
    { BOLT: [[5, 5], dxfCircle('0', 5, 5, 1)] },
  );
  const areas = [100 - 8 - PI - (3 * PI) / 8, 8, (3 * PI) / 8, PI];
  const byName = ({ listing, metrics }) =>
    ['Plate', 'Slot', 'Bolts', 'Boss'].map(
      (name) => metrics[`region${new RegExp(`\\* +(\\d+) +${name}`).exec(listing)[1]}ModelArea`],
    );

  test.each(['Structured', 'Triangles'])(
    'meshes with %s: gaps closed, repeats dropped, small layers on top',
    async (engine) => {
      const result = await meshOf(
        planeScript(['0 10 0.1'], ['Drawing parts\n'], `Engine ${engine}`),
        { 'PARTS.DXF': drawing },
      );
      expect([byName(result), result.warnings, result.metrics.region5Nodes > 70]).toEqual([
        near(areas, 2),
        [],
        true,
      ]);
      expect(result.listing).toContain('5     Probe_line');
    },
  );

  test('gives a script with the same areas', async () => {
    const folder = project({ 'parts.dxf': drawing });
    await fieldline(folder, ['dxf', 'parts.dxf', '--set', 'engine=quads', '--set', 'cell=0.25']);
    expect(byName(await meshOf(readText(folder, 'parts.min')))).toEqual(near(areas, 2));
  });

  test('gives only the layers named, in that order', async () => {
    const script = (layers) => planeScript(['0 10 0.2'], [`Drawing parts.dxf ${layers}\n`]);
    expect((await meshOf(script('boss SLOT'), { 'parts.dxf': drawing })).metrics).toMatchObject({
      region1ModelArea: expect.closeTo(PI, 4),
    });
    expect((await failure(() => meshOf(script('Slit'), { 'parts.dxf': drawing }))).message).toMatch(
      /no curves on a layer "Slit". Did you mean "Slot"/,
    );
  });
});

test('numbered layers are the regions of those numbers, and others are left out with a warning', async () => {
  const folder = project({
    'd.dxf': dxfText([
      dxfCircle('7', 0, 0, 1),
      dxfCircle('2', 0, 0, 3),
      dxfCircle('Frame', 0, 0, 9),
    ]),
  });
  const { metrics, warnings } = await mesh2d(join(folder, 'd.dxf'));
  expect([metrics.region2ModelArea, metrics.region7ModelArea, warnings]).toEqual([
    ...near([8 * PI, PI], 4),
    [expect.stringContaining('leaves out "Frame"')],
  ]);
});

test('a gap over the tolerance is located in the drawing, and closes under a larger one', async () => {
  const folder = project({
    'd.dxf': dxfText([
      dxfLine('A', 0, 0, 4, 0),
      dxfLine('A', 4, 0, 4, 3),
      dxfLine('A', 4, 3, 0, 0.01),
    ]),
  });
  expect((await failure(() => mesh2d(join(folder, 'd.dxf')))).message).toMatch(
    /d.dxf:12:1: the outline on layer "A" is open: it has a gap of 0.01 at \(0, 0\)/,
  );
  expect(
    (await mesh2d(join(folder, 'd.dxf'), { set: { tolerance: 0.012, engine: 'Triangles' } }))
      .metrics.region1Area,
  ).toBeCloseTo(6, 1);
});

describeWith('the public files', HAS_SHARED, 'drawings from other programs', () => {
  test.each(['arc1', 'ellipse', 'polylines', 'splines'])(
    '%s.dxf becomes a script that draws the same curves',
    async (name) => {
      const folder = project();
      const { code, json } = await fieldline(folder, [
        'dxf',
        join(SHARED, 'corpus/dxf', `${name}.dxf`),
        '--out-dir',
        '.',
        '--json',
      ]);
      expect([code, json.metrics.regions > 0]).toEqual([0, true]);
      expect((await fieldline(folder, ['dxf', `${name}.min`])).code).toBe(0);
    },
  );
});
