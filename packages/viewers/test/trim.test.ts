import { expect, test } from 'vitest';
import { trimmed } from '../src/web/page/trim.ts';
import { vectorsIn } from '../src/web/page/vectors.ts';

function trim(near, ...vectors) {
  const lines = ['Type Extrusion', ...vectors, 'End'];
  const span = { first: 0, last: lines.length - 1 };
  return trimmed(lines, span, vectorsIn(lines, span)[0], near)[1];
}

test.each([
  [
    [9, 0],
    ['  L 0 0 10 0 S', 'L 2 -1 4 1', 'L 7 -1 7 1', 'L 8 1 8 2', 'L 10 0 10 1'],
    '  L 0 0 7 0 S',
  ],
  [[1, 0], ['L 0 0 10 0', 'L 2 -1 4 1', 'L 7 -1 7 1', 'L -1 -1 -1 1'], 'L 3 0 10 0'],
  [[5, 1], ['A 5 0 0 5 0 0', 'L 3 -9 3 9'], 'A 3 4 0 5 0 0'],
  [[1, 5], ['A 5 0 0 5 0 0', 'L -9 3 9 3'], 'A 5 0 4 3 0 0'],
])('a click at %j trims the first of %j', (near, vectors, result) => {
  expect(trim(near, ...vectors)).toBe(result);
});

test('a vector that nothing crosses is not trimmed', () => {
  expect(() => trim([0, 0], 'L 0 0 1 0', 'L 0 1 1 1', 'L 0 0 0 1')).toThrow('No straight line');
});
