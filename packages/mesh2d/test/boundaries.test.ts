import { describe, expect, test } from 'vitest';
import { observedOrder } from '../../../test/support/index.ts';
import { arc, disc, line, polygon, rectangle, scriptOf } from './geometries.ts';
import { faultsOf } from './invariants.ts';
import { ENGINES, fill, meshOf, planeScript } from './meshing.ts';

const { PI, abs, cos, hypot, sin } = Math;

describe.each(ENGINES)('%s meshes follow', (engine) => {
  const box = rectangle(0, 0, 4, 4);
  const quarter = {
    vectors: [line([0, 0], [4, 0]), arc([0, 0], 4, 0, PI / 2), line([0, 4], [0, 0])],
    holds: (p) => hypot(...p) < 4,
  };
  const ripple = Array.from({ length: 41 }, (_, n) => [
    2.05 - 0.05 * cos((2 * PI * n) / 25),
    n / 10,
  ]);
  const fan = [0, 1, 2, 3, 4, 5].map((n) =>
    polygon(
      [2, 2],
      ...[n, n + 1].map((m) => [2 + cos((m * PI) / 3 + 0.3), 2 + sin((m * PI) / 3 + 0.3)]),
    ),
  );

  test.each([
    ['a circle that touches the box', [disc([2, 2], 2)]],
    ['a circle that touches the first region', [box, disc([2, 2], 2)]],
    [
      'a circle that rests on a plate between two of its points',
      [box, rectangle(0, 0, 4, 1), disc([2, 2], 1, 0.4)],
    ],
    [
      'circles that touch inside and outside',
      [box, disc([1.5, 2], 1), disc([3, 2], 0.5), disc([2, 2], 0.5)],
    ],
    ['a quarter circle from corner to corner', [quarter]],
    [
      'both diagonals of the box',
      [box, polygon([0, 0], [4, 0], [0, 4]), polygon([0, 0], [4, 4], [0, 4])],
    ],
    ['a wedge of 4 degrees', [box, polygon([0.5, 2], [3.5, 1.9], [3.5, 2.11])]],
    ['a gap of a fifth of a cell', [box, disc([2, 2], 1.02), disc([2, 2], 1)]],
    [
      'a rippled side with a corner in every row',
      [
        polygon([0, 0], ...ripple, [0, 4]),
        { vectors: ripple.slice(1).map((end, at) => line(ripple[at], end)) },
      ],
    ],
    ['six regions that meet at a point', [box, ...fan]],
    [
      'arcs drawn twice, with other ends',
      [box, disc([2, 2], 1.5), { vectors: disc([2, 2], 1.5, 0.5).vectors }],
    ],
  ])('%s', async (_, shapes) => {
    const result = await meshOf(scriptOf(['0 4 0.1'], shapes, `Engine ${engine}`));
    expect([faultsOf(result, shapes, 0.1), result.warnings]).toEqual([[], []]);
  });

  test('curves that touch, without merging them or refining far', async () => {
    const { metrics } = await meshOf(
      scriptOf(['0 4 0.1'], [box, disc([1.5, 2], 1), disc([2, 2], 0.5)], `Engine ${engine}`),
    );
    expect([metrics.region2ModelArea, metrics.region3ModelArea]).toEqual(
      [0.75 * PI, 0.25 * PI].map((area) => expect.closeTo(area, 5)),
    );
    expect(metrics.minEdgeLength).toBeGreaterThan(1e-4);
  });

  test('a circle to second order', async () => {
    const sizes = [0.4, 0.2, 0.1];
    const errors = [];
    for (const size of sizes) {
      const settings = engine === 'Structured' ? '' : `Engine ${engine}\nArcAngle 30`;
      errors.push(
        (
          await meshOf(
            planeScript(
              [`0 8 ${size}`],
              [fill('', 'Rectangle 0 0 8 8'), fill('', 'Circle 4 3.9 2')],
              settings,
            ),
          )
        ).metrics.maxAreaError,
      );
    }
    expect(abs(observedOrder(sizes, errors) - 2)).toBeLessThan(0.15);
  });
});
