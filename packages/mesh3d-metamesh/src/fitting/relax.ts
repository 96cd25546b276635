import { AXES, coordinates, nodeIndices, strides } from '@fieldline/mesh';
import { wallBits, type Foundation } from '../foundation.ts';
import type { Surface } from './surface-nodes.ts';

const SWEEPS = 3;

/**
 * Lets the nodes next to the fitted ones follow them, by averaging displacements. Only this one
 * layer moves: every cell that stays a box is cheaper and more accurate in a solver.
 */
export function relaxNeighbours(foundation: Foundation, surface: Surface): number[] {
  const { grid, axes } = foundation;
  const steps = strides(grid);
  const layer = new Set<number>();
  for (const { node, home, position } of surface.nodes.values()) {
    if (AXES.every((axis) => position[axis] === home[axis])) continue;
    const at = nodeIndices(grid, node);
    for (const axis of AXES) {
      if (at[axis] > 0) layer.add(node - steps[axis]);
      if (at[axis] + 1 < axes[axis].length) layer.add(node + steps[axis]);
    }
  }
  const free = [...layer].filter((node) => !surface.nodes.has(node));
  averageDisplacements(foundation, free, (node) => surface.unfitted[node], SWEEPS);
  return free;
}

/** Jacobi sweeps over `nodes`. `locked` gives the axes, as bits, along which a node stays put. */
export function averageDisplacements(
  foundation: Foundation,
  nodes: readonly number[],
  locked: (node: number) => number,
  sweeps: number,
): void {
  const { grid, axes } = foundation;
  const steps = strides(grid);
  const indices = Int32Array.from(nodes.flatMap((node) => nodeIndices(grid, node)));
  const held = nodes.map((node) => locked(node) | wallBits(foundation, node));
  const next = new Float64Array(nodes.length);
  coordinates(grid).forEach((values, component) => {
    const home = axes[component];
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (let n = 0; n < nodes.length; n++) {
        const own = indices[3 * n + component];
        let sum = 0;
        for (let axis = 0; axis < 3; axis++) {
          for (let way = -1; way <= 1; way += 2) {
            // Beyond a wall stands the mirror image of the node inside it.
            const beyond = indices[3 * n + axis] + way;
            const step = beyond < 0 || beyond >= axes[axis].length ? -way : way;
            sum +=
              values[nodes[n] + step * steps[axis]] - home[axis === component ? own + step : own];
          }
        }
        next[n] = held[n] & (1 << component) ? values[nodes[n]] : home[own] + sum / 6;
      }
      nodes.forEach((node, n) => (values[node] = next[n]));
    }
  });
}
