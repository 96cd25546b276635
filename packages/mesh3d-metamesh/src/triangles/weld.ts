// Joins the separate triangles of an STL file into one surface.
import {
  areaVector,
  BoxTree,
  distance,
  groupsOf,
  nearestOnSegment,
  nextEdge,
  norm,
  pointAt,
  simplexBoxes,
  subtract,
  triangleOf,
  type TriangleMesh,
} from '@fieldline/mesh';
import { hashTable, mixHash, ringSize } from './edges.ts';

/** Makes one point of all that are exactly equal, and leaves out those that no triangle has. */
export function weldEqualPoints(mesh: TriangleMesh): TriangleMesh {
  const points = new Float64Array(3 * mesh.triangles.length);
  const words = new Int32Array(points.buffer);
  const table = hashTable(mesh.triangles.length);
  let count = 0;
  const triangles = mesh.triangles.map((source) => {
    // Adding 0 turns −0 into 0.
    for (let axis = 0; axis < 3; axis++)
      points[3 * count + axis] = mesh.points[3 * source + axis] + 0;
    let at = 0;
    for (let word = 0; word < 6; word++) at = mixHash(at, words[6 * count + word]);
    for (; ; at++) {
      at &= table.length - 1;
      const other = table[at];
      if (other < 0) return (table[at] = count++);
      const [own, known] = [3 * count, 3 * other];
      if (
        points[own] === points[known] &&
        points[own + 1] === points[known + 1] &&
        points[own + 2] === points[known + 2]
      ) {
        return other;
      }
    }
  });
  return withoutCollapsed({ points: points.slice(0, 3 * count), triangles });
}

function keeping(
  { points, triangles }: TriangleMesh,
  keeps: (triangle: number) => boolean,
): TriangleMesh {
  const kept = new Int32Array(triangles.length);
  let count = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    if (!keeps(at / 3)) continue;
    for (let corner = 0; corner < 3; corner++) kept[count++] = triangles[at + corner];
  }
  return { points, triangles: kept.subarray(0, count) };
}

function withoutCollapsed(mesh: TriangleMesh): TriangleMesh {
  const t = mesh.triangles;
  return keeping(
    mesh,
    (n) => t[3 * n] !== t[3 * n + 1] && t[3 * n + 1] !== t[3 * n + 2] && t[3 * n + 2] !== t[3 * n],
  );
}

/** Drops triangles with a loose edge that are thinner than `tolerance`. */
export function withoutLooseSlivers(
  mesh: TriangleMesh,
  loose: readonly number[],
  tolerance: number,
): TriangleMesh {
  const suspects = new Set(loose.map(triangleOf));
  return keeping(mesh, (triangle) => {
    if (!suspects.has(triangle)) return true;
    const [a, b, c] = [0, 1, 2].map((n) => pointAt(mesh.points, mesh.triangles[3 * triangle + n]));
    return (
      norm(areaVector(mesh, triangle)) >
      tolerance * Math.max(distance(a, b), distance(b, c), distance(c, a))
    );
  });
}

/** Drops a repeated triangle. One that faces the other way stays if it closes a second body. */
export function withoutRepeats(mesh: TriangleMesh, rings: Int32Array): TriangleMesh {
  const { triangles } = mesh;
  return keeping(mesh, (triangle) => {
    const edge = 3 * triangle;
    for (let other = rings[edge]; other !== edge; other = rings[other]) {
      if (other > edge || triangles[nextEdge(nextEdge(other))] !== triangles[edge + 2]) continue;
      if (triangles[other] === triangles[edge]) return false;
      if ([0, 1, 2].every((side) => ringSize(rings, edge + side) === 3)) return false;
    }
    return true;
  });
}

/** The ends of the loose edges, and a tree of boxes that reach `tolerance` round each. */
function looseEnds(
  { points, triangles }: TriangleMesh,
  loose: readonly number[],
  tolerance: number,
): { ends: Int32Array; tree: BoxTree } {
  const ends = Int32Array.from(
    new Set(loose.flatMap((edge) => [triangles[edge], triangles[nextEdge(edge)]])),
  );
  return { ends, tree: new BoxTree(simplexBoxes(points, ends, 1, tolerance)) };
}

/** Merges the ends of loose edges that nearly meet. Sound parts of the surface keep every detail. */
export function weldLooseEnds(
  mesh: TriangleMesh,
  loose: readonly number[],
  tolerance: number,
): TriangleMesh {
  const { points } = mesh;
  const { ends, tree } = looseEnds(mesh, loose, 0);
  const groups = groupsOf(points.length / 3, (join) => {
    for (const end of ends) {
      const from = pointAt(points, end);
      // No item is ever accepted, so the search visits all that are within the tolerance.
      const visit = (item: number): number => {
        if (distance(from, pointAt(points, ends[item])) <= tolerance) join(end, ends[item]);
        return Infinity;
      };
      tree.nearest(from, visit, tolerance ** 2);
    }
  });
  return withoutCollapsed({ points, triangles: mesh.triangles.map((point) => groups[point]) });
}

/** Splits loose edges where the ends of others lie on them, one edge a triangle. */
export function splitAtJunctions(
  mesh: TriangleMesh,
  loose: readonly number[],
  tolerance: number,
): TriangleMesh {
  const { points, triangles } = mesh;
  const { ends, tree } = looseEnds(mesh, loose, tolerance);
  const split = new Set<number>();
  const added: number[] = [];
  for (const edge of loose) {
    if (split.has(triangleOf(edge))) continue;
    const corners = [
      triangles[edge],
      triangles[nextEdge(edge)],
      triangles[nextEdge(nextEdge(edge))],
    ];
    const [a, b] = corners.map((corner) => pointAt(points, corner));
    const stops: { point: number; along: number }[] = [];
    tree.alongLine(a, subtract(b, a), (item) => {
      const at = pointAt(points, ends[item]);
      const isOnEdge = distance(at, nearestOnSegment(a, b, at)) <= tolerance;
      if (isOnEdge && !corners.includes(ends[item]))
        stops.push({ point: ends[item], along: distance(a, at) });
    });
    if (stops.length === 0) continue;
    split.add(triangleOf(edge));
    const chain = [
      corners[0],
      ...stops.sort((p, q) => p.along - q.along).map(({ point }) => point),
      corners[1],
    ];
    for (let at = 1; at < chain.length; at++) added.push(chain[at - 1], chain[at], corners[2]);
  }
  return withTriangles(
    keeping(mesh, (triangle) => !split.has(triangle)),
    [],
    added,
  );
}

export function withTriangles(
  mesh: TriangleMesh,
  points: readonly number[],
  triangles: readonly number[],
): TriangleMesh {
  const grown = {
    points: new Float64Array(mesh.points.length + points.length),
    triangles: new Int32Array(mesh.triangles.length + triangles.length),
  };
  grown.points.set(mesh.points);
  grown.points.set(points, mesh.points.length);
  grown.triangles.set(mesh.triangles);
  grown.triangles.set(triangles, mesh.triangles.length);
  return grown;
}
