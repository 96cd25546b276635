// Puts one point into a mesh of tetrahedra.
import type { Vector3 } from '@fieldline/mesh';
import { flipAll } from '../delaunay/flips.ts';
import type { Complex, Simplex } from '../edit/complex.ts';
import { weightsOf } from '../geometry/simplex.ts';
import { ON_FACE } from './searchable.ts';

/** Walks to the point from the node `from`, and gives the node that stands there. */
export function insertPoint(
  complex: Complex,
  point: Vector3,
  lift: number,
  from: number,
  random: () => number,
): number {
  const weightsIn = ({ nodes }: Simplex): number[] =>
    weightsOf(
      nodes.map((node) => complex.points[node]),
      point,
    );
  const solidsAt = (nodes: readonly number[]): Simplex[] =>
    complex.star(nodes).filter((cell) => cell.nodes.length === 4);
  let [cell] = solidsAt([from]);
  for (let steps = 0; Math.min(...weightsIn(cell)) < -ON_FACE; steps++) {
    const [present, weights] = [cell, weightsIn(cell)];
    const ways = present.nodes.flatMap((_, at) =>
      weights[at] < -ON_FACE
        ? solidsAt(present.nodes.toSpliced(at, 1)).filter((other) => other !== present)
        : [],
    );
    cell = ways[Math.floor(random() * ways.length)];
    if (cell && steps < 2000) continue;
    // The walk has met a hollow in the boundary.
    const depths = [...complex.cells]
      .filter(({ nodes }) => nodes.length === 4)
      .map((own) => ({ own, depth: Math.min(...weightsIn(own)) }));
    cell = depths.reduce((best, next) => (next.depth > best.depth ? next : best)).own;
    break;
  }
  const weights = weightsIn(cell);
  const nodes = cell.nodes.filter((_, at) => weights[at] > 100 * ON_FACE);
  if (nodes.length === 1) return nodes[0];
  const kept = weights.filter((weight) => weight > 100 * ON_FACE);
  const sum = kept.reduce((a, b) => a + b);
  const node = complex.divide(
    nodes,
    kept.map((weight) => weight / sum),
  );
  complex.lifts[node] = lift;
  flipAll(complex, complex.star([node]), 4);
  return node;
}
