import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import { failure, observedOrder } from '../../../test/support/index.ts';
import { BACKGROUND, meshScript, part } from '../../../test/support/scripts.ts';
import { block, expectWithin, furthest, meshOf, nodesOf, table } from './meshing.ts';

const { PI, hypot, sin, cos } = Math;
const unnumbered = (type, ...lines) => `Part\nType ${type}\n${lines.join('\n')}\nEnd\n`;
const cubeOf = (half, cells) => [0, 1, 2].map(() => [-half, half, cells]);

describe('an elevation table', () => {
  const hills = table(
    [
      [0, 4, 160],
      [0, 2, 80],
    ],
    (x, y) => 1 + 0.5 * sin((PI * x) / 4) * sin((PI * y) / 2),
  );
  const meshHills = (cell, ...lines) =>
    meshOf(
      meshScript(
        [`0 4 ${cell}`, `0 2 ${cell}`, `-2 2 ${cell}`],
        [BACKGROUND, part('Surf3D hills.dat', 2, 'Surface Region 1 1', ...lines)],
      ),
      {
        'hills.dat': `${hills}Any notes may follow.`,
      },
    );

  test('has its top fitted, to second order', async () => {
    const sizes = [0.5, 0.25, 0.125];
    const results = await Promise.all(sizes.map((cell) => meshHills(cell, 'Fab 0')));
    expectWithin(results[0].metrics.region2ModelVolume, 8 + 16 / PI ** 2, 5e-5);
    expect(
      observedOrder(
        sizes,
        results.map(({ metrics }) => metrics.region2VolumeError),
      ),
    ).toBeGreaterThan(1.8);
  });

  test('keeps a staircase for its base, and may be turned over', async () => {
    const { grid } = await meshHills(0.25, 'Fab 0.1', 'Rotate 180 0 0', 'Shift 0 2 0');
    expect(furthest(grid, 2, [0, 0, 1])[2]).toBe(0);
    expect(furthest(grid, 2, [0, 0, -1])[2]).toBeCloseTo(-1.5, 1);
  });

  test('may not dip below its base', async () => {
    expect((await failure(() => meshHills(0.5, 'Fab 1.2'))).message).toMatch(
      /must rise above this base, but is at 1 over \(0, 0\)/,
    );
  });
});

describe('an image', () => {
  const radius = { 'r.mmi': table(cubeOf(2, 64), hypot) };
  const meshImage = (type, lines, files = radius, settings = '') =>
    meshOf(meshScript(['-2 2 0.16'], [BACKGROUND, unnumbered(type, ...lines)], settings), files);

  test('gives each interval its region, the first match winning, with both limits fitted', async () => {
    const { metrics, warnings } = await meshImage(block('Image r', '0 0.9 2', '0.5 1.6 3'), [
      'Fab 12',
    ]);
    expectWithin(metrics.region2Volume, (4 / 3) * PI * 0.9 ** 3, 0.007);
    expectWithin(metrics.region3Volume, (4 / 3) * PI * (1.6 ** 3 - 0.9 ** 3), 0.002);
    expectWithin(metrics.region3SharedArea, 4 * PI * (1.6 ** 2 + 0.9 ** 2), 0.003);
    expect(warnings).toEqual([]);
  });

  test('halves the gap with each cycle, and is a staircase by default or under Fitting Off', async () => {
    const files = { 'z.mmi': table(cubeOf(3, 1), (x, y, z) => z) };
    const topOf = async (lines, settings) =>
      (await meshImage(block('Image z.MMI', '-9 0.14 2'), lines, files, settings)).metrics
        .region2Volume /
        16 -
      2;
    expect(await topOf([])).toBeCloseTo(0.08, 10);
    expect(await topOf(['Fab 2'])).toBeCloseTo(0.125, 8);
    expect(await topOf(['Fab 2'], 'Fitting Off')).toBeCloseTo(0.08, 10);
  });

  test('takes Rel limits between its least and greatest values, and may be moved', async () => {
    const { metrics } = await meshImage(block('Image r Rel', '0 0.4 2'), ['Fab 12', 'Shift 0 0 2']);
    expectWithin(metrics.region2Volume, (2 / 3) * PI * (0.4 * hypot(2, 2, 2)) ** 3, 0.004);
  });

  test('of zeros and ones, finer than the cells, is fitted too', async () => {
    const files = { 'scan.mmi': table(cubeOf(2, 80), (...p) => Number(hypot(...p) < 1.5)) };
    const { metrics } = await meshImage(block('Image scan', '0.5 1 2'), ['Fab 12'], files);
    expect(Math.abs(metrics.region2VolumeError)).toBeLessThan(0.003);
    expectWithin(metrics.region2SharedArea, 4 * PI * 2.25, 0.02);
  });

  test('with an interval out of its range gives a warning, and with no other an error', async () => {
    expect((await meshImage(block('Image r', '0 1.5 2', '7 8 3'), [])).warnings).toEqual([
      expect.stringContaining('this interval is empty: the image runs from 0 to 3.4641'),
    ]);
    expect((await failure(() => meshImage(block('Image r', '7 8 3'), []))).message).toMatch(
      /holds the centre of no element/,
    );
  });

  test('of eight point charges is fitted, although its gradient vanishes on the surface', async () => {
    const potential = (x, y, z) =>
      [0, 1, 2, 3, 4, 5, 6, 7].reduce(
        (sum, n) =>
          sum + 2 / Math.max(0.05, hypot(x - 2 * cos((n * PI) / 4), y - 2 * sin((n * PI) / 4), z)),
        0,
      );
    expect(potential(0, 0, 0)).toBeCloseTo(8, 12);
    const script = meshScript(
      ['-3.2 3.2 0.1', '-3.2 3.2 0.1', '-1.6 1.6 0.1'],
      [BACKGROUND, unnumbered(block('Image ring', '8 9 2', '9 99 3'), 'Fab 8')],
    );
    const { metrics } = await meshOf(script, {
      'ring.mmi': table(
        [
          [-3.2, 3.2, 64],
          [-3.2, 3.2, 64],
          [-1.6, 1.6, 32],
        ],
        potential,
      ),
    });
    expect([metrics.invertedElements, metrics.maxVolumeError < 0.01]).toEqual([0, true]);
  });
});

describe('a photo', () => {
  /** A PNG of rows of pixels, each [red, green, blue] and perhaps an opacity. */
  const picture = (...rows) =>
    PNG.sync.write({
      width: rows[0].length,
      height: rows.length,
      data: Buffer.from(rows.flat().flatMap((pixel) => [...pixel, 255].slice(0, 4))),
    });
  const meshPhoto = (intervals, bytes) =>
    meshOf(
      meshScript(
        ['0 50 0.5', '0 50 0.5', '-2 2 0.5'],
        [BACKGROUND, unnumbered('Photo board.png 0 0 50 50', 'Fab 1')],
        intervals,
      ),
      { 'board.png': bytes },
    );
  const grey = (level) => [level, level, level];

  test('by lightness fills a layer two elements thick, top row at the upper y, a shared limit going to the first', async () => {
    const { metrics, grid, listing } = await meshPhoto(
      block('PhotoInterval', '0 50 2', '50 100 3'),
      picture([grey(255), grey(0)], [grey(128), grey(30)]),
    );
    expect(metrics).toMatchObject({ region2Volume: 1875, region3Volume: 625, maxVolumeError: 0 });
    expect(furthest(grid, 3, [1, -1, 1])).toEqual([25, 25, 0.5]);
    expect(listing).toMatch(
      /Lightness +Pixels +Region\n +0 +1 +2\n +12 +1 +2\n +50 +1 +2\n +100 +1 +3\n/,
    );
  });

  test('by hue wraps round red, and leaves green, grey and clear pixels alone', async () => {
    const [orange, blue, rose, scarlet, green] = [
      [255, 128, 0],
      [0, 0, 255],
      [255, 0, 40],
      [255, 40, 0],
      [0, 255, 0],
    ];
    const bytes = picture(
      [orange, blue, rose, scarlet, green],
      [green, grey(9), [255, 0, 0, 0], green, [255, 0, 0]],
    );
    const { metrics } = await meshPhoto(
      block('PhotoInterval = Hue', '15 80 2', '150 299 3', '300 15 4'),
      bytes,
    );
    expect(metrics).toMatchObject({ region2Volume: 250, region3Volume: 250, region4Volume: 750 });
    const narrow = await meshPhoto(
      block('PhotoInterval Hue', '350 10 2'),
      picture([
        [255, 0, 40],
        [255, 40, 0],
        [255, 0, 50],
        [255, 50, 0],
      ]),
    );
    expect(furthest(narrow.grid, 2, [1, 0, 0])[0]).toBe(25);
    expect(nodesOf(narrow.grid, 2)).toHaveLength(51 * 101 * 3);
  });

  test.each([
    ['', picture([grey(0)]), /needs a PhotoInterval block/],
    [block('PhotoInterval', '60 40 2'), '', /must end above its start/],
    [block('PhotoInterval', '0 255 2'), '', /high must be at most 100/],
    [
      block('PhotoInterval', '0 100 2'),
      'GIF89a',
      /board.png: this is not a BMP, PNG or PCX picture/,
    ],
  ])('with %j is bad input', async (intervals, bytes, message) => {
    expect((await failure(() => meshPhoto(intervals, bytes))).message).toMatch(message);
  });
});
