import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { circularArc, curveAt, gap2, gapToSegment, mapCurve, splineThrough } from '@fieldline/mesh';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeWith, HAS_SHARED, project, SHARED, works } from '../../../test/support/index.ts';
import { readDxf, writeDxf } from '../src/dxf.ts';
import { dxfCircle, dxfLine, dxfPolygon, dxfText } from './drawings.ts';
import { fileOf } from './files.ts';

const read = (text, warn = () => {}) => readDxf(fileOf([text]), warn);
const curvesOf = (text) =>
  read(text).layers.flatMap(({ strokes }) => strokes.map(({ curve }) => curve));
const near = (point, digits = 9) => point.map((value) => expect.closeTo(value, digits));

/** How far the furthest of some points is from the nearest of some curves. */
function furthestOff(points, curves, steps = 1000) {
  const chains = curves.map((curve) =>
    Array.from({ length: curve.kind === 'line' ? 2 : steps + 1 }, (_, n) =>
      curveAt(curve, curve.kind === 'line' ? n : n / steps),
    ),
  );
  return Math.max(
    ...points.map((point) =>
      Math.min(
        ...chains.map((chain) =>
          Math.min(...chain.slice(1).map((end, at) => gapToSegment(chain[at], end, point))),
        ),
      ),
    ),
  );
}

test('a positive bulge turns anticlockwise, and the other way when seen from below', () => {
  const bulged = dxfPolygon('0', [0, 0, 1], [2, 0]);
  expect(curveAt(curvesOf(dxfText([bulged]))[0], 0.5)).toEqual(near([1, -1]));
  expect(curveAt(curvesOf(dxfText([[...bulged, 210, 0, 220, 0, 230, -1]]))[0], 0.5)).toEqual(
    near([-1, -1]),
  );
});

test('every curve survives a round trip, under any affine map', () => {
  const entry = fc.integer({ min: -3, max: 3 });
  const shapes = [
    circularArc([1, 2], 3, 0.5, 4),
    circularArc([0, 0], 1, 2, 1),
    splineThrough([
      [0, 0],
      [1, 2],
      [3, 1],
    ]),
    { kind: 'line', start: [0, 1], end: [2, 3] },
  ];
  fc.assert(
    fc.property(entry, entry, entry, entry, fc.constantFrom(...shapes), (a, b, c, d, shape) => {
      fc.pre(a * d !== b * c);
      const curve = mapCurve(shape, ([x, y]) => [a * x + b * y + 1, c * x + d * y]);
      const [back] = curvesOf(writeDxf([{ name: '1', strokes: [{ curve }] }]));
      const gapAt = (turn) =>
        Math.max(
          ...[0, 0.3, 1].map((t) => gap2(curveAt(curve, t), curveAt(back, turn ? 1 - t : t))),
        );
      expect(Math.min(gapAt(false), gapAt(true))).toBeLessThan(1e-9);
    }),
  );
});

test('what cannot be read is named, and paper space and text are passed over', () => {
  const warnings = [];
  const { layers } = read(
    dxfText([
      dxfLine('A', 0, 0, 1, 1),
      [...dxfLine('B', 0, 0, 1, 1), 67, 1],
      ['MTEXT', 1, 'x'],
      ['REGION', 8, 'A'],
    ]),
    (text) => warnings.push(text),
  );
  expect([layers.map(({ name }) => name), warnings]).toEqual([
    ['A'],
    ['REGION cannot be read as a curve; the drawing has 1'],
  ]);
});

test.each([
  [dxfText([dxfLine('A', 0, '1,5', 1, 1)]), /file:18:1: "1,5" is not a number/],
  [dxfText([dxfCircle('A', 0, 0, 1)]).slice(0, -20), /cut short/],
  [dxfText([['CIRCLE', 10, 0, 20, 0]]), /file:12:1: this CIRCLE has no group 40/],
  [dxfText([[...dxfCircle('A', 0, 0, 1), 210, 1, 220, 0, 230, 1]]), /tilted out of the x-y plane/],
  [
    dxfText([['INSERT', 2, 'B', 10, 0, 20, 0]], {
      B: [
        [0, 0],
        ['INSERT', 2, 'B', 10, 0, 20, 0],
      ],
    }),
    /is inside itself/,
  ],
  [dxfText([['INSERT', 2, 'B', 10, 0, 20, 0]]), /names the block "B"/],
  [
    dxfText([['INSERT', 2, 'B', 10, 0, 20, 0, 70, 9999, 71, 9999]], { B: [[0, 0]] }),
    /too many copies/,
  ],
  [dxfText([['SPLINE', 71, 3, 10, 0, 20, 0]]), /of degree 3 has 1 control points and 0 knots/],
  ['AutoCAD Binary DXF\r\n', /Save it as ASCII DXF/],
  ['Some\nwords\n', /file:1:1: expected a DXF group code/],
])('a damaged drawing is refused: %#', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

const PYTHON = '/usr/bin/python3';
const HAS_EZDXF = works(PYTHON, '-c', 'import ezdxf');

/** Points along every curve of a drawing, as ezdxf sees it. */
function pointsByEzdxf(path) {
  const script = `
import ezdxf.recover, ezdxf.path, json, sys
def points(entities):
    for entity in entities:
        if entity.dxftype() == 'INSERT': yield from points(entity.virtual_entities())
        elif entity.dxftype() == 'SPLINE': yield from entity.construction_tool().approximate(40)
        elif entity.dxftype() in ('ARC', 'CIRCLE', 'ELLIPSE'): yield from entity.flattening(0.01)
        elif entity.dxftype() == 'LINE': yield from (entity.dxf.start, entity.dxf.end)
        elif 'POLYLINE' in entity.dxftype(): yield from points(entity.virtual_entities())
print(json.dumps([[p.x, p.y] for p in points(ezdxf.recover.readfile(sys.argv[1])[0].modelspace())]))`;
  return JSON.parse(execFileSync(PYTHON, ['-c', script, path], { encoding: 'utf8' }));
}

describeWith('python3-ezdxf', HAS_EZDXF, 'DXF and ezdxf', () => {
  test('agree on what we write', () => {
    const curves = [
      circularArc([1, 2], 3, 4, 0.5),
      splineThrough([
        [0, 0],
        [1, 2],
        [3, 1],
      ]),
      { kind: 'ellipse', centre: [1, 1], u: [1, 1], v: [2, -1], from: 1, to: 3 },
    ];
    const points = pointsByEzdxf(
      join(
        project({
          'a.dxf': writeDxf([
            {
              name: '1',
              strokes: curves.map((curve) => ({ curve })),
              region: { filled: false, name: 'x' },
            },
          ]),
        }),
        'a.dxf',
      ),
    );
    expect([points.length > 60, furthestOff(points, curves) < 1e-4]).toEqual([true, true]);
  });

  test('agree on mirrored, nested and stretched blocks that it writes', () => {
    const script = `
import ezdxf
drawing = ezdxf.new()
inner = drawing.blocks.new('inner', base_point=(1, 2))
inner.add_lwpolyline([(0, 0, 0.4), (3, 0, -0.7), (3, 2, 0)], format='xyb')
inner.add_ellipse((1, 1), (2, 1), 0.5, 0.3, 2, dxfattribs={'extrusion': (0, 0, -1)})
inner.add_rational_spline([(0, 0), (1, 3), (4, 1), (5, 5)], [1, 3, 0.5, 1])
drawing.blocks.new('outer').add_blockref('inner', (5, 1), dxfattribs={'rotation': 30, 'xscale': -1})
space = drawing.modelspace()
space.add_blockref('outer', (2, 3), dxfattribs={'rotation': 70, 'extrusion': (0, 0, -1)})
space.add_blockref('inner', (9, 9), dxfattribs={'rotation': 10, 'xscale': 2, 'yscale': 0.5})
drawing.saveas('b.dxf')`;
    const folder = project();
    execFileSync(PYTHON, ['-c', script], { cwd: folder });
    const curves = curvesOf(readFileSync(join(folder, 'b.dxf')));
    expect([
      curves.length,
      furthestOff(pointsByEzdxf(join(folder, 'b.dxf')), curves) < 1e-4,
    ]).toEqual([8, true]);
  });
});

describeWith(
  'the public files and python3-ezdxf',
  HAS_SHARED && HAS_EZDXF,
  'drawings from other programs',
  () => {
    const pathOf = (name) => join(SHARED, 'corpus/dxf', name);

    test('an arc with its extrusion downward is mirrored', () => {
      expect(curvesOf(readFileSync(pathOf('arc1.dxf')))[0].centre).toEqual(
        near([-650.054, 347.591], 3),
      );
    });

    test.each([
      ['arc1.dxf', 1e-6],
      ['polylines.dxf', 1e-3],
      ['splines.dxf', 0.01],
    ])('%s has the curves that ezdxf finds', (name, tolerance) => {
      expect(
        furthestOff(pointsByEzdxf(pathOf(name)), curvesOf(readFileSync(pathOf(name)))),
      ).toBeLessThan(tolerance);
    });

    test('ellipse.dxf has ratios over 1, which turn its axes', () => {
      const [, wide] = curvesOf(readFileSync(pathOf('ellipse.dxf')));
      expect([0, 0.25, 1].map((t) => curveAt(wide, t))).toEqual(
        [
          [0, 0],
          [-20, -5],
          [0, 0],
        ].map((point) => near(point)),
      );
    });
  },
);
