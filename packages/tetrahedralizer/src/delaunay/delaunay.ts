import {
  cross,
  distance,
  norm,
  pointAt,
  seededRandom,
  subtract,
  type Vector3,
} from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import { curveOrder, insertionOrder } from './order.ts';
import { orientation } from './predicates.ts';
import { Triangulation } from './triangulation.ts';

/**
 * Each point is lifted at random by up to this share of its spacing times the largest coordinate.
 * That is far above round-off, so four points that miss a circle only by round-off never make a flat
 * tetrahedron. The last attempt has none, for points so close that a lift would hide one.
 */
const LIFTS = [1e-9, 1e-12, 0];
/** As a share of the largest coordinate: a tetrahedron thinner than this is only round-off. */
const THINNEST = 1e-13;
const BETWEEN_REPORTS = 1 << 15;

/** The tetrahedra of distinct points, four corners each. There are none if they lie in one plane. */
export async function delaunay(points: Float64Array, progress: Progress): Promise<Int32Array> {
  const count = points.length / 3;
  const random = seededRandom(count);
  const curve = curveOrder(points);
  const places = insertionOrder(count, random);
  // A power of two changes no digit.
  const largest = points.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const factor = 2 ** -Math.ceil(Math.log2(largest || 1));
  const gaps = new Float64Array(count + 1).fill(2);
  for (let at = 1; at < count; at++)
    gaps[at] = factor * distance(pointAt(points, curve[at - 1]), pointAt(points, curve[at]));
  const vertices = new Float64Array(4 * count);
  for (let attempt = 0; ; attempt++) {
    places.forEach((place, vertex) => {
      for (let axis = 0; axis < 3; axis++)
        vertices[4 * vertex + axis] = factor * points[3 * curve[place] + axis];
      vertices[4 * vertex + 3] = LIFTS[attempt] * random() * Math.min(gaps[place], gaps[place + 1]);
    });
    const first = firstTetrahedron(vertices);
    if (!first) return new Int32Array();
    const triangulation = new Triangulation(vertices, first);
    for (let from = 0; from < count; from += BETWEEN_REPORTS) {
      await progress('connecting points', from / count);
      insertRange(triangulation, from, Math.min(count, from + BETWEEN_REPORTS), first);
    }
    triangulation.finish();
    const numbers = places.map((place) => curve[place]);
    const { tetrahedra, used } = solidsOf(triangulation, vertices, numbers);
    if (used === count || attempt === LIFTS.length - 1) return tetrahedra;
  }
}

function insertRange(mesh: Triangulation, from: number, to: number, done: number[]): void {
  for (let vertex = from; vertex < to; vertex++) if (!done.includes(vertex)) mesh.insert(vertex);
}

/** Four vertices that are far from any one plane, if there are such. */
function firstTetrahedron(vertices: Float64Array): number[] | undefined {
  const count = vertices.length / 4;
  const from0 = (vertex: number): Vector3 =>
    subtract(positionOf(vertices, vertex), positionOf(vertices, 0));
  /** The first few are spread over the whole set, so a good one among them will do. */
  const best = (measure: (vertex: number) => number): number => {
    let [found, most] = [0, 0];
    for (let vertex = 1; vertex < count && (vertex < 200 || most < 1e-9); vertex++)
      if (measure(vertex) > most) [found, most] = [vertex, measure(vertex)];
    return found;
  };
  if (count < 4) return undefined;
  const b = best((vertex) => norm(from0(vertex)));
  const c = best((vertex) => norm(cross(from0(b), from0(vertex))));
  const d = best((vertex) => Math.abs(orientation(vertices, 0, b, c, vertex)));
  const side = orientation(vertices, 0, b, c, d);
  return side === 0 ? undefined : side > 0 ? [0, b, c, d] : [0, c, b, d];
}

/** Leaves out the flat tetrahedra that round-off puts on a flat side of the hull. */
function solidsOf(
  mesh: Triangulation,
  vertices: Float64Array,
  numbers: Int32Array,
): { tetrahedra: Int32Array; used: number } {
  const { cells, end } = mesh;
  const isFlat = (cell: number): boolean => {
    const [a, b, c, d] = cells.subarray(cell, cell + 4);
    const [origin, ...others] = [a, b, c, d].map((vertex) => positionOf(vertices, vertex));
    const [u, v, w] = others.map((corner) => subtract(corner, origin));
    const areas = norm(cross(u, v)) + norm(cross(v, w)) + norm(cross(w, u));
    const lengths = norm(u) + norm(v) + norm(w);
    return orientation(vertices, a, b, c, d) < THINNEST * (areas + THINNEST * lengths);
  };
  const isGone = new Uint8Array(end / 8);
  const outer: number[] = [];
  for (let cell = 0; cell < end; cell += 8) {
    if (mesh.isSolid(cell)) continue;
    isGone[cell >> 3] = 1;
    if (cells[cell] >= -1) outer.push(cell);
  }
  for (const cell of outer) {
    for (const face of cells.subarray(cell + 4, cell + 8)) {
      if (isGone[face >> 3] || !isFlat(face & ~7)) continue;
      isGone[face >> 3] = 1;
      outer.push(face & ~7);
    }
  }
  const isUsed = new Uint8Array(numbers.length);
  // The corners are moved up within the same array, which is no longer needed.
  let filled = 0;
  for (let cell = 0; cell < end; cell += 8) {
    for (let corner = cell; corner < cell + 4 && !isGone[cell >> 3]; corner++) {
      isUsed[cells[corner]] = 1;
      cells[filled++] = numbers[cells[corner]];
    }
  }
  return { tetrahedra: cells.subarray(0, filled), used: isUsed.reduce((sum, one) => sum + one, 0) };
}

function positionOf(vertices: Float64Array, vertex: number): Vector3 {
  return [vertices[4 * vertex], vertices[4 * vertex + 1], vertices[4 * vertex + 2]];
}
