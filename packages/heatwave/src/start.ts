// The fixed and the starting temperatures.
import {
  cellsAround,
  cornerOffsets,
  gatherCorners,
  hexVolume,
  type HexGrid,
} from '@fieldline/mesh';
import type { Regions } from './regions.ts';

/** By node: 1 where the node's region has a fixed temperature. */
export function markHeldNodes({ nodeRegion }: HexGrid, { materials }: Regions): Uint8Array {
  const isFixed = Uint8Array.from(materials, (material) => Number(material?.fixed !== undefined));
  const held = new Uint8Array(nodeRegion.length);
  for (let node = 0; node < held.length; node++) held[node] = isFixed[nodeRegion[node]];
  return held;
}

/**
 * The temperatures just before time 0, when nothing is fixed yet. A node between materials takes
 * their mean by heat capacity, so that each starts with the heat that the script gives it.
 */
export function initialTemperatures(
  grid: HexGrid,
  regions: Regions,
  held: Uint8Array,
): Float64Array {
  const { nodeRegion, cellRegion } = grid;
  const { materials, heatCapacity, cellCounts } = regions;
  const initial = Float64Array.from(materials, (material) => material?.initial ?? 0);
  const temperature = new Float64Array(nodeRegion.length);
  const [, first] = initial;
  const isUniform = materials.every((material, region) => !material || initial[region] === first);
  if (isUniform && materials[1]) return temperature.fill(first);
  const corners = new Float64Array(24);
  for (let node = 0; node < temperature.length; node++) {
    const region = nodeRegion[node];
    temperature[node] = initial[region];
    // A region of nodes alone may be there just to give them a temperature of their own.
    const isOwn =
      !held[node] && cellCounts[region] === 0 && materials[region]?.initial !== undefined;
    if (isOwn || isSurroundedBy(grid, node, region, heatCapacity)) continue;
    const cells = cellsAround(grid, node).filter((cell) => heatCapacity[cellRegion[cell]] > 0);
    const values = cells.map((cell) => initial[cellRegion[cell]]);
    if (values.length > 0) temperature[node] = values[0];
    if (values.every((value) => value === values[0])) continue;
    const weights = cells.map(
      (cell) => heatCapacity[cellRegion[cell]] * hexVolume(gatherCorners(grid, cell, corners)),
    );
    const heat = weights.reduce((sum, weight, at) => sum + weight * values[at], 0);
    temperature[node] = heat / weights.reduce((sum, weight) => sum + weight);
  }
  return temperature;
}

/** Whether no cell at the node holds heat, other than those of `region`. */
function isSurroundedBy(
  grid: HexGrid,
  node: number,
  region: number,
  heatCapacity: Float64Array,
): boolean {
  const { nx, ny, cellRegion } = grid;
  for (let c = 0; c < 8; c++) {
    const cell = node - (c & 1) - nx * (((c >> 1) & 1) + ny * (c >> 2));
    if (cell >= 0 && cellRegion[cell] !== region && heatCapacity[cellRegion[cell]] > 0)
      return false;
  }
  return true;
}

/** A node of a fixed region's element that was given to another region. */
export interface StrayNodes {
  /** Those that touch a conductor: there the fixed element acts as an insulator. */
  readonly count: number;
  readonly first: number;
}

/** Sets the fixed temperatures. Returns, by region, the nodes of fixed elements that stay free. */
export function applyFixedTemperatures(
  grid: HexGrid,
  { materials, conductivity }: Regions,
  held: Uint8Array,
  temperature: Float64Array,
): Map<number, StrayNodes> {
  const { nodeRegion, cellRegion } = grid;
  const fixed = Float64Array.from(materials, (material) => material?.fixed ?? NaN);
  const offsets = cornerOffsets(grid);
  const strays = new Map<number, Set<number>>();
  for (let at = 0; at < held.length; at++) {
    if (held[at]) temperature[at] = fixed[nodeRegion[at]];
    const region = cellRegion[at];
    if (Number.isNaN(fixed[region])) continue;
    for (const offset of offsets) {
      const node = at + offset;
      if (held[node]) continue;
      if (cellsAround(grid, node).some((cell) => conductivity[cellRegion[cell]] > 0)) {
        strays.set(region, (strays.get(region) ?? new Set<number>()).add(node));
      } else {
        temperature[node] = fixed[region];
      }
    }
  }
  return new Map(
    [...strays].map(([region, nodes]) => [region, { count: nodes.size, first: [...nodes][0] }]),
  );
}
