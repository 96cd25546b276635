// Surfaces in a mesh of tetrahedra, and the lines in which surfaces meet.
import {
  areaVector,
  blend,
  BoxTree,
  cross,
  dot,
  extentOf,
  indicesWhere,
  outerTriangles,
  pickRows,
  pointAt,
  simplexBoxes,
  subtract,
  unit,
  type Mesh,
} from '@fieldline/mesh';
import { weightsOf } from '../geometry/simplex.ts';
import { keepCells, SimplexList, simplicesOf, withCells } from './cells.ts';
import {
  NewNodes,
  nodeCountOf,
  withNodes,
  withoutUnusedNodes,
  type Interpolations,
} from './nodes.ts';
import { PairTable } from './pair-table.ts';
import { weld } from './weld.ts';

/** Where `values` are 0, facing the way they rise. A face at 0 is taken from the cell below it. */
export function levelSurface(mesh: Mesh, values: Float64Array, blending: Interpolations): Mesh {
  const { nodes, first } = simplicesOf(mesh, 3);
  const [added, list] = [new NewNodes(nodeCountOf(mesh)), new SimplexList()];
  const pairs = new PairTable(added.first);
  const shareOf = ([low, high]: number[]): number => values[low] / (values[low] - values[high]);
  const nodeOn = (edge: number[]): number => {
    if (values[edge[1]] === 0) return edge[1];
    const pair = pairs.numberOf(edge[0], edge[1]);
    if (pair === added.count) added.add(edge, [1 - shareOf(edge), shareOf(edge)]);
    return added.first + pair;
  };
  for (let at = 0; at < nodes.length; at += 4) {
    const corners = [...nodes.subarray(at, at + 4)];
    const below = corners.filter((node) => values[node] < 0);
    const above = corners.filter((node) => !below.includes(node));
    // In order round the cut.
    const ring = below.flatMap((low, n) =>
      (n ? above.toReversed() : above).map((high) => [low, high]),
    );
    for (let last = 2; last < ring.length; last++) {
      const edges = [ring[0], ring[last - 1], ring[last]];
      if (new Set(edges.map(([low, high]) => (values[high] ? `${low} ${high}` : high))).size < 3)
        continue;
      // The middles of the edges turn the same way as the cuts, and are never close together.
      const [a, b, c] = edges.map(([low, high]) =>
        blend(pointAt(mesh.points, low), pointAt(mesh.points, high), 0.5),
      );
      const up = subtract(a, pointAt(mesh.points, edges[0][0]));
      const isUp = dot(cross(subtract(b, a), subtract(c, a)), up) > 0;
      list.add((isUp ? edges : edges.reverse()).map(nodeOn), first + at / 4);
    }
  }
  return withoutUnusedNodes(withNodes(withCells(mesh, list.blocks()), added, blending));
}

/**
 * The faces of each region, facing out of it, that `wants` accepts given the region and the one
 * beyond. That is −1 outside the mesh.
 */
export function regionFaces(mesh: Mesh, wants: (own: number, beyond: number) => boolean): Mesh {
  const { points } = mesh;
  const { nodes, regions, first } = simplicesOf(mesh, 3);
  const sides = new Map<string, { corners: number[]; region: number }[]>();
  for (const region of new Set(regions)) {
    const cells = indicesWhere(regions.length, (cell) => regions[cell] === region);
    const { triangles } = outerTriangles({ points, tetrahedra: pickRows(nodes, 4, cells) });
    for (let at = 0; at < triangles.length; at += 3) {
      const corners = [...triangles.subarray(at, at + 3)];
      const key = corners.toSorted((a, b) => a - b).join();
      sides.set(key, [...(sides.get(key) ?? []), { corners, region }]);
    }
  }
  const cellOf = new Map(Array.from(regions, (region, cell) => [region, first + cell]));
  const list = new SimplexList();
  for (const pair of sides.values()) {
    pair.forEach(({ corners, region }, at) => {
      if (wants(region, pair[1 - at]?.region ?? -1))
        list.add(corners, cellOf.get(region) as number);
    });
  }
  return withoutUnusedNodes(withCells({ ...mesh, cellFields: [], cellGroups: [] }, list.blocks()));
}

/** The lines in which two meshes of triangles cross, with the fields of the first. */
export function crossingLines(mesh: Mesh, other: Mesh, blending: Interpolations): Mesh {
  const [{ nodes, first }, cutters] = [simplicesOf(mesh, 2), simplicesOf(other, 2).nodes];
  const tolerance = 1e-9 * extentOf(mesh.points);
  const tree = new BoxTree(simplexBoxes(other.points, cutters, 3, tolerance));
  const boxes = simplexBoxes(mesh.points, nodes, 3);
  const [added, list] = [new NewNodes(nodeCountOf(mesh)), new SimplexList()];
  for (let cell = 0; 3 * cell < nodes.length; cell++) {
    const own = [...nodes.subarray(3 * cell, 3 * cell + 3)];
    tree.overlapping(boxes.subarray(6 * cell, 6 * cell + 6), (cutter) => {
      const corners = [0, 1, 2].map((n) => pointAt(other.points, cutters[3 * cutter + n]));
      const normal = unit(areaVector({ points: other.points, triangles: cutters }, cutter));
      const places = own.map((node) => pointAt(mesh.points, node));
      const heights = places.map((place) => dot(subtract(place, corners[0]), normal));
      const inCutter = places.map((place) => weightsOf(corners, place));
      const ends = clipped(cutAcross(heights, tolerance), inCutter);
      if (ends)
        list.add(
          ends.map((weights) => added.add(own, weights)),
          first + cell,
        );
    });
  }
  const lines = withoutUnusedNodes(withNodes(withCells(mesh, list.blocks()), added, blending));
  const seen = new Set<string>();
  const isFresh = ([a, b]: Int32Array): boolean =>
    a !== b && seen.size < seen.add([Math.min(a, b), Math.max(a, b)].join()).size;
  return withoutUnusedNodes(keepCells(weld(lines, tolerance), isFresh));
}

/** The weights of a triangle's corners at each place where its outline has the height 0. */
function cutAcross(given: readonly number[], tolerance: number): number[][] {
  const heights = given.map((height) => (Math.abs(height) > tolerance ? height : 0));
  return heights.flatMap((height, at) => {
    const next = (at + 1) % 3;
    if (height !== 0 && height * heights[next] >= 0) return [];
    const share = height === 0 ? 0 : height / (height - heights[next]);
    return [[0, 0, 0].with(at, 1 - share).with(next, share)];
  });
}

/** The part of a segment that is inside the cutter. `inCutter` has the weights there of each corner. */
function clipped(ends: number[][], inCutter: readonly number[][]): number[][] | undefined {
  if (ends.length !== 2) return undefined;
  let [from, to] = [0, 1];
  for (let side = 0; side < 3; side++) {
    const [a, b] = ends.map((end) => end.reduce((sum, w, at) => sum + w * inCutter[at][side], 0));
    if (Math.min(a, b) > -1e-12) continue;
    if (Math.max(a, b) <= 0) return undefined;
    if (a < b) from = Math.max(from, a / (a - b));
    else to = Math.min(to, a / (a - b));
  }
  const at = (share: number): number[] => ends[0].map((w, n) => w + share * (ends[1][n] - w));
  return from < to ? [at(from), at(to)] : undefined;
}
