import { meshResult } from '@fieldline/formats';
import { expect, test } from 'vitest';
import { blockMesh } from '../../fem/test/blocks.ts';
import { flowOf } from '../src/plot/flow.ts';

/** The ends of the two halves of the line through a seed, in a uniform field in the unit cube. */
function endsOfLine(seed, vector) {
  const result = meshResult(blockMesh('hexahedron', [8, 8, 8]));
  const vectors = [{ name: 'v', label: 'v', unit: '', valueAt: () => vector }];
  const view = { file: '', fieldLines: [seed] };
  return flowOf({ ...result, vectors }, view, [], () => undefined).lines.map((line) => line.at(-1));
}

test('a field line that starts on a side of the mesh and grazes it follows it from end to end', () => {
  const [ahead, behind] = endsOfLine([0.5, 0, 0.5], [1, -0.02, 0]);
  expect([ahead[0] > 0.95, behind[0] < 0.05, ahead[1], behind[1]]).toEqual([true, true, 0, 0]);
});

test('one that crosses the side leaves it, and one from inside is not bent', () => {
  expect(endsOfLine([0.1, 0, 0.5], [1, 1, 0])[0][1]).toBeGreaterThan(0.85);
  const [[x, y]] = endsOfLine([0.1, 0.5, 0.5], [1, -0.1, 0]);
  expect(y).toBeCloseTo(0.5 - 0.1 * (x - 0.1), 9);
});
