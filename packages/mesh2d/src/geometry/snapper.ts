import { gap2, type Point2 } from '@fieldline/mesh';

/** A set of points in which no two are within the tolerance. The first to come keeps its position. */
export class Snapper {
  readonly points: Point2[] = [];
  private readonly tolerance: number;
  private readonly cells = new Map<number, number[]>();

  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  /** The number of the nearest point within the tolerance, or else of this one, which is added. */
  snap(point: Point2): number {
    const [i, j] = point.map((value) => Math.floor(value / this.tolerance));
    // Cells that share a key only make a longer list.
    const keyOf = (column: number, row: number): number =>
      (Math.imul(column, 0x9e3779b1) + (row | 0)) >> 0;
    let [nearest, least] = [-1, this.tolerance];
    for (let n = 0; n < 9; n++) {
      for (const other of this.cells.get(keyOf(i + (n % 3) - 1, j + Math.floor(n / 3) - 1)) ?? []) {
        const gap = gap2(point, this.points[other]);
        if (gap <= least) [nearest, least] = [other, gap];
      }
    }
    if (nearest >= 0) return nearest;
    if (!this.cells.get(keyOf(i, j))?.push(this.points.length))
      this.cells.set(keyOf(i, j), [this.points.length]);
    return this.points.push(point) - 1;
  }
}
