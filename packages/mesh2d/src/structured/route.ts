// Finds the chain of grid edges that is to follow a path: the cheapest, by Dijkstra's method, where a
// node costs the square of its move and no triangle whose corners are all fixed may be inverted.
import { clamp, type Point2 } from '@fieldline/mesh';
import { headingAt, pointOnPath, type Path } from '../geometry/path.ts';
import { FREE, putOnPath } from '../plane-mesh.ts';
import type { Fitting } from './fitting.ts';
import { cellSizeAt, innerNodesNear, squaredMove, type Foundation } from './foundation.ts';
import { Heap } from './heap.ts';

/** Makes a route of fewer nodes the cheaper. */
const NODE_COST = 0.1;

/** Where along the path a node is nearest to it, and how long a cell is there, along the path. */
export type Band = ReadonlyMap<number, { readonly along: number; readonly cell: number }>;

interface Visit {
  readonly node: number;
  readonly along: number;
  readonly point: Point2;
  readonly cost: number;
  readonly before?: Visit;
}

export function bandOf(foundation: Foundation, path: Path): Band {
  const band = new Map<number, { along: number; cell: number; gap: number }>();
  for (let along = 0, isLast = false; !isLast;) {
    isLast = along === path.length;
    const [point, heading] = [pointOnPath(path, along), headingAt(path, along)];
    const size = cellSizeAt(foundation, point);
    const [speedX, speedY] = [heading[0] / size[0], heading[1] / size[1]];
    const cell = 1 / Math.hypot(speedX, speedY);
    for (const node of innerNodesNear(foundation, point, 2)) {
      const gap = squaredMove(foundation, node, point, size);
      if (gap >= (band.get(node)?.gap ?? Infinity)) continue;
      const ahead =
        (((foundation.x[node] - point[0]) / size[0]) * speedX +
          ((foundation.y[node] - point[1]) / size[1]) * speedY) *
        cell;
      band.set(node, { along: along + cell * clamp(ahead, -0.5, 0.5), cell, gap });
    }
    along = Math.min(path.length, along + Math.min(cell / 2, path.length / 4));
  }
  return band;
}

/** Clamps nodes along a path. Gives the point at which the way was blocked, if it was. */
export function routePath(fitting: Fitting, number: number, band: Band): Point2 | undefined {
  const { mesh, foundation } = fitting;
  const path = mesh.graph.paths[number];
  const [start, goal] = [mesh.cornerNodes[path.from], mesh.cornerNodes[path.to]];
  const done = new Set<number>();
  const heap = new Heap<Visit>();
  let furthest: Visit = { node: start, along: 0, point: path.points[0], cost: 0 };
  heap.push(furthest);
  for (let visit = heap.pop(); visit; visit = heap.pop()) {
    if (visit.node === goal && visit.before) return commit(fitting, number, visit);
    if (done.has(visit.node)) continue;
    done.add(visit.node);
    if (visit.along > furthest.along) furthest = visit;
    const here = visit;
    const { before } = here;
    const placed = (node: number): Point2 | undefined =>
      node === here.node
        ? here.point
        : node === before?.node
          ? before.point
          : fitting.clamped(node);
    for (const node of fitting.neighbours(here.node)) {
      const near = band.get(node);
      if (node !== goal && (!near || done.has(node) || mesh.anchor[node] !== FREE)) continue;
      if (
        before
          ? fitting.neighbours(node).includes(before.node) && !isTaken(fitting, before.node, node)
          : !mayLeave(fitting, 2 * number, node)
      )
        continue;
      if (node === goal && !mayLeave(fitting, 2 * number + 1, here.node)) continue;
      const room = Math.min(0.25 * (near?.cell ?? 0), (path.length - here.along) / 3);
      const along =
        node === goal
          ? path.length
          : clamp(near?.along ?? 0, here.along + room, path.length - room);
      const point = pointOnPath(path, along);
      const move =
        node === goal
          ? 0
          : squaredMove(foundation, node, point, cellSizeAt(foundation, point)) +
            (fitting.noise.get(node) ?? 0);
      const cost = here.cost + NODE_COST + move + fitting.triangleCost(node, point, placed);
      if (cost < Infinity) heap.push({ node, along, point, cost, before: here });
    }
  }
  return furthest.point;
}

/** Whether another path already runs along the edge between two corners. */
function isTaken({ mesh, firstSteps }: Fitting, a: number, b: number): boolean {
  const corner =
    mesh.anchor[a] === FREE || mesh.anchor[b] === FREE ? -1 : mesh.cornerNodes.indexOf(a);
  return corner >= 0 && mesh.graph.corners[corner].ends.some((end) => firstSteps[end] === b);
}

/** Whether a path may leave its corner by a neighbour, keeping its turn among the others and leaving them room. */
function mayLeave(fitting: Fitting, end: number, neighbour: number): boolean {
  const { mesh, firstSteps } = fitting;
  const path = mesh.graph.paths[end >> 1];
  const corner = end & 1 ? path.to : path.from;
  const { ends } = mesh.graph.corners[corner];
  const around = fitting.neighbours(mesh.cornerNodes[corner]);
  const taken = ends.map((other) => firstSteps[other]);
  if (taken.includes(neighbour)) return false;
  if (taken.every((node) => node < 0)) return true;
  return [1, -1].every((way) => {
    const turnOf = (steps: number): number =>
      (ends.indexOf(end) + way * steps + ends.length * steps) % ends.length;
    let waiting = 0;
    while (taken[turnOf(waiting + 1)] < 0) waiting++;
    for (let slot = around.indexOf(neighbour), room = 0; ;) {
      slot = (slot + way + 6) % 6;
      const node = around[slot];
      if (node < 0 || taken.includes(node))
        return node === taken[turnOf(waiting + 1)] && room >= waiting;
      if (mesh.anchor[node] < 0) room++;
    }
  });
}

function commit({ mesh, firstSteps }: Fitting, number: number, arrival: Visit): undefined {
  firstSteps[2 * number + 1] = arrival.before?.node ?? -1;
  for (let visit = arrival; visit.before; visit = visit.before) {
    if (visit !== arrival) putOnPath(mesh, mesh.graph, visit.node, number, visit.along);
    firstSteps[2 * number] = visit.node;
  }
}
