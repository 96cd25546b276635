// A wire takes a chain of nodes, each sharing an element with the next. A chain along element edges
// would not do: three nodes round a corner cannot lie on one line without flattening that element.
import {
  clamp,
  countBelow,
  distance,
  dot,
  gridBounds,
  nodeIndices,
  nodePosition,
  scale,
  subtract,
  type Vector3,
} from '@fieldline/mesh';
import { spacingAt, type Foundation } from '../foundation.ts';
import { type Point, type Wire } from '../shapes/shape.ts';
import { canReach, snapToWalls } from './walls.ts';

/** In cells. */
const STEP = 0.125;

interface Stop {
  readonly node: number;
  readonly t: number;
  /** From the node to the wire, in cells. An end has −1, so that it always keeps its node. */
  readonly gap: number;
}

/** Adds the wire's nodes to `targets`. Gives false if the cells are too large to show it. */
export function captureWire(
  foundation: Foundation,
  wire: Wire,
  targets: Map<number, Point>,
): boolean {
  for (const run of runsInside(foundation, wire)) {
    const stops = findStops(foundation, wire, run);
    if (stops.length === 0) return false;
    const isWhole = run[0] === 0 && run.at(-1) === 1;
    const isClosed = distance(wire.at(0), wire.at(1)) < 1e-9 * wire.length;
    if (isWhole && wire.length > 0 && stops.length < (isClosed ? 4 : 2)) return false;
    for (const stop of thin(foundation, stops)) {
      const isEnd = stop.gap < 0;
      if (!isEnd && targets.has(stop.node)) continue;
      const at = (t: number): Point => snapToWalls(foundation, wire.at(t));
      const nearest = isEnd ? at(stop.t) : at(footOf(foundation, wire, stop));
      const isReached = canReach(foundation, nodeIndices(foundation.grid, stop.node), nearest);
      targets.set(stop.node, isReached ? nearest : at(stop.t));
    }
  }
  return true;
}

function inCells(vector: Point, spacing: Point): Vector3 {
  return [vector[0] / spacing[0], vector[1] / spacing[1], vector[2] / spacing[2]];
}

function velocity(wire: Wire, t: number): Vector3 {
  return scale(subtract(wire.at(t + 1e-6), wire.at(t - 1e-6)), 5e5);
}

/** The indices of a node of the foundation that is next to a point. */
function indicesNear({ axes }: Foundation, point: Point): number[] {
  return axes.map((axis, a) => Math.min(countBelow(axis, point[a]), axis.length - 1));
}

/** Closely spaced values of t, for each stretch of the wire that is inside the solution volume. */
function runsInside(foundation: Foundation, wire: Wire): number[][] {
  const { min, max } = gridBounds(foundation.grid);
  const beyond = (point: Point): number =>
    distance(point, point.map((value, a) => clamp(value, min[a], max[a])) as Vector3);
  const isInside = (t: number): boolean => beyond(snapToWalls(foundation, wire.at(t))) === 0;
  const wallBetween = (inside: number, outside: number): number => {
    // Aim for the wall itself, unless the wire only grazes it.
    const test = beyond(wire.at(inside)) === 0 ? (t: number) => beyond(wire.at(t)) === 0 : isInside;
    for (let halving = 0; halving < 50; halving++) {
      if (test((inside + outside) / 2)) inside = (inside + outside) / 2;
      else outside = (inside + outside) / 2;
    }
    return inside;
  };
  const runs = isInside(0) ? [[0]] : [];
  for (let t = 0; t < 1 && wire.length > 0;) {
    const point = wire.at(t);
    const spacing = indicesNear(foundation, point).map((index, a) => foundation.spacings[a][index]);
    const speed = Math.max(...inCells(velocity(wire, t), spacing as Vector3).map(Math.abs));
    const step = Math.max(Math.min(STEP / speed, 1 / 64), beyond(point) / wire.length, 1e-15);
    const next = Math.min(1, t + step);
    if (isInside(next) && !isInside(t)) runs.push([wallBetween(next, t)]);
    if (isInside(next) || isInside(t))
      runs.at(-1)?.push(isInside(next) ? next : wallBetween(t, next));
    t = next;
  }
  return runs;
}

/** The node nearest to each point of a run, each next to the one before. None if one is out of reach. */
function findStops(foundation: Foundation, wire: Wire, run: readonly number[]): Stop[] {
  const { grid } = foundation;
  const stops: Stop[] = [];
  let around = indicesNear(foundation, wire.at(run[0]));
  for (const [at, t] of run.entries()) {
    const point = snapToWalls(foundation, wire.at(t));
    let best: Stop | undefined;
    for (let n = 0; n < 27; n++) {
      const [i, j, k] = [
        around[0] + (n % 3) - 1,
        around[1] + (Math.floor(n / 3) % 3) - 1,
        around[2] + Math.floor(n / 9) - 1,
      ];
      if (!canReach(foundation, [i, j, k], point)) continue;
      const node = i + grid.nx * (j + grid.ny * k);
      const gap = Math.hypot(
        ...inCells(subtract(point, nodePosition(grid, node)), spacingAt(foundation, node)),
      );
      if (!best || gap < best.gap - 1e-9) best = { node, t, gap };
    }
    if (!best) return [];
    const stop = at === 0 || at === run.length - 1 ? { ...best, gap: -1 } : best;
    const last = stops.at(-1);
    if (last?.node !== stop.node) stops.push(stop);
    else if (stop.gap < last.gap) stops[stops.length - 1] = stop;
    around = nodeIndices(grid, stop.node);
  }
  return stops;
}

/** Drops each node whose two neighbours in the chain share an element, the furthest first. */
function thin({ grid }: Foundation, stops: readonly Stop[]): Stop[] {
  const [before, after] = [-1, 1].map((way) => stops.map((_, at) => at + way));
  const dropped = new Set<number>();
  for (const at of [...stops.keys()].sort((a, b) => stops[b].gap - stops[a].gap)) {
    if (stops[at].gap < 0) continue;
    const [from, to] = [before[at], after[at]].map((other) => nodeIndices(grid, stops[other].node));
    const steps = subtract(from, to).map(Math.abs);
    if (Math.max(...steps) !== 1) continue;
    dropped.add(at);
    [after[before[at]], before[after[at]]] = [after[at], before[at]];
  }
  return stops.filter((_, at) => !dropped.has(at));
}

/** Where the wire passes closest to a node. */
function footOf(foundation: Foundation, wire: Wire, { node, t }: Stop): number {
  const [position, spacing] = [nodePosition(foundation.grid, node), spacingAt(foundation, node)];
  for (let iteration = 0; iteration < 3; iteration++) {
    const way = inCells(velocity(wire, t), spacing);
    t = clamp(t + dot(inCells(subtract(position, wire.at(t)), spacing), way) / dot(way, way), 0, 1);
  }
  return t;
}
