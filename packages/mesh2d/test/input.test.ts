import { describe, expect, test } from 'vitest';
import { failure, fieldline, project, snapshot, writeFiles } from '../../../test/support/index.ts';
import { ENGINES, fill, meshOf, open, planeScript, section } from './meshing.ts';

const SQUARE = fill('Air', 'Rectangle 0 0 5 5');
const inBox = (sections, settings) =>
  planeScript(['0 5 0.25'], [SQUARE, ...[sections].flat()], settings);

describe.each(ENGINES)('with %s, an outline', (engine) => {
  test.each([
    [
      'that is open',
      fill('Lid', 'L 1 1 3 1', 'L 3 1 3 3', 'L 3 3 1 1.2'),
      /:14:1: the outline of region Lid is open: nothing joins this vector at \(1, 1\)[^]*0.2 away, at \(1, 1.2\) on line 16/,
    ],
    [
      'that crosses itself',
      fill('Tie', 'L 1 1 3 3', 'L 3 3 3 1', 'L 3 1 1 3', 'L 1 3 1 1'),
      /:16:1: this vector of region Tie crosses the one on line 14 at \(2, 2\)/,
    ],
    [
      'that crosses itself at a corner',
      fill('', 'Polyline 1 2 4 2 4 3 2 2 2 1 1 1 1 2'),
      /crosses itself at \(2, 2\)/,
    ],
    [
      'whose arcs cross',
      open('', 'Circle 2 2 1', 'L 2 2 4 2.5'),
      /:15:1: .* crosses the one on line 14 at \(2.9\d*, 2.24\d*\)/,
    ],
    [
      'that leaves the box',
      fill('', 'XShift 4', 'Rectangle 0 0 2 2'),
      /:15:1: this vector reaches \(6, 0\), outside the box, \(0, 0\) to \(5, 5\)/,
    ],
    [
      'whose arc bulges out of the box',
      open('', 'A 4.8 1 4.8 4 3 2.5'),
      /:14:1: this vector reaches \(5.\d+, 2.5\)/,
    ],
    [
      'that is thinner than the tolerance',
      fill('Foil', 'Rectangle 1 1 4 1.00001'),
      /:13:1: region Foil, near \(1, 1\), encloses nothing wider[^]*needs cells of 5e-6 or less/,
    ],
  ])('%s is bad input, with its line and place', async (_, region, message) => {
    const error = await failure(() => meshOf(inBox(region, `Engine ${engine}`)));
    expect([error.name, error.message]).toEqual(['InputError', expect.stringMatching(message)]);
  });
});

test('a feature too fine for the grid says what size it needs, and that size does', async () => {
  const cog = fill('Cog', 'Polygon 2.5 2.5 0.12 40');
  const { message } = await failure(() => meshOf(inBox(cog)));
  expect(message).toMatch(/:14:1: the grid is too coarse for the boundaries near \(2.\d+, 2.\d+\)/);
  const size = /need cells of (\S+) or less, not 0.25/.exec(message)[1];
  const zones = ['0 2.3 0.05', `2.3 2.7 ${size}`, '2.7 5 0.05'];
  expect((await meshOf(planeScript([zones], [SQUARE, cog]))).metrics.maxAreaError).toBeLessThan(
    1e-9,
  );
});

test.each([
  [inBox(fill('', 'P 1 1')), /a filled region cannot have a point/],
  [inBox(open('', 'A 1 1 3 1 2 1')), /180 degrees/],
  [inBox(open('', 'A 1 1 2 3 2 1')), /starts 1 from its centre and ends 2/],
  [inBox(open('', 'L 1 1 1 1')), /ends where it starts/],
  [inBox(open('', 'Cirlce 1 1 1')), /Did you mean "Circle"/],
  [inBox(open('', 'Polyline 1 1 2 2 3')), /the line ends where y should be/],
  [inBox(open('Core Fill', 'Circle 2 2 1')), /write Fill straight after Region/],
  [inBox(['Region\nP 1 1\n', SQUARE]), /the one on line \d+ has no End/],
  [
    inBox(fill('', 'Rectangle 1 1 2 2', 'Fillet 1 1 3')),
    /does not fit: it would take 3 off lines of 1 and 1/,
  ],
  [
    inBox(fill('', 'Rectangle 1 1 2 2', 'Chamfer 1.5 1 0.1')),
    /two earlier lines must end at \(1.5, 1\), and 0 do/,
  ],
  [
    inBox([0, 1, 2, 3].map((n) => open('', 'L 1.5 2.5 3.5 2.5', `Rotate ${45 * n} 2.5 2.5`))),
    /8 boundaries meet at \(2.5, 2.5\)[^]*Engine Triangles/,
  ],
  [inBox(section('Repair', 'NodeRegion 2 7 7 8 8')), /there is no node in this box/],
  [inBox([], 'ZMesh\n0 1 1\nEnd'), /run it with fieldline metamesh/],
  [inBox([], 'Transform Cylin'), /radii above 0/],
  [planeScript(['0 5 1'], [open('', 'P 1 1')]), /no region is filled/],
  [planeScript(['0 5 1e-6'], [SQUARE]), /need about .* GB of memory/],
  [planeScript(['0 5 1e-6'], [SQUARE], 'Engine Triangles'), /need about .* GB of memory/],
  [
    planeScript(['1e6 1000001 0.02', '0 1 0.02'], [fill('', 'Rectangle 1e6 0 1000001 1')]),
    /keeps 7 digits/,
  ],
])('bad input has its line: %#', async (script, message) => {
  const error = await failure(() => meshOf(script));
  expect([error.name, error.message, error.place.line > 0]).toEqual([
    'InputError',
    expect.stringMatching(message),
    true,
  ]);
});

test('the command exits 2 on an open outline, under --check too, and leaves the earlier mesh', async () => {
  const folder = project({
    'BOX.MIN': inBox([]),
    'GO.BAT': 'START /B /WAIT C:\\TRICOMP\\MESH.EXE BOX\r\n',
  });
  expect((await fieldline(folder, ['run', 'GO.BAT'])).code).toBe(0);
  writeFiles(folder, { 'BOX.MIN': inBox(fill('', 'L 1 1 2 2')) });
  const before = snapshot(folder);
  for (const flags of [[], ['--check']])
    expect((await fieldline(folder, ['mesh2d', 'box', ...flags])).code).toBe(2);
  expect([snapshot(folder), 'BOX.MOU' in before]).toEqual([before, true]);
});
