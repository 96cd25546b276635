import { meshResult } from '@fieldline/formats';
import { describe, expect, test } from 'vitest';
import { blockMesh } from '../../fem/test/blocks.ts';
import { markColours, regionColours } from '../src/plot/colours.ts';
import { curveChart } from '../src/plot/curves.ts';
import { figureOf } from '../src/plot/figure.ts';
import { signAcross } from '../src/plot/parity.ts';
import { sectionOf } from '../src/plot/section.ts';
import { groups, place } from './views.ts';

describe('mirrored copies', () => {
  /** The unit cube of a solution that is symmetric in x = 0 and y = 0. */
  const EXACT = {
    pressure: (x, y) => [x * x + y * y],
    velocity: (x, y) => [x, 2 * y, 1],
    stress: (x, y, z) => [1, 2, 3, x * y, y * z, x * z],
    rotation: (x, y) => [y, x, 0],
  };
  const mesh = blockMesh('hexahedron', 2);
  const nodeFields = Object.entries(EXACT).map(([name, at]) => ({
    name,
    components: at(0, 0, 0).length,
    values: Float64Array.from(groups([...mesh.points], 3).flatMap((point) => at(...point))),
  }));
  const result = meshResult({ ...mesh, nodeFields });
  const mirror = { x: 0, y: 0 };

  test.each([
    ['pressure', 'pressure', 0],
    ['velocityX', 'velocity', 0],
    ['velocityY', 'velocity', 1],
    ['velocityZ', 'velocity', 2],
    ['stressXX', 'stress', 0],
    ['stressXY', 'stress', 3],
    ['stressYZ', 'stress', 4],
  ])('%s in the copies is that of the whole solution', (quantity, field, component) => {
    const view = { quantity, place };
    for (const { sheet } of [
      sectionOf(result, view, { mirror }),
      figureOf(result, view, { mirror }),
    ]) {
      const corners = groups(sheet.corners, 4);
      expect(corners.some(([x, y]) => x < -0.99 && y < -0.99)).toBe(true);
      const errors = corners.map(([x, y, z, value]) => value - EXACT[field](x, y, z)[component]);
      expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-8);
    }
  });

  test('arrows point as in the whole solution, also in a window that shows only a copy', () => {
    const window = { x: [-0.9, -0.2] };
    const { flow, title } = sectionOf(result, { place }, { mirror, window, arrows: true });
    expect(title).toContain('mirrored in x = 0 and y = 0');
    expect(flow.arrows.filter(([[x]]) => x < -0.2).length).toBeGreaterThan(100);
    for (const [tail, tip] of flow.arrows) {
      const [x, y] = [0, 1].map((axis) => (tail[axis] + tip[axis]) / 2);
      expect(Math.atan2(tip[1] - tail[1], tip[0] - tail[0])).toBeCloseTo(Math.atan2(2 * y, x), 6);
    }
  });

  test('a window that cuts a copy is capped', () => {
    const { sheet, box } = figureOf(result, { place }, { mirror, window: { x: [-0.3, 1] } });
    const polygons = sheet.ends.map((end, at) =>
      groups(sheet.corners.slice(sheet.ends[at - 1] ?? 0, end), 4),
    );
    expect(polygons.filter((own) => own.every(([x]) => Math.abs(x + 0.3) < 1e-8))).toHaveLength(8);
    expect(box.flat()).toEqual([-0.3, 1, -1, 1, 0, 1].map((end) => expect.closeTo(end, 6)));
  });

  test.each([
    [{ quantity: 'rotationX' }, {}, 'whether "rotationX" changes sign'],
    [{ configuration: 'own.cfg' }, {}, 'whether "pressure" changes sign'],
    [{}, { arrows: true, vector: 'rotation' }, 'the arrows of "rotation"'],
    [{}, { isosurfaces: { quantity: 'velocityX', values: [0.5] } }, 'isosurfaces changes sign'],
    [{}, { mirror: { y: 0.5 } }, 'cuts through the mesh, where y runs from 0 to 1'],
  ])('%j with %j is refused', (view, surface, cause) => {
    expect(() => figureOf(result, { ...view, place }, { mirror, ...surface })).toThrow(cause);
  });

  test('across the axis of a body of revolution every quantity keeps its value', () => {
    const revolved = {
      ...result,
      solver: 'permag',
      domain: { ...result.domain, revolvedAbout: 0 },
    };
    const section = (own) => sectionOf(revolved, { quantity: 'velocityY', place }, { mirror: own });
    const { sheet, title } = section({ y: 0 });
    for (const [, y, , value] of groups(sheet.corners, 4))
      expect(value).toBeCloseTo(2 * Math.abs(y), 8);
    expect(title).toContain('mirrored in r = 0');
    expect(() => section({ y: 1 })).toThrow('on its axis');
    expect(() => section({ x: 0 })).toThrow('changes sign');
  });

  test('of an electromagnetic solution only magnitudes and materials are known', () => {
    const names = [
      'B',
      'EInstant',
      'permeability',
      'By',
      'Az',
      'fluxFunction',
      'currentDensity',
      'ExPhase',
    ];
    expect(names.filter((name) => signAcross({ solver: 'nelson' }, name, 0) === 1)).toEqual(
      names.slice(0, 3),
    );
    expect(['Ex', 'ExInstant', 'E'].map((name) => signAcross({}, name, 0))).toEqual([
      undefined,
      undefined,
      1,
    ]);
  });
});

test.each([regionColours, markColours])(
  'regions shown together differ in colour, and keep their own where they can',
  (coloursOf) => {
    const alone = (region) => coloursOf([region])(region);
    const some = [1, 2, 85, 4, 17];
    expect(some.map(coloursOf(some)).map((colour, at) => colour === alone(some[at]))).toEqual([
      true,
      true,
      false,
      true,
      true,
    ]);
    for (const regions of [some, Array.from({ length: 250 }, (_, at) => at + 1)])
      expect(new Set(regions.map(coloursOf(regions))).size).toBe(regions.length);
  },
);

test('an axis takes the labels that spell out its headings, and not those that name a case', () => {
  const table = ['x', 'density', 'velocityX'].map((heading) => ({
    heading,
    numbers: () => [0, 1],
  }));
  const axisOf = (...pairs) =>
    curveChart(
      pairs.map(() => table),
      { place, curves: pairs.map(([y, label]) => ({ file: 'a', y, label })) },
    ).verticalLabel;
  expect(
    axisOf(['density', 'Exact'], ['density', 'Density'], ['velocityX', 'Velocity (m/s)']),
  ).toBe('Density, Velocity (m/s)');
  expect(axisOf(['density', 'Coarse'], ['density', 'Fine'])).toBe('density');
});
