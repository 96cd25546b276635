import { AXES, type Vector3 } from '@fieldline/mesh';
import { spacingAt, wallBits, type Foundation } from '../foundation.ts';
import { confinement, Constraints } from './projection.ts';
import type { Surface } from './surface-nodes.ts';

/** How readily a node leaves its surface, against 1 for sliding along it. */
const ACROSS_SURFACE = 0.1;

/** A node as untangling sees it. */
export class MobileNode {
  readonly node: number;
  /** How many poor corners pull on the node in this sweep, and the sum of their moves. */
  pulls = 0;
  readonly move: Vector3 = [0, 0, 0];
  /** The symmetric matrix, row by row, that turns a pull on the node into its move. */
  private readonly mobility: number[] = [];

  constructor(foundation: Foundation, surface: Surface, node: number) {
    this.node = node;
    const walls = wallBits(foundation, node);
    const reach = spacingAt(foundation, node);
    for (const axis of AXES) if (walls & (1 << axis)) reach[axis] = 0;
    const onSurface = surface.nodes.get(node);
    const constraints = onSurface ? confinement(onSurface) : new Constraints();
    if (!onSurface) constraints.addAxes(surface.unfitted[node]);
    for (const row of AXES) {
      for (const column of AXES) {
        let entry = row === column ? 1 : 0;
        for (const held of constraints.directions) {
          entry -= (1 - ACROSS_SURFACE) * held[row] * held[column];
        }
        this.mobility.push(entry * reach[row] * reach[column]);
      }
    }
  }

  respond([x, y, z]: Readonly<Vector3>): Vector3 {
    const m = this.mobility;
    return [
      m[0] * x + m[1] * y + m[2] * z,
      m[3] * x + m[4] * y + m[5] * z,
      m[6] * x + m[7] * y + m[8] * z,
    ];
  }
}
