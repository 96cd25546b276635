import { distance, meshDimension, pointAt, type Mesh } from '@fieldline/mesh';
import { InputError, type Place } from '@fieldline/script';
import { measureOf } from '../geometry/simplex.ts';
import { voronoiOf } from '../voronoi.ts';
import { simplicesOf } from './cells.ts';
import { subsetsOf } from './complex.ts';

/** One pass of averaging over control volumes. */
export function averager(
  mesh: Mesh,
  isVoronoi: boolean,
  place: Place,
): (get: (node: number) => number) => Float64Array {
  const width = meshDimension(mesh) + 1;
  const { nodes } = simplicesOf(mesh, width - 1);
  // Each edge has a part of the control volume at either end: its two nodes, and its weight.
  const parts: [number, number, number][] = [];
  if (isVoronoi) {
    const { ends, couplings } = voronoiOf(mesh);
    if (couplings.some((coupling) => coupling < 0))
      throw new InputError(
        'the mesh has negative couplings',
        place,
        'Use median, or put recon before it.',
      );
    couplings.forEach((coupling, edge) => {
      const [a, b] = ends.subarray(2 * edge, 2 * edge + 2);
      parts.push([
        a,
        b,
        coupling * distance(pointAt(mesh.points, a), pointAt(mesh.points, b)) ** 2,
      ]);
    });
  }
  for (let start = 0; start < nodes.length && !isVoronoi; start += width) {
    const own = [...nodes.subarray(start, start + width)];
    const size = measureOf(own.map((node) => pointAt(mesh.points, node)));
    for (const [a, b] of subsetsOf(own, 2)) parts.push([a, b, size]);
  }
  // The mean, over a part, of a linear function that is 0 at its node and 1 at the neighbours.
  const share = isVoronoi ? (width - 1) / (2 * width) : width === 4 ? 23 / 48 : 7 / 18;
  return (get) => {
    const [sums, sizes] = [0, 1].map(() => new Float64Array(mesh.points.length / 3));
    for (const [a, b, size] of parts) {
      const flow = size * share * (get(b) - get(a));
      [sums[a], sums[b], sizes[a], sizes[b]] = [
        sums[a] + flow,
        sums[b] - flow,
        sizes[a] + size,
        sizes[b] + size,
      ];
    }
    return sums.map((sum, node) => get(node) + (sizes[node] > 0 ? sum / sizes[node] : 0));
  };
}
