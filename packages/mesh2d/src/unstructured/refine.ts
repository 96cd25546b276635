// Delaunay refinement, after Ruppert, for the few triangles that the front leaves too thin or too long.
import { blend2, nextEdge, triangleOf, type Point2 } from '@fieldline/mesh';
import type { Graph } from '../geometry/graph.ts';
import { pointOnPath } from '../geometry/path.ts';
import { PINNED } from '../plane-mesh.ts';
import { centreHeight, edgeLength, pointOver, surveyCavity } from './cavity.ts';
import type { SizeAt } from './front.ts';
import { normalisedLength } from './size-field.ts';
import { NO_PATH, previousEdge, type Triangulation } from './triangulation.ts';

/** A little over the 25° that is promised. */
export const LEAST_ANGLE = 26;
const LEAST_SINE = Math.sin((LEAST_ANGLE * Math.PI) / 180);
/** Over the middle of an edge, as a share of it: the apex of a triangle that is just good enough. */
const OFF_CENTRE = 0.47 / Math.tan((LEAST_ANGLE * Math.PI) / 360);
const LONGEST = 1.6;

export interface Refinement {
  readonly graph: Graph;
  readonly cornerNodes: Int32Array;
  /** The nodes at and near corners that are too sharp for a good triangle. Their edges are never split. */
  readonly sharp: ReadonlySet<number>;
  /** Those, and the next on each path. A triangle among them is left as it is. */
  readonly tips: ReadonlySet<number>;
  readonly sizeAt: SizeAt;
  /** No triangle or edge smaller than this is refined. */
  readonly floor: number;
}

export function refine(mesh: Triangulation, task: Refinement): void {
  const queue: number[] = [];
  for (let triangle = 0; triangle < mesh.triangleCount; triangle++)
    if (edgeToMend(mesh, triangle, task) >= 0) queue.push(triangle);
  const limit = 3 * mesh.nodeCount + 10_000;
  for (let at = 0; at < queue.length && mesh.nodeCount < limit; at++) {
    const edge = edgeToMend(mesh, queue[at], task);
    const node = edge < 0 ? -1 : mend(mesh, edge, task);
    if (node < 0) continue;
    queue.push(queue[at]);
    const first = mesh.leaving[node];
    for (
      let spoke = first, isDone = false;
      !isDone;
      spoke = mesh.turn(spoke), isDone = spoke === first
    )
      queue.push(triangleOf(spoke));
  }
}

/** The shortest edge of a triangle that is too thin or too long, or −1. */
function edgeToMend(
  mesh: Triangulation,
  triangle: number,
  { sharp, tips, floor }: Refinement,
): number {
  if (mesh.zone[triangle] < 0) return -1;
  const { corner, path, size } = mesh;
  let shortest = 3 * triangle;
  let least = Infinity;
  let isLong = false;
  for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
    const length = edgeLength(mesh, edge);
    isLong ||=
      path[edge] === NO_PATH &&
      normalisedLength(length, size[corner[edge]], size[corner[nextEdge(edge)]]) > LONGEST;
    if (length >= least) continue;
    shortest = edge;
    least = length;
  }
  const isThin = least / 2 < LEAST_SINE * Math.hypot(least / 2, centreHeight(mesh, shortest));
  if (!(isThin || isLong) || least < floor) return -1;
  const nodes = corner.subarray(3 * triangle, 3 * triangle + 3);
  if (nodes.every((node) => tips.has(node))) return -1;
  return isThin || !nodes.some((node) => sharp.has(node)) ? shortest : -1;
}

/** Adds a node for the triangle on an edge, or splits the path that is in the way. Gives the node, or −1. */
function mend(mesh: Triangulation, edge: number, task: Refinement): number {
  const length = edgeLength(mesh, edge);
  const height = Math.min(centreHeight(mesh, edge), OFF_CENTRE * length);
  // Beside an edge that cannot be split, a nearer point may still do.
  for (const share of [1, 0.6, 0.35]) {
    const [x, y] = pointOver(mesh, edge, share * height);
    const triangle = mesh.locate(triangleOf(edge), x, y);
    const cavity =
      triangle < 0
        ? { edge: -1 - triangle, cosine: -1, nearest: 0 }
        : surveyCavity(mesh, triangle, x, y);
    if (cavity.cosine < -0.2) {
      const node = splitPathEdge(mesh, cavity.edge, task);
      if (node >= 0) return node;
    }
    if (cavity.cosine < -0.6 || cavity.nearest < (0.7 * length) ** 2) continue;
    const node = mesh.addNode(x, y, task.sizeAt(mesh.zone[triangle], x, y));
    mesh.insert(node, triangle);
    return node;
  }
  return -1;
}

function splitPathEdge(
  mesh: Triangulation,
  edge: number,
  { graph, cornerNodes, sharp, floor }: Refinement,
): number {
  const { corner, x, y, size } = mesh;
  const [a, b, number] = [corner[edge], corner[nextEdge(edge)], mesh.path[edge]];
  if (number === NO_PATH || sharp.has(a) || sharp.has(b) || edgeLength(mesh, edge) < 2 * floor)
    return -1;
  const path = graph.paths[number];
  const distanceOf = (node: number): number =>
    mesh.anchor[node] !== PINNED
      ? mesh.along[node]
      : node === cornerNodes[path.from]
        ? 0
        : path.length;
  const along = (distanceOf(a) + distanceOf(b)) / 2;
  const rim = [edge, mesh.twin[edge]].flatMap((side) => [nextEdge(side), previousEdge(side)]);
  const isInSight = (point: Point2): boolean =>
    rim.every((side) => mesh.side(corner[side], corner[nextEdge(side)], ...point) > 0);
  // The middle of the curve; or of its chord, if a neighbour is in the way.
  const point = [pointOnPath(path, along), blend2([x[a], y[a]], [x[b], y[b]], 0.5)].find(isInSight);
  if (!point) return -1;
  const node = mesh.addNode(...point, (size[a] + size[b]) / 2, number, along);
  mesh.insertOnEdge(node, edge);
  return node;
}
