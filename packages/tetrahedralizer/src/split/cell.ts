// Dividing one cell, whose nodes stand in a list from `start` on.
import { CELL_SHAPES, sixVolumes, type ShapeName } from '@fieldline/mesh';
import type { Diagonals } from './diagonals.ts';
import { trianglesOf, type Splitting } from './variants.ts';

/** With less than these shares of its cell's volume, a tetrahedron is to be avoided, or counts as flat. */
export const [THIN, FLAT] = [0.025, 1e-6];

export function patternOf(
  { quads }: Splitting,
  diagonals: Diagonals,
  nodes: Int32Array,
  start: number,
): number {
  let pattern = 0;
  for (let at = 0; at < quads.length; at += 4) {
    const isFromSecond = diagonals.isFromSecond(
      nodes[start + quads[at]],
      nodes[start + quads[at + 1]],
      nodes[start + quads[at + 2]],
      nodes[start + quads[at + 3]],
    );
    if (isFromSecond) pattern |= 1 << (at >> 2);
  }
  return pattern;
}

/** Of the variants whose tetrahedra all exceed `share`: of those with the fewest, the one whose smallest is largest. */
export function bestVariant(
  variants: readonly Int8Array[],
  points: Float64Array,
  nodes: Int32Array,
  start: number,
  share: number,
): Int8Array | undefined {
  let best: Int8Array | undefined;
  let bestLeast = 0;
  for (let n = 0; n < variants.length; n++) {
    const corners = variants[n];
    if (best && corners.length > best.length) break;
    let least = Infinity;
    let sum = 0;
    for (let at = 0; at < corners.length; at += 4) {
      const volume = sixVolumes(
        points,
        nodes[start + corners[at]],
        nodes[start + corners[at + 1]],
        nodes[start + corners[at + 2]],
        nodes[start + corners[at + 3]],
      );
      sum += volume;
      if (volume < least) least = volume;
    }
    if (!(least > bestLeast && least > share * sum)) continue;
    best = corners;
    bestLeast = least;
  }
  return best;
}

export function isCollapsed(nodes: ArrayLike<number>): boolean {
  return new Set(Array.from(nodes)).size < nodes.length;
}

/** The triangles round a cell, facing out, without those that have collapsed. */
export function surfaceOf(name: ShapeName, diagonals: Diagonals, nodes: Int32Array): number[][] {
  return CELL_SHAPES[name].sides
    .map((side) => side.map((corner) => nodes[corner]))
    .flatMap((face) => faceTriangles(face, diagonals));
}

export function faceTriangles(face: readonly number[], diagonals: Diagonals): number[][] {
  const [a, b, c, d] = face;
  return trianglesOf(face, face.length === 4 && diagonals.isFromSecond(a, b, c, d)).filter(
    (triangle) => !isCollapsed(triangle),
  );
}

/** The tetrahedra from a point to each triangle of a surface that it is not a corner of. */
export function coneOver(surface: readonly number[][], apex: number): number[][] {
  return surface.filter((face) => !face.includes(apex)).map(([a, b, c]) => [a, c, b, apex]);
}
