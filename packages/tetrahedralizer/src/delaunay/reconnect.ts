import { distance, dot, meshDimension, subtract, type Mesh } from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import { Complex, subsetsOf } from '../edit/complex.ts';
import { nodeCountOf, type Interpolations } from '../edit/nodes.ts';
import { negativeCouplings, voronoiOf } from '../voronoi.ts';
import { flipAll } from './flips.ts';

const ROUNDS = 30;
/** It gives up when it has this many times its first nodes, or its fewest negative couplings. */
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
    const isRunningAway =
      edges.length > MOST_GROWTH * best.negatives + 100 ||
      nodeCountOf(mesh) > MOST_GROWTH * nodeCountOf(given) + 1000;
    if (edges.length === 0 || isRunningAway) break;
    const lengthOf = ([a, b]: number[]): number => distance(complex.points[a], complex.points[b]);
    const longestFirst = (p: number[], q: number[]): number => lengthOf(q) - lengthOf(p);
    for (const edge of edges.sort(longestFirst)) {
      if (complex.star(edge).length === 0) continue;
      // What stands in the way of a flip is a boundary or an interface, so that is what is divided.
      const around = complex.star(edge).flatMap(({ nodes }) => subsetsOf(nodes, 2));
      const target = around.sort(longestFirst).find((one) => isFixed(complex, one, width)) ?? edge;
      const share = shareFor(complex, target);
      flipAll(complex, complex.star([complex.divide(target, [1 - share, share])]), width);
    }
  }
  return best.mesh;
}

/** Whether an edge lies on a boundary or an interface. */
function isFixed(complex: Complex, edge: readonly number[], width: number): boolean {
  const star = complex.star(edge);
  const regions = new Set(star.map(({ parent }) => complex.source.cellRegion[parent]));
  const beside = new Set(star.flatMap(({ nodes }) => nodes)).size - 2;
  return regions.size > 1 || star.length < (width === 3 ? 2 : beside);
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
