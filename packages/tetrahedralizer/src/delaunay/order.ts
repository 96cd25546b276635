import { boundsOfPoints } from '@fieldline/mesh';

/** Each round has this many times the points of the one before. */
const GROWTH = 8;
const FEWEST = 100;

/** The points along a Morton curve, which halves their box again and again across its longest side. */
export function curveOrder(points: Float64Array): Int32Array {
  const order = new Int32Array(points.length / 3).map((_, point) => point);
  const sorted = points.slice();
  const swap = (a: number, b: number): void => {
    const point = order[a];
    order[a] = order[b];
    order[b] = point;
    for (let axis = 0; axis < 3; axis++) {
      const value = sorted[3 * a + axis];
      sorted[3 * a + axis] = sorted[3 * b + axis];
      sorted[3 * b + axis] = value;
    }
  };
  const sort = (from: number, to: number, box: Float64Array, depth: number): void => {
    if (to - from < 2 || depth > 200) return;
    const [width, height, length] = [box[3] - box[0], box[4] - box[1], box[5] - box[2]];
    const axis = width >= height && width >= length ? 0 : height >= length ? 1 : 2;
    const [low, high] = [box[axis], box[axis + 3]];
    const pivot = (low + high) / 2;
    let middle = from;
    for (let at = from; at < to; at++) if (sorted[3 * at + axis] < pivot) swap(at, middle++);
    box[axis + 3] = pivot;
    sort(from, middle, box, depth + 1);
    box[axis + 3] = high;
    box[axis] = pivot;
    sort(middle, to, box, depth + 1);
    box[axis] = low;
  };
  const { min, max } = boundsOfPoints(points);
  sort(0, order.length, Float64Array.of(...min, ...max), 0);
  return order;
}

/**
 * Places in the curve's order, in rounds of growing size that are drawn at random (Amenta, Choi and
 * Rote, 2003). Each point is then near the last, and disturbs few tetrahedra.
 */
export function insertionOrder(count: number, random: () => number): Int32Array {
  const last = Math.max(0, Math.ceil(Math.log(count / FEWEST) / Math.log(GROWTH)));
  const rounds = new Uint8Array(count).map(
    () => last - Math.min(last, Math.floor(-Math.log(random()) / Math.log(GROWTH))),
  );
  const order = new Int32Array(count);
  for (let round = 0, filled = 0; round <= last; round++) {
    for (let at = 0; at < count; at++) if (rounds[at] === round) order[filled++] = at;
  }
  return order;
}
