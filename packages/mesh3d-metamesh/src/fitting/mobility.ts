import {
  AT_HOME,
  FOLLOWING,
  ON_OPEN_PART,
  ON_SURFACE,
  spacingAt,
  wallBits,
  type Foundation,
} from '../foundation.ts';
import { Constraints } from './constraints.ts';
import type { Surface } from './surface.ts';

/** How readily nodes move, against 1 for a free node or for sliding along a surface. */
export interface Freedom {
  readonly acrossSurface: number;
  readonly offOpenPart: number;
}

/** The layout of a node's record: a symmetric 3 × 3 matrix, then a vector, then a count. */
export const MOBILITY = 0;
export const MOVE = 9;
export const PULLS = 12;
const RECORD = 13;

/**
 * The nodes as untangling sees them. Each has the matrix that turns a pull on it into its move,
 * the sum of its moves in this sweep, and the number of poor corners that pull on it.
 */
export class MobileNodes {
  records = new Float64Array(1024 * RECORD);
  readonly nodes: number[] = [];
  /** By node, 1 + its place in `nodes`, or 0. */
  private readonly places: Int32Array;
  private readonly constraints = new Constraints();
  private readonly foundation: Foundation;
  private readonly surface: Surface;
  private readonly freedom: Freedom;

  constructor(foundation: Foundation, surface: Surface, freedom: Freedom) {
    this.freedom = freedom;
    this.foundation = foundation;
    this.surface = surface;
    this.places = new Int32Array(foundation.role.length);
  }

  /** Where a node's record starts. A first call for a node may replace `records`. */
  recordOf(node: number): number {
    if (this.places[node] === 0) this.admit(node);
    return RECORD * (this.places[node] - 1);
  }

  private admit(node: number): void {
    const { foundation, surface, constraints, freedom } = this;
    const at = RECORD * this.nodes.length + MOBILITY;
    this.places[node] = this.nodes.push(node);
    if (at >= this.records.length) {
      const grown = new Float64Array(2 * this.records.length);
      grown.set(this.records);
      this.records = grown;
    }
    const role = foundation.role[node];
    if (role === AT_HOME) foundation.role[node] = FOLLOWING;
    const reach = spacingAt(foundation, node);
    const walls = wallBits(foundation, node);
    for (let axis = 0; axis < 3; axis++) if (walls & (1 << axis)) reach[axis] = 0;
    if (role === ON_OPEN_PART) {
      const normal = foundation.sheetNormals.get(node);
      constraints.reset(normal ? walls : 7);
      if (normal)
        constraints.add(normal[0] * reach[0], normal[1] * reach[1], normal[2] * reach[2], 0);
    } else if (role === ON_SURFACE) constraints.confine(surface, surface.slots[node] - 1);
    else constraints.reset(foundation.held[node]);
    const across = role === ON_OPEN_PART ? freedom.offOpenPart : freedom.acrossSurface;
    const { directions, count } = constraints;
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++) {
        let entry = row === column ? 1 : 0;
        for (let held = 0; held < 3 * count; held += 3) {
          entry -= (1 - across) * directions[held + row] * directions[held + column];
        }
        this.records[at + 3 * row + column] = entry * reach[row] * reach[column];
      }
    }
  }
}
