import { BoxTree, distance, extentOf, pointAt, simplexBoxes, type Vector3 } from '@fieldline/mesh';
import { weightsOf } from '../geometry/simplex.ts';
import { numbersFrom } from './cells.ts';
import { INTERPOLATIONS, type Interpolation } from './nodes.ts';

/** A field on the nodes of tetrahedra, or of triangles in a plane. */
export class Sampler {
  /** How many points were in no cell, and took the value of the nearest node. */
  misses = 0;
  private readonly points: Float64Array;
  private readonly simplices: Int32Array;
  private readonly width: number;
  private readonly cells: BoxTree;
  private nodes?: BoxTree;

  constructor(points: Float64Array, simplices: Int32Array, width: number) {
    [this.points, this.simplices, this.width] = [points, simplices, width];
    this.cells = new BoxTree(simplexBoxes(points, simplices, width, 1e-9 * extentOf(points)));
  }

  valueAt(
    point: Vector3,
    valueOf: (node: number) => number,
    { into, back }: Interpolation = INTERPOLATIONS.linear,
  ): number {
    const { points, simplices, width } = this;
    let [deepest, sum] = [-1e-7, undefined as number | undefined];
    this.cells.overlapping([...point, ...point], (cell) => {
      const nodes = [...simplices.subarray(width * cell, width * (cell + 1))];
      const weights = weightsOf(
        nodes.map((node) => pointAt(points, node)),
        point,
      ).slice(0, width);
      if (!(Math.min(...weights) > deepest)) return;
      deepest = Math.min(...weights);
      sum = nodes.reduce((total, node, at) => total + weights[at] * into(valueOf(node)), 0);
    });
    if (sum !== undefined) return back(sum);
    this.misses++;
    this.nodes ??= new BoxTree(simplexBoxes(points, numbersFrom(0, points.length / 3), 1));
    const gapTo = (node: number): number => distance(pointAt(points, node), point) ** 2;
    return valueOf(this.nodes.nearest(point, gapTo, Infinity));
  }
}
