// Puts nodes along every path, triangulates them, and makes each path a chain of edges.
import { blend2, countBelow, nextEdge, triangleOf, type Point2 } from '@fieldline/mesh';
import type { Graph } from '../geometry/graph.ts';
import { pointOnPath, type Path } from '../geometry/path.ts';
import { PINNED } from '../plane-mesh.ts';
import type { SizeSource } from './size-field.ts';
import type { Sizing } from './sizing.ts';
import { NO_PATH, previousEdge, Triangulation } from './triangulation.ts';

export interface Boundary {
  readonly mesh: Triangulation;
  readonly cornerNodes: Int32Array;
  /** By path: its nodes, in order. */
  readonly chains: readonly (readonly number[])[];
  /** By zone: the size asked for in it. */
  readonly zoneSizes: number[];
  /** Where chords of two curves crossed, and a smaller size that should part them. */
  readonly clashes: SizeSource[];
}

export function triangulateBoundary(graph: Graph, sizing: Sizing): Boundary {
  const mesh = new Triangulation(graph.frame.box);
  const add = (point: Point2, anchor: number, along = 0): number =>
    mesh.addNode(...point, sizing.field(...point), anchor, along);
  const cornerNodes = Int32Array.from(graph.corners, ({ point }) => add(point, PINNED));
  const chains = graph.paths.map((path, number) => [
    cornerNodes[path.from],
    ...divide(path, number, sizing).map((along) => add(pointOnPath(path, along), number, along)),
    cornerNodes[path.to],
  ]);
  const clashes = insertNodes(mesh);
  for (const [path, chain] of clashes.length > 0 ? [] : chains.entries()) {
    for (let at = 1; at < chain.length; at++) {
      if (recoverEdge(mesh, chain[at - 1], chain[at], path)) continue;
      const [a, b] = [chain[at - 1], chain[at]].map((node): Point2 => [mesh.x[node], mesh.y[node]]);
      clashes.push({ point: blend2(a, b, 0.5), size: Math.hypot(b[0] - a[0], b[1] - a[1]) / 3 });
    }
  }
  if (clashes.length > 0) return { mesh, cornerNodes, chains, zoneSizes: [], clashes };
  mesh.legalizeAll();
  return { mesh, cornerNodes, chains, zoneSizes: markZones(mesh, graph, chains, sizing), clashes };
}

/** The distances of the nodes between a path's corners. */
function divide(path: Path, number: number, { field, stops, shells }: Sizing): number[] {
  const opening = [0, ...shells[path.from]];
  const closing = [0, ...shells[path.to]].map((distance) => path.length - distance).reverse();
  const [first, last] = [opening[opening.length - 1], closing[0]];
  const asked = stops[number]?.filter(
    (along) => along > 1.5 * first && path.length - along > 1.5 * (path.length - last),
  );
  const marks = [first, ...(asked ?? []).filter((along) => along < path.length * (1 - 1e-9)), last];
  const all = marks.slice(1).flatMap((to, at) => {
    // The count of elements is the integral of 1 / size.
    const [distances, counts] = [[marks[at]], [0]];
    const sizeAt = (along: number): number => field(...pointOnPath(path, along));
    for (let along = marks[at]; along < to;) {
      const next = Math.min(to, along + sizeAt(along) / 2);
      counts.push(counts[counts.length - 1] + (next - along) / sizeAt((along + next) / 2));
      distances.push((along = next));
    }
    const total = counts[counts.length - 1];
    const count = asked && total < Math.SQRT2 ? 1 : Math.max(1, Math.ceil(total - 0.2));
    const inner = Array.from({ length: count - 1 }, (_, n) => {
      const wanted = (total * (n + 1)) / count;
      const after = countBelow(counts, wanted);
      return (
        distances[after - 1] +
        ((wanted - counts[after - 1]) / (counts[after] - counts[after - 1])) *
          (distances[after] - distances[after - 1])
      );
    });
    return [marks[at], ...inner];
  });
  return [...opening.slice(0, -1), ...all, ...closing].filter(
    (along) => along > 0 && along < path.length,
  );
}

/** Coarse to fine, so that no insertion disturbs many triangles. Gives the places at which two nodes coincide. */
function insertNodes(mesh: Triangulation): SizeSource[] {
  const first = 3;
  const count = mesh.nodeCount - first;
  for (let stride = 2 ** Math.ceil(Math.log2(count)); stride >= 1; stride /= 2) {
    for (let n = stride - 1; n < count; n += 2 * stride) {
      const node = first + n;
      const near = n >= stride ? triangleOf(mesh.leaving[node - stride]) : 0;
      const [x, y] = [mesh.x[node], mesh.y[node]];
      const triangle = mesh.locate(near, x, y);
      const corners = mesh.corner.subarray(3 * triangle, 3 * triangle + 3);
      if (corners.some((other) => mesh.x[other] === x && mesh.y[other] === y))
        return [{ point: [x, y], size: mesh.size[node] / 2 }];
      mesh.insert(node, triangle);
    }
  }
  return [];
}

/** The edge from a to b; or else −1 − the edge that leaves a just clockwise of that line. */
function edgeTowards(mesh: Triangulation, a: number, b: number): number {
  const { corner, x, y } = mesh;
  for (let edge = mesh.leaving[a], found = 0; ;) {
    if (corner[nextEdge(edge)] === b) return edge;
    if (
      mesh.side(a, b, x[corner[nextEdge(edge)]], y[corner[nextEdge(edge)]]) <= 0 &&
      mesh.side(a, b, x[corner[previousEdge(edge)]], y[corner[previousEdge(edge)]]) > 0
    )
      found = -1 - edge;
    edge = mesh.turn(edge);
    if (edge === mesh.leaving[a]) return found;
  }
}

/** Flips away the edges that cross the line from a to b. Fails if one of them follows a path. */
function recoverEdge(mesh: Triangulation, a: number, b: number, path: number): boolean {
  const { corner, twin, x, y } = mesh;
  const sideOf = (node: number): number => mesh.side(a, b, x[node], y[node]);
  for (let round = 0; round < 10_000; round++) {
    const found = edgeTowards(mesh, a, b);
    if (found >= 0) {
      const isFree = mesh.path[found] === NO_PATH;
      mesh.path[found] = mesh.path[twin[found]] = path;
      return isFree;
    }
    const flippable: number[] = [];
    for (let edge = nextEdge(-1 - found); ;) {
      if (
        mesh.path[edge] !== NO_PATH ||
        sideOf(corner[edge]) === 0 ||
        sideOf(corner[nextEdge(edge)]) === 0
      )
        return false;
      if (mesh.canFlip(edge)) flippable.push(edge);
      const beyond = corner[previousEdge(twin[edge])];
      if (beyond === b) break;
      edge = sideOf(beyond) > 0 ? nextEdge(twin[edge]) : previousEdge(twin[edge]);
    }
    // One whose flip clears the line is best; otherwise each has its turn.
    const clears = (edge: number): boolean =>
      sideOf(corner[previousEdge(edge)]) * sideOf(corner[previousEdge(twin[edge])]) >= 0;
    mesh.flip(
      flippable.find(clears) ?? flippable[(Math.imul(round, 0x9e3779b1) >>> 8) % flippable.length],
    );
  }
  return false;
}

/** Numbers the areas between paths that are inside some filled region. */
function markZones(
  mesh: Triangulation,
  { paths }: Graph,
  chains: readonly (readonly number[])[],
  { sizeIn }: Sizing,
): number[] {
  const sizes: number[] = [];
  paths.forEach(({ left, right }, path) => {
    const edge = edgeTowards(mesh, chains[path][0], chains[path][1]);
    for (const [seed, inside] of [
      [edge, left],
      [mesh.twin[edge], right],
    ] as const) {
      if (inside.length === 0 || mesh.zone[triangleOf(seed)] >= 0) continue;
      const zone = sizes.push(sizeIn(inside)) - 1;
      const reached = [seed];
      for (const entry of reached) {
        if (entry < 0 || mesh.zone[triangleOf(entry)] >= 0) continue;
        mesh.zone[triangleOf(entry)] = zone;
        for (const side of [entry, nextEdge(entry), previousEdge(entry)])
          if (mesh.path[side] === NO_PATH) reached.push(mesh.twin[side]);
      }
    }
  });
  return sizes;
}
