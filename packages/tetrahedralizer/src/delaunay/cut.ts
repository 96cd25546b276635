// Dividing tetrahedra along the borders between materials.
import { distance, type Vector3 } from '@fieldline/mesh';
import { subsetsOf, type Complex } from '../edit/complex.ts';
import type { Geometry, Meeting, Signs } from '../geometry/geometry.ts';
import { crossingShare } from '../geometry/patches.ts';
import { centreOf } from '../geometry/simplex.ts';

/** What a cell holds, judged by its corners, so that a curved border counts as flat between nodes. */
export function meetingOver(
  geometry: Geometry,
  nodes: ArrayLike<number>,
  signs: readonly Signs[],
  pointOf: (node: number) => Vector3,
): Meeting {
  const over = new Int8Array(geometry.patches.length);
  for (let patch = 0; patch < over.length; patch++) {
    let [least, most] = [0, 0];
    for (let at = 0; at < nodes.length; at++) {
      least = Math.min(least, signs[nodes[at]][patch]);
      most = Math.max(most, signs[nodes[at]][patch]);
    }
    over[patch] =
      least < most
        ? least + most
        : Math.sign(geometry.patches[patch].value(centreOf(Array.from(nodes, pointOf)))) || 1;
  }
  return geometry.meetingAt(over);
}

/**
 * Divides edges until no cell holds two materials, and adds the new nodes' signs to `signs`. Gives, by
 * new node, the length of the edge that it came from.
 */
export function cutAtBorders(
  complex: Complex,
  geometry: Geometry,
  signs: Signs[],
): Map<number, number> {
  const { points } = complex;
  const spans = new Map<number, number>();
  for (const [number, patch] of geometry.patches.entries()) {
    const crosses = ([a, b]: readonly number[]): boolean => signs[a][number] * signs[b][number] < 0;
    const edges = [...complex.cells]
      .filter(({ nodes }) =>
        meetingOver(geometry, nodes, signs, (node) => points[node]).borders.includes(number),
      )
      .flatMap(({ nodes }) => subsetsOf(nodes, 2).filter(crosses));
    for (const [a, b] of edges) {
      if (complex.star([a, b]).length === 0) continue;
      const share = crossingShare(patch, points[a], points[b]);
      const node = complex.divide([a, b], [1 - share, share]);
      signs[node] = geometry.signsAt(points[node]).map((own, other) => {
        const [first, last] = [signs[a][other], signs[b][other]];
        return other === number ? 0 : first * last < 0 ? own : first || last;
      });
      const length = distance(points[a], points[b]);
      spans.set(node, Math.max(length, spans.get(a) ?? 0, spans.get(b) ?? 0));
    }
  }
  return spans;
}
