import { gridNeighbours, gridTriangles } from '@fieldline/mesh';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readMou, writeMou } from '../src/index.ts';
import { bytesOf, fileOf } from './files.ts';

function gridOf(kMax, lMax, region = 3) {
  const nodes = Array.from({ length: kMax * lMax }, (_, node) => node);
  const triangleRegion = new Uint16Array(2 * nodes.length);
  for (const number of gridTriangles({ kMax, lMax }).numbers)
    triangleRegion[number] = 1 + (number % region);
  const [x, y] = [
    Float64Array.from(nodes, (node) => (node % kMax) / 4 - 1),
    Float64Array.from(nodes, (node) => Math.floor(node / kMax)),
  ];
  return { kMax, lMax, x, y, nodeRegion: Uint16Array.from(nodes, () => region), triangleRegion };
}

test('triangles tile the grid, and agree with the neighbours of each node', () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 6 }), fc.integer({ min: 2, max: 6 }), (kMax, lMax) => {
      const { nodes } = gridTriangles({ kMax, lMax });
      const corners = [...nodes.keys()].map((at) =>
        [0, 1, 2].map((n) => nodes[at - (at % 3) + ((at + n) % 3)]).join(),
      );
      const fans = Array.from({ length: kMax * lMax }, (_, node) => {
        const around = gridNeighbours({ kMax, lMax }, node);
        return around
          .map((other, slot) => [node, other, around[(slot + 1) % 6]])
          .filter((three) => !three.includes(-1));
      });
      expect(corners.sort()).toEqual(fans.flat().map(String).sort());
      expect(corners).toHaveLength(6 * (kMax - 1) * (lMax - 1));
    }),
  );
});

test('the triangles on the first row have their apex at k + 1, and on the second at k', () => {
  expect([...gridTriangles({ kMax: 2, lMax: 3 }).nodes]).toEqual([
    0, 1, 3, 2, 3, 4, 3, 2, 0, 5, 4, 3,
  ]);
});

test.each([
  [3, 2, 3],
  [2, 1001, 1200],
  [10_001, 2, 3],
])('a mesh of %i × %i round-trips, where columns touch too', (kMax, lMax, region) => {
  expect(readMou(fileOf(writeMou(gridOf(kMax, lMax, region))))).toEqual(gridOf(kMax, lMax, region));
});

test('a file that is cut short, or out of order, is refused', () => {
  const text = bytesOf(writeMou(gridOf(3, 3))).toString();
  for (let length = 0; length < text.length - 1; length += 7)
    expect(() => readMou(fileOf([text.slice(0, length)]))).toThrow(/^file\b/);
  expect(() => readMou(fileOf([text.replace('   2   1   3', '   3   1   3')]))).toThrow(
    /file:13:1: expected node \(2, 1\)/,
  );
  expect(() => readMou(fileOf([text.replace('LMax:    3', 'LMax:    2')]))).toThrow(
    /goes on after the 6 nodes/,
  );
});
