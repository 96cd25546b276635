import type { Vector3 } from './hex-grid.ts';

const LEAF_ITEMS = 4;
/** Deeper than this, items are simply halved, which bounds the depth whatever their spread. */
const SPATIAL_DEPTH = 48;

/** A bounding-volume hierarchy over items that are known by their number. */
export class BoxTree {
  /** By tree node: the least x, y, z and the greatest. */
  private readonly boxes: Float64Array;
  /** By tree node: a leaf's range in `items`, or a branch's first child and 0. Node 0 is the root. */
  private readonly starts: Int32Array;
  private readonly counts: Int32Array;
  private readonly items: Int32Array;
  private readonly stack = new Int32Array(256);
  private readonly gaps = new Float64Array(256);
  private used = 1;

  /** `itemBoxes` holds six numbers an item, laid out like `boxes`. There is at least one item. */
  constructor(itemBoxes: Float64Array) {
    const count = itemBoxes.length / 6;
    this.items = new Int32Array(count).map((_, item) => item);
    this.boxes = new Float64Array(12 * count);
    this.starts = new Int32Array(2 * count);
    this.counts = new Int32Array(2 * count);
    const centres = new Float64Array(3 * count);
    for (let item = 0; item < count; item++) {
      for (let axis = 0; axis < 3; axis++) {
        centres[3 * item + axis] = itemBoxes[6 * item + axis] + itemBoxes[6 * item + 3 + axis];
      }
    }
    this.split(centres, 0, 0, count, 0);
    this.measure(itemBoxes);
  }

  /**
   * The item with the least `squaredGap`, which is never less than the squared distance from
   * `point` to the item's box, or −1 if none is below `limit`.
   */
  nearest(point: Readonly<Vector3>, squaredGap: (item: number) => number, limit: number): number {
    const { starts, counts, items, stack, gaps } = this;
    const [x, y, z] = [point[0], point[1], point[2]];
    let best = -1;
    stack[0] = gaps[0] = 0;
    for (let depth = 1; depth > 0;) {
      if (gaps[--depth] >= limit) continue;
      const start = starts[stack[depth]];
      const count = counts[stack[depth]];
      for (let at = start; at < start + count; at++) {
        const gap = squaredGap(items[at]);
        if (!(gap < limit)) continue;
        limit = gap;
        best = items[at];
      }
      if (count > 0) continue;
      const first = this.squaredGapTo(start, x, y, z);
      const second = this.squaredGapTo(start + 1, x, y, z);
      const nearer = first <= second ? 0 : 1;
      stack[depth] = start + 1 - nearer;
      gaps[depth++] = nearer ? first : second;
      stack[depth] = start + nearer;
      gaps[depth++] = nearer ? second : first;
    }
    return best;
  }

  /** Visits at least every item whose box the endless line passes through. */
  alongLine(
    origin: Readonly<Vector3>,
    way: Readonly<Vector3>,
    visit: (item: number) => void,
  ): void {
    const { boxes, starts, counts, items, stack } = this;
    const [x, y, z] = [origin[0], origin[1], origin[2]];
    const [perX, perY, perZ] = [
      1 / (way[0] || 1e-200),
      1 / (way[1] || 1e-200),
      1 / (way[2] || 1e-200),
    ];
    // Along each axis, which side of a box the line meets first.
    const [inX, inY, inZ] = [perX < 0 ? 3 : 0, perY < 0 ? 3 : 0, perZ < 0 ? 3 : 0];
    stack[0] = 0;
    for (let depth = 1; depth > 0;) {
      const node = stack[--depth];
      const at = 6 * node;
      const enters = Math.max(
        (boxes[at + inX] - x) * perX,
        (boxes[at + 1 + inY] - y) * perY,
        (boxes[at + 2 + inZ] - z) * perZ,
      );
      const leaves = Math.min(
        (boxes[at + 3 - inX] - x) * perX,
        (boxes[at + 4 - inY] - y) * perY,
        (boxes[at + 5 - inZ] - z) * perZ,
      );
      if (enters > leaves) continue;
      for (let n = 0; n < counts[node]; n++) visit(items[starts[node] + n]);
      if (counts[node] > 0) continue;
      stack[depth++] = starts[node];
      stack[depth++] = starts[node] + 1;
    }
  }

  /** Visits at least every item whose box overlaps `box`, which is laid out like an item's. */
  overlapping(box: ArrayLike<number>, visit: (item: number) => void): void {
    const { boxes, starts, counts, items, stack } = this;
    stack[0] = 0;
    for (let depth = 1; depth > 0;) {
      const node = stack[--depth];
      let axis = 0;
      while (
        axis < 3 &&
        boxes[6 * node + axis] <= box[3 + axis] &&
        box[axis] <= boxes[6 * node + 3 + axis]
      )
        axis++;
      if (axis < 3) continue;
      for (let n = 0; n < counts[node]; n++) visit(items[starts[node] + n]);
      if (counts[node] > 0) continue;
      stack[depth++] = starts[node];
      stack[depth++] = starts[node] + 1;
    }
  }

  private squaredGapTo(node: number, x: number, y: number, z: number): number {
    const { boxes } = this;
    const at = 6 * node;
    const dx = x < boxes[at] ? boxes[at] - x : x > boxes[at + 3] ? x - boxes[at + 3] : 0;
    const dy = y < boxes[at + 1] ? boxes[at + 1] - y : y > boxes[at + 4] ? y - boxes[at + 4] : 0;
    const dz = z < boxes[at + 2] ? boxes[at + 2] - z : z > boxes[at + 5] ? z - boxes[at + 5] : 0;
    return dx * dx + dy * dy + dz * dz;
  }

  /** Divides a range of items at the middle of the widest spread of their centres. */
  private split(
    centres: Float64Array,
    node: number,
    from: number,
    to: number,
    depth: number,
  ): void {
    const { items } = this;
    if (to - from <= LEAF_ITEMS) {
      this.starts[node] = from;
      this.counts[node] = to - from;
      return;
    }
    let widest = -1;
    let axis = 0;
    let pivot = 0;
    // A sample of the items is enough to choose by.
    const stride = 1 + ((to - from) >> 5);
    for (let trial = 0; trial < 3; trial++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = from; at < to; at += stride) {
        const centre = centres[3 * items[at] + trial];
        if (centre < low) low = centre;
        if (centre > high) high = centre;
      }
      if (high - low <= widest) continue;
      widest = high - low;
      axis = trial;
      pivot = (low + high) / 2;
    }
    let middle = from;
    for (let at = from; at < to; at++) {
      const item = items[at];
      if (centres[3 * item + axis] >= pivot) continue;
      items[at] = items[middle];
      items[middle++] = item;
    }
    if (middle === from || middle === to || depth > SPATIAL_DEPTH) middle = (from + to) >> 1;
    const first = this.used;
    this.starts[node] = first;
    this.used += 2;
    this.split(centres, first, from, middle, depth + 1);
    this.split(centres, first + 1, middle, to, depth + 1);
  }

  /** Children come after their parent, so one pass backwards fills every box. */
  private measure(itemBoxes: Float64Array): void {
    const { boxes, starts, counts, items } = this;
    for (let node = this.used - 1; node >= 0; node--) {
      const isLeaf = counts[node] > 0;
      const source = isLeaf ? itemBoxes : boxes;
      for (let n = 0; n < (isLeaf ? counts[node] : 2); n++) {
        const from = 6 * (isLeaf ? items[starts[node] + n] : starts[node] + n);
        for (let side = 0; side < 6; side++) {
          const value = source[from + side];
          const known = boxes[6 * node + side];
          if (n === 0 || (side < 3 ? value < known : value > known)) boxes[6 * node + side] = value;
        }
      }
    }
  }
}

/** The boxes of simplices with `corners` points each, for a `BoxTree`, grown by `margin`. */
export function simplexBoxes(
  points: Float64Array,
  simplices: Int32Array,
  corners: number,
  margin = 0,
): Float64Array {
  const boxes = new Float64Array((6 * simplices.length) / corners);
  for (let item = 0; 6 * item < boxes.length; item++) {
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let corner = 0; corner < corners; corner++) {
        const value = points[3 * simplices[corners * item + corner] + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      boxes[6 * item + axis] = low - margin;
      boxes[6 * item + 3 + axis] = high + margin;
    }
  }
  return boxes;
}
