import { distance, dot, meshDimension, subtract, type Mesh } from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import { Complex } from '../edit/complex.ts';
import { nodeCountOf, type Interpolations } from '../edit/nodes.ts';
import { negativeCouplings, voronoiOf } from '../voronoi.ts';
import { flipAll } from './flips.ts';

const ROUNDS = 30;
/** It gives up when it has this many times the nodes that it began with. */
const MOST_GROWTH = 4;

/**
 * Makes a mesh of simplices Delaunay as far as flips can, keeping its boundaries and interfaces. With
 * `mayAdd`, edges that still have negative couplings are divided. The best mesh so far is kept.
 */
export async function reconnect(
  given: Mesh,
  mayAdd: boolean,
  progress: Progress,
  interpolations?: Interpolations,
): Promise<Mesh> {
  const width = meshDimension(given) + 1;
  const complex = new Complex(given);
  await progress('reconnecting');
  flipAll(complex, complex.cells, width);
  let best = { mesh: given, negatives: Infinity };
  for (let round = 0; round <= ROUNDS; round++) {
    await progress('reconnecting');
    const mesh = complex.toMesh(interpolations);
    if (!mayAdd) return mesh;
    const voronoi = voronoiOf(mesh);
    const edges = Array.from(negativeCouplings(voronoi), (edge) => [
      ...voronoi.ends.subarray(2 * edge, 2 * edge + 2),
    ]);
    if (edges.length < best.negatives) best = { mesh, negatives: edges.length };
    if (edges.length === 0 || nodeCountOf(mesh) > MOST_GROWTH * nodeCountOf(given) + 1000) break;
    const lengthOf = ([a, b]: number[]): number => distance(complex.points[a], complex.points[b]);
    for (const edge of edges.sort((p, q) => lengthOf(q) - lengthOf(p))) {
      if (complex.star(edge).length === 0) continue;
      const share = shareFor(complex, edge);
      flipAll(complex, complex.star([complex.divide(edge, [1 - share, share])]), width);
    }
  }
  return best.mesh;
}

/** Where to divide an edge: at the foot of the node that lies deepest in its sphere, or else midway. */
function shareFor(complex: Complex, edge: readonly number[]): number {
  const [a, b] = edge.map((node) => complex.points[node]);
  const way = subtract(b, a);
  let [share, deepest] = [0.5, 0];
  for (const node of complex.star(edge).flatMap(({ nodes }) => nodes)) {
    const [toA, toB] = [a, b].map((end) => subtract(complex.points[node], end));
    const foot = dot(toA, way) / dot(way, way);
    if (dot(toA, toB) < deepest && foot > 0.05 && foot < 0.95)
      [share, deepest] = [foot, dot(toA, toB)];
  }
  return share;
}
