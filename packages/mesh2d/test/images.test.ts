import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { failure } from '../../../test/support/index.ts';
import { fill, meshOf, nodesOf, planeScript, section } from './meshing.ts';

function picture(width, height, colourAt) {
  const pixels = Array.from({ length: width * height }, (_, n) => [
    ...colourAt(n % width, Math.floor(n / width)),
    255,
  ]);
  return PNG.sync.write({ width, height, data: Buffer.from(pixels.flat()) });
}

const grey = (level) => [level, level, level];
const counted = (metrics, regions) =>
  regions.map((region) => metrics[`region${region}Elements`] ?? 0);

test('a scan takes only the elements under it, and later regions follow its own', async () => {
  const script = planeScript(
    ['0 25 0.1', '10 26 0.1'],
    [
      fill('Area', 'Rectangle 0 10 25 26'),
      section(
        'Image',
        'ImageFile scan.png (0, 10, 24.5, 25)',
        'IntervalType Lightness',
        'IntervalFile bounds.dat',
        'ImageSmooth 3',
      ),
      fill('First', 'Rectangle 24 13 24.2 15'),
      fill('Second', 'Rectangle 13 24.8 15 25'),
    ],
  );
  const files = {
    'scan.png': picture(256, 2, (column) => grey(column)),
    'bounds.dat': '0\n20\n30\n40\n50 60 70 80 90 100\n',
  };
  const { metrics, listing } = await meshOf(script, files);
  expect(metrics).toMatchObject({
    nodesX: 251,
    nodesY: 161,
    region11Area: expect.closeTo(0.4, 9),
    region12Area: expect.closeTo(0.4, 9),
  });
  const rows = [
    ...listing.matchAll(/^ +(\d) +(\d+) +(\d+) +(\S+) +(\d+) +(\d+) +ImageInt00\1$/gm),
  ].map((row) => row.slice(1).map(Number));
  expect(rows.map((row) => row[5])).toEqual([2, 3, 4, 5, 6, 7, 8, 9, 10]);
  expect(Math.abs(rows.reduce((sum, row) => sum + row[4], 0) / 73_500 - 1)).toBeLessThan(0.005);
  for (const [, low, high, average] of rows)
    expect(Math.abs(average - (low + high) / 2)).toBeLessThan(0.3);
});

test('hues are 0 for red, 120 for green, 180 for cyan and 240 for blue, with the top row at the top', async () => {
  const colours = [[255, 0, 0], [0, 255, 0], [0, 255, 255], [0, 0, 255], grey(99)];
  const script = planeScript(
    ['0 1 0.5', '0 5 0.5'],
    [
      fill('', 'Rectangle 0 0 1 5'),
      section('Image', 'ImageFile c.png', 'IntervalType Hue', 'IntervalFile b'),
    ],
  );
  const { mesh, metrics } = await meshOf(script, {
    'c.png': picture(1, 5, (_, row) => colours[row]),
    b: '0 120 180 240 240.5',
  });
  expect([
    counted(metrics, [1, 2, 3, 4, 5]),
    Math.min(...nodesOf(mesh, 2).map(([, y]) => y)) > 4,
  ]).toEqual([[8, 8, 8, 8, 8], true]);
});

test('data on a flaring mesh are interpolated, and an empty interval gets no region', async () => {
  const rows = Array.from({ length: 11 * 5 }, (_, n) => {
    const [x, y] = [0.05 * Math.floor(n / 5), 0.005 * (n % 5) * (1 + Math.floor(n / 5) / 4)];
    return `${x}, ${y}, ${110 - 930 * x}`;
  });
  const script = planeScript(
    ['0 0.1 0.001', '0 0.02 0.001'],
    [
      fill('', 'Rectangle 0 0 0.1 0.02'),
      section('Image', 'DataFile gas.dat', 'IntervalFile steps.dat'),
    ],
  );
  const bounds = [8, 10.4, 13.52, 17.57, 22.83, 29.67, 38.56, 50.12, 65.14, 84.66, 110];
  const files = {
    'gas.dat': `Density of a jet\n11 5\n${rows.join('\n')}\n`,
    'steps.dat': bounds.join(' '),
  };
  const { metrics, listing, warnings } = await meshOf(script, files);
  expect([listing.match(/(?<=\* +\d+ +)ImageInt\d+/g).join(), warnings]).toEqual([
    [3, 4, 5, 6, 7, 8, 9, 10].map((n) => `ImageInt${String(n).padStart(3, '0')}`).join(),
    [],
  ]);
  expect(Math.abs(metrics.region9Area / ((0.02 * (110 - 84.66)) / 930) - 1)).toBeLessThan(0.02);
});

test('ImageSmooth shortens a jagged border, keeps its area, and leaves clamped nodes alone', async () => {
  const spot = picture(200, 200, (column, row) =>
    grey(Math.hypot(column - 99.5, row - 99.5) < 60 ? 200 : 2),
  );
  const borderOf = async (cycles) => {
    const sections = [
      fill('', 'Circle 0 0 0.9'),
      section('Image', 'ImageFile s.png', 'Intervals 2 Log', `ImageSmooth ${cycles}`),
    ];
    const { mesh, metrics } = await meshOf(planeScript(['-1 1 0.05'], sections), { 's.png': spot });
    const radii = nodesOf(mesh, 3)
      .map((point) => Math.hypot(...point))
      .filter((radius) => radius > 0.575);
    return {
      scatter: Math.max(...radii) - 0.6,
      area: metrics.region3Area,
      whole: metrics.region2Area + metrics.region3Area,
    };
  };
  const [rough, smooth] = await Promise.all([0, 8].map(borderOf));
  expect(smooth.scatter).toBeLessThan(0.6 * rough.scatter);
  expect([smooth.area, smooth.whole]).toEqual([
    expect.closeTo(rough.area, 2),
    expect.closeTo(rough.whole, 10),
  ]);
});

test.each([
  [['ImageFile p.png', 'Intervals 3 LOG'], /Log intervals need values above 0/],
  [['ImageFile p.png 7 7 8 8'], /gives no element a region/],
  [['ImageFile p.png', 'IntervalFile falling'], /falling: the bounds must rise, but 2 follows 5/],
  [['DataFile falling', 'IntervalType Hue'], /IntervalType does not go with DataFile/],
  [['Intervals 3'], /has no ImageFile or DataFile/],
])('an Image of %j is bad input', async (lines, message) => {
  const script = planeScript(['0 1 0.5'], [fill('', 'Rectangle 0 0 1 1'), section('Image', lines)]);
  expect(
    (
      await failure(() =>
        meshOf(script, { 'p.png': picture(2, 1, (column) => grey(column)), falling: '1 5 2' }),
      )
    ).message,
  ).toMatch(message);
});
