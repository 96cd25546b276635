// The mesh that both engines build and that every later stage works on.
import { incidenceOf, type Incidence, type Point2 } from '@fieldline/mesh';
import type { Graph } from './geometry/graph.ts';
import { pointOnPath } from './geometry/path.ts';

/** Values of `anchor`, besides the number of a path. */
export const FREE = -1;
export const PINNED = -2;

export interface Nodes {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly anchor: Int32Array;
  /** For a node on a path, its distance along it. */
  readonly along: Float64Array;
}

export interface PlaneMesh extends Nodes, Incidence {
  readonly graph: Graph;
  /** The corners of a cell, anticlockwise; `cells` has those of each in turn. */
  readonly width: 3 | 4;
  readonly cells: Int32Array;
  /** By corner of the graph, its node. */
  readonly cornerNodes: Int32Array;
}

export function planeMesh(
  graph: Graph,
  { x, y, anchor, along }: Nodes,
  cornerNodes: Int32Array,
  cells: Int32Array,
  width: 3 | 4,
): PlaneMesh {
  return { graph, x, y, anchor, along, cornerNodes, cells, width, ...incidenceOf(x.length, cells) };
}

export function cellCountOf({ cells, width }: PlaneMesh): number {
  return cells.length / width;
}

/** By path: its nodes in order, corners included. */
export function chainsOf({ graph, anchor, along, cornerNodes }: PlaneMesh): number[][] {
  const inner = graph.paths.map((): number[] => []);
  anchor.forEach((path, node) => path >= 0 && inner[path].push(node));
  return graph.paths.map(({ from, to }, path) => [
    cornerNodes[from],
    ...inner[path].sort((a, b) => along[a] - along[b]),
    cornerNodes[to],
  ]);
}

export function putOnPath(
  nodes: Nodes,
  graph: Graph,
  node: number,
  path: number,
  distance: number,
): void {
  [nodes.x[node], nodes.y[node]] = pointOnPath(graph.paths[path], distance);
  nodes.anchor[node] = path;
  nodes.along[node] = distance;
}

/** The place in `cells` of the next corner of the same cell; with `steps` of width − 1, the one before. */
export function placeAfter(place: number, width: number, steps = 1): number {
  return (place % width) + steps < width ? place + steps : place + steps - width;
}

/** Twice the area of the triangle of a corner and its two neighbours. */
export function cornerArea({ x, y, cells, width }: PlaneMesh, place: number): number {
  const own = cells[place];
  const next = cells[placeAfter(place, width)];
  const before = cells[placeAfter(place, width, width - 1)];
  return (x[next] - x[own]) * (y[before] - y[own]) - (y[next] - y[own]) * (x[before] - x[own]);
}

export function cellArea(mesh: PlaneMesh, cell: number): number {
  const first = mesh.width * cell;
  return (cornerArea(mesh, first) + (mesh.width === 4 ? cornerArea(mesh, first + 2) : 0)) / 2;
}

export function cellCentre({ x, y, cells, width }: PlaneMesh, cell: number): Point2 {
  let [sumX, sumY] = [0, 0];
  for (let at = width * cell; at < width * (cell + 1); at++) {
    sumX += x[cells[at]];
    sumY += y[cells[at]];
  }
  return [sumX / width, sumY / width];
}

/** The least sine of a cell's angles, which is its scaled Jacobian: 0 or less if it is inverted. */
export function cellQuality({ x, y, cells, width }: PlaneMesh, cell: number): number {
  const first = width * cell;
  const last = cells[first + width - 1];
  let inX = x[cells[first]] - x[last];
  let inY = y[cells[first]] - y[last];
  let least = 1;
  for (let corner = 0; corner < width; corner++) {
    const own = cells[first + corner];
    const next = cells[corner + 1 < width ? first + corner + 1 : first];
    const outX = x[next] - x[own];
    const outY = y[next] - y[own];
    const product = inX * outY - inY * outX;
    const signedSquare =
      (product * Math.abs(product)) / ((inX * inX + inY * inY) * (outX * outX + outY * outY));
    if (!(signedSquare >= least)) least = signedSquare || 0;
    inX = outX;
    inY = outY;
  }
  return least < 0 ? -Math.sqrt(-least) : Math.sqrt(least);
}

/** The least quality of the cells at a node. */
export function qualityAround(mesh: PlaneMesh, node: number): number {
  let least = 1;
  for (let n = mesh.starts[node]; n < mesh.starts[node + 1]; n++) {
    least = Math.min(least, cellQuality(mesh, Math.floor(mesh.places[n] / mesh.width)));
  }
  return least;
}

/** The place of `from` in the cell that has a side from it to `to`, and so lies to the left; or −1. */
export function sideBetween(
  { starts, places, cells, width }: PlaneMesh,
  from: number,
  to: number,
): number {
  for (let n = starts[from]; n < starts[from + 1]; n++)
    if (cells[placeAfter(places[n], width)] === to) return places[n];
  return -1;
}
