import { countLabels, describeRegion, highestRegion, type HexGrid } from '@fieldline/mesh';
import { InputError, type Warn } from '@fieldline/script';
import type { HeatScript, Material } from './model.ts';
import { defineHint } from './script.ts';

/** The properties of the mesh's regions. Every array is by region number, and 0 where undefined. */
export interface Regions {
  readonly highest: number;
  /** Undefined for a number that the mesh does not use. */
  readonly materials: readonly (Material | undefined)[];
  readonly cellCounts: Float64Array;
  /** W/m·K. Elements of voids and of fixed regions have none, and take no part in the solve. */
  readonly conductivity: Float64Array;
  /** J/m³·K; 0 throughout in a static run. */
  readonly heatCapacity: Float64Array;
  /** W/m³ */
  readonly source: Float64Array;
}

/** Gives each region of the mesh its material, or says which has none. */
export function resolveRegions(grid: HexGrid, script: HeatScript, warn: Warn): Regions {
  const highest = highestRegion(grid);
  const cellCounts = countLabels(grid.cellRegion, highest);
  const nodeCounts = countLabels(grid.nodeRegion, highest);
  const materials = Array.from({ length: highest + 1 }, (_, region) =>
    region > 0 && cellCounts[region] + nodeCounts[region] > 0
      ? materialFor(region, cellCounts[region] > 0, grid, script)
      : undefined,
  );
  for (const [region, { place }] of script.assignments) {
    if (!materials[region]) warn(`the mesh has no region ${region}`, place);
  }
  for (const material of script.materials.values()) {
    if (materials.includes(material)) continue;
    warn(`no region of the mesh has material ${material.number}`, material.place);
  }
  materials.forEach((material, region) => {
    if (!material?.source || cellCounts[region] > 0) return;
    const name = describeRegion(grid.regionNames, region);
    warn(`${name} has nodes but no elements, so its Source gives no heat`, material.place);
  });
  const table = (value: (material: Material) => number | undefined): Float64Array =>
    Float64Array.from(materials, (m) =>
      m && m.fixed === undefined && !m.isVoid ? (value(m) ?? 0) : 0,
    );
  const isDynamic = script.mode === 'dynamic';
  return {
    highest,
    materials,
    cellCounts,
    conductivity: table((material) => material.conductivity),
    heatCapacity: table(({ density = 0, specificHeat = 0 }) =>
      isDynamic ? density * specificHeat : 0,
    ),
    source: table((material) => material.source),
  };
}

function materialFor(
  region: number,
  hasCells: boolean,
  grid: HexGrid,
  script: HeatScript,
): Material {
  const name = describeRegion(grid.regionNames, region);
  const material = script.materials.get(script.assignments.get(region)?.material ?? region);
  if (!material) {
    throw new InputError(
      `${name} of the mesh has no material`,
      script.mesh?.place ?? script.place,
      `${defineHint(region)} Or share one, as in Region(${region}) = 1.`,
    );
  }
  if (!hasCells || material.isVoid || (material.conductivity ?? material.fixed) !== undefined) {
    return material;
  }
  const reason = `material ${material.number} fills ${name}, but has only a starting temperature`;
  throw new InputError(reason, material.place, defineHint(material.number));
}
