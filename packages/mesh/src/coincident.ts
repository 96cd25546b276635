import { boundsOfPoints } from './bounds.ts';
import { distance } from './vector.ts';

/** The diagonal of the box round some points. */
export function extentOf(points: Float64Array): number {
  const { min, max } = boundsOfPoints(points);
  return points.length > 0 ? distance(min, max) : 0;
}

/** By point: the first that is within `tolerance` of it. Only `candidates` take part, if given. */
export function firstCoincident(
  points: Float64Array,
  tolerance: number,
  candidates?: Int32Array,
): Int32Array {
  const count = points.length / 3;
  const firsts = new Int32Array(count).map((_, point) => point);
  const { min, max } = boundsOfPoints(points);
  const cell = Math.max(8 * tolerance, 1e-9 * distance(min, max)) || 1;
  const heads = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);
  const next = new Int32Array(count);
  const index = (point: number, axis: number, shift: number): number =>
    Math.floor((points[3 * point + axis] + shift - min[axis]) / cell + 0.37);
  const slotOf = (i: number, j: number, k: number): number => {
    const mixed = Math.imul(i, 0x9e3779b1) + Math.imul(j, 0x85ebca6b) + Math.imul(k, 0xc2b2ae35);
    return (mixed ^ (mixed >>> 15)) & (heads.length - 1);
  };
  const search = (point: number, slot: number): void => {
    for (let other = heads[slot]; other >= 0; other = next[other]) {
      let square = 0;
      for (let axis = 0; axis < 3; axis++)
        square += (points[3 * point + axis] - points[3 * other + axis]) ** 2;
      if (square <= tolerance * tolerance && other < firsts[point]) firsts[point] = other;
    }
  };
  for (let at = 0; at < (candidates?.length ?? count); at++) {
    const point = candidates ? candidates[at] : at;
    for (let i = index(point, 0, -tolerance); i <= index(point, 0, tolerance); i++) {
      for (let j = index(point, 1, -tolerance); j <= index(point, 1, tolerance); j++) {
        for (let k = index(point, 2, -tolerance); k <= index(point, 2, tolerance); k++)
          search(point, slotOf(i, j, k));
      }
    }
    if (firsts[point] !== point) continue;
    const slot = slotOf(index(point, 0, 0), index(point, 1, 0), index(point, 2, 0));
    next[point] = heads[slot];
    heads[slot] = point;
  }
  return firsts;
}
