import { describe, expect, test } from 'vitest';
import { failure } from '../../../test/support/index.ts';
import { BACKGROUND, meshScript, part } from '../../../test/support/scripts.ts';
import { block, expectWithin, furthest, meshOf, nodesOf } from './meshing.ts';

const inCube = (parts, settings) => meshScript(['-3 3 0.25'], [BACKGROUND, ...parts], settings);
const BALL = part('Sphere', 2, 'Fab 1.6', 'Surface Region 1 1');

describe('block directives', () => {
  const marker = part('Point', 2, 'Rotate 0 0 45', 'Shift 1 0 0');

  test.each([
    ['#Rotate 0 0 90\n#Shift 0 0 2\n', '#EndShift\n#EndRotate\n', [0, 1, 2]],
    ['#shift 1 0 0\n#ROTATE 0 0 90\n', '#EndShift\n#EndRotate\n', [1, 1, 0]],
    ['#Rotate 22.5 90 90 ZY\n', '#EndRotate\n', [0, 1, 0]],
  ])('%j turns after the local shift, and shifts last', async (open, close, position) => {
    const { grid } = await meshOf(inCube([open, marker, close, part('Point', 3)]));
    expect([nodesOf(grid, 2), nodesOf(grid, 3)]).toEqual([[position], [[0, 0, 0]]]);
  });

  test('#Skip hides anything, and its parts take no number', async () => {
    const skipped = `#Skip\n${part('Nonsense', 9, 'Fab ${unset}')}#Shift 1 1 1\n#EndSkip\n`;
    const parts = [part('Sphere', 2, 'Fab 2.5', 'Surface Part 3 1'), part('Sphere', 3, 'Fab 1.6')];
    const { bytes, metrics } = await meshOf(inCube([skipped, ...parts]));
    expect(metrics.distortedElements).toBeGreaterThan(0);
    expect(bytes.equals((await meshOf(inCube(parts))).bytes)).toBe(true);
  });

  test('#NoFit is the same as no Surface lines, for its parts only', async () => {
    const plain = part('Sphere', 2, 'Fab 1.6');
    const other = part('Sphere', 3, 'Fab 0.9', 'Shift 2 2 2', 'Surface Region 1');
    const { bytes } = await meshOf(inCube(['#NoFit\n', BALL, '#EndNoFit\n', other]));
    expect(bytes.equals((await meshOf(inCube([plain, other]))).bytes)).toBe(true);
  });

  test.each([
    [['#Shift 1 0 0\n', BALL], /this #Shift block has no #EndShift/],
    [['#Skip\n', BALL], /this #Skip block has no #EndSkip/],
    [['#EndRotate\n'], /no #Rotate block is open/],
    [['#NoFit\n#NoFit\n'], /still open[^]*do not nest/],
    [['#Shift 1 0\n'], /the line ends where z should be/],
    [['#Shfit 1 0 0\n'], /Did you mean "#Shift"/],
    [['Part\n#Shift 1 0 0\n'], /belongs between parts/],
  ])('%j is bad input', async (parts, message) => {
    expect((await failure(() => meshOf(inCube(parts)))).message).toMatch(message);
  });
});

describe('smoothing', () => {
  test('PreSmooth evens out the step between two zones, and keeps the ends', async () => {
    const { grid } = await meshOf(
      meshScript([['0 1 0.1', '1 5 0.5'], '0 1 1', '0 1 1'], [BACKGROUND], 'PreSmooth 6'),
    );
    const sizes = [...grid.x.subarray(1, grid.nx)].map((x, i) => x - grid.x[i]);
    const ratios = sizes.slice(1).map((size, i) => size / sizes[i]);
    expect([grid.x[0], grid.x[grid.nx - 1]]).toEqual([0, 5]);
    expect(Math.max(...ratios)).toBeLessThan(1.5);
    expect(Math.min(...ratios)).toBeGreaterThan(0.999);
  });

  test('Smooth spreads the distortion and keeps the surface; Soften gives up some of the fit', async () => {
    const metricsOf = async (settings) => (await meshOf(inCube([BALL], settings))).metrics;
    const [plain, smooth, soft, stairs] = await Promise.all(
      ['', 'Smooth 4', 'Soften 2', 'Fitting Off'].map(metricsOf),
    );
    expect(smooth.distortedElements).toBeGreaterThan(2 * plain.distortedElements);
    expectWithin(smooth.region2SharedArea, plain.region2SharedArea, 2e-4);
    expect(soft.region2SharedArea).toBeGreaterThan(1.05 * plain.region2SharedArea);
    expect(soft.region2SharedArea).toBeLessThan(stairs.region2SharedArea);
    expect(soft.minScaledJacobian).toBeGreaterThan(10 * plain.minScaledJacobian);
  });

  test('neither moves a graded foundation, or a border that is not fitted', async () => {
    const script = meshScript(
      [['-3 0 0.25', '0 3 0.5']],
      [BACKGROUND, part('Box', 3, 'Fab 9 9 2', 'Shift 0 0 -3'), BALL],
      'Smooth 9\nSoften 3',
    );
    expect((await meshOf(script)).metrics.region3Volume).toBeCloseTo(36, 10);
  });
});

describe('outlines and paths in files', () => {
  const fromFile = (type, name, ...lines) =>
    inCube([part(block(type, `File ${name}`), 2, ...lines, 'Surface Region 1 Edge 1')]);

  test('an .OTL file may list its vectors in any order and direction', async () => {
    const outline =
      '* Half a disc\r\nA 2 0 0 2 0 0 SE\r\nL -2 0 2 0 SE\r\n\r\nA -2 0 0 2 0 0 SE\r\nEND\r\nNotes';
    const { metrics, reads } = await meshOf(fromFile('Extrusion', 'half', 'Fab 3'), {
      'HALF.OTL': outline,
    });
    expectWithin(metrics.region2ModelVolume, 6 * Math.PI, 1e-12);
    expect(reads).toEqual(['case.min', 'HALF.OTL']);
  });

  test('a .PTH file gives the path of a tube', async () => {
    const { grid } = await meshOf(fromFile('Neon', 'bend.pth', 'Fab 0.75'), {
      'bend.pth': '0 0 0\n0 2 0\n',
    });
    expect(furthest(grid, 2, [0, 1, 0])[1]).toBeCloseTo(2.75, 1);
  });

  test('a fault is placed in the file, and a missing file in the script', async () => {
    const script = fromFile('Turning', 'ring');
    const files = { 'ring.otl': 'L 0 1 1 1\nL 1 1 1 2\nL 1 2 0 1.5\nEnd\n' };
    expect((await failure(() => meshOf(script, files))).message).toMatch(
      /ring.otl:3:1: the outline is open/,
    );
    expect((await failure(() => meshOf(script))).message).toMatch(
      /case.min:\d+:6: cannot find the outline "ring.otl"/,
    );
  });
});
