// Smoothing averages displacements, not positions, so a graded foundation is at rest.
import { coordinates, nodeIndices, strides } from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import {
  AT_HOME,
  FOLLOWING,
  homeOf,
  nodesWithRole,
  ON_SURFACE,
  wallBits,
  type Foundation,
} from '../foundation.ts';
import type { Settings } from '../model.ts';

const NEIGHBOUR_SWEEPS = 3;

/**
 * Lets the nodes next to the fitted ones follow them. Unless the script asks for more, only this
 * one layer moves: every cell that stays a box is cheaper and more accurate in a solver.
 */
export async function relaxMesh(
  foundation: Foundation,
  { smooth, soften }: Pick<Settings, 'smooth' | 'soften'>,
  progress: Progress,
): Promise<void> {
  const { x, y, z } = foundation.grid;
  const clamped = nodesWithRole(foundation, ON_SURFACE);
  const moved = clamped.filter((node) => {
    const home = homeOf(foundation, node);
    return home[0] !== x[node] || home[1] !== y[node] || home[2] !== z[node];
  });
  let front = nextLayer(foundation, moved);
  let free = front;
  averageDisplacements(foundation, free, NEIGHBOUR_SWEEPS);
  for (let cycle = 0; cycle < smooth + soften; cycle++) {
    await progress('smoothing', cycle / (smooth + soften));
    front = nextLayer(foundation, front);
    free = free.concat(front);
    averageDisplacements(foundation, cycle < smooth ? free : free.concat(clamped), 1);
  }
}

/** Marks and lists the neighbours of `nodes` that have not moved yet. */
function nextLayer({ grid, axes, role }: Foundation, nodes: readonly number[]): number[] {
  const steps = strides(grid);
  const layer: number[] = [];
  for (const node of nodes) {
    const at = nodeIndices(grid, node);
    for (let link = 0; link < 6; link++) {
      const [axis, way] = [link >> 1, link & 1 ? 1 : -1];
      const other = node + way * steps[axis];
      if (at[axis] + way < 0 || at[axis] + way >= axes[axis].length) continue;
      if (role[other] !== AT_HOME) continue;
      role[other] = FOLLOWING;
      layer.push(other);
    }
  }
  return layer;
}

/** Jacobi sweeps over `nodes`. Walls and borders that are not fitted stay where they are. */
function averageDisplacements(
  foundation: Foundation,
  nodes: readonly number[],
  sweeps: number,
): void {
  const { grid, axes, held } = foundation;
  const steps = strides(grid);
  const indices = new Int32Array(3 * nodes.length);
  const locked = new Uint8Array(nodes.length);
  nodes.forEach((node, n) => {
    const at = nodeIndices(grid, node);
    for (let axis = 0; axis < 3; axis++) indices[3 * n + axis] = at[axis];
    locked[n] = held[node] | wallBits(foundation, node);
  });
  const next = new Float64Array(nodes.length);
  coordinates(grid).forEach((values, component) => {
    const home = axes[component];
    const averaged = (n: number): number => {
      const own = indices[3 * n + component];
      let sum = 0;
      for (let axis = 0; axis < 3; axis++) {
        // Beyond a wall stands the mirror image of the node inside it.
        const down = indices[3 * n + axis] > 0 ? -1 : 1;
        const up = indices[3 * n + axis] + 1 < axes[axis].length ? 1 : -1;
        const along = axis === component ? 1 : 0;
        sum += values[nodes[n] + down * steps[axis]] - home[own + along * down];
        sum += values[nodes[n] + up * steps[axis]] - home[own + along * up];
      }
      return home[own] + sum / 6;
    };
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let n = 0; n < nodes.length; n++) {
        next[n] = locked[n] & (1 << component) ? values[nodes[n]] : averaged(n);
      }
      for (let n = 0; n < nodes.length; n++) values[nodes[n]] = next[n];
    }
  });
}
