import type { HexGrid } from '@fieldline/mesh';
import { axisPositions, type Warn } from '@fieldline/script';
import type { Progress } from '@fieldline/toolkit';
import { findBorders } from './borders.ts';
import { applyCoats } from './coats.ts';
import { relaxMesh } from './fitting/relax.ts';
import { selectSurface } from './fitting/select-surface.ts';
import { fitSurface } from './fitting/surface-fit.ts';
import { untangle, type Repair } from './fitting/untangle.ts';
import { layFoundation, type Foundation } from './foundation.ts';
import type { Assembly, MeshScript } from './model.ts';
import { placeOpenParts } from './open/place.ts';
import { assignRegions } from './volume-fit.ts';

export interface GeneratedMesh {
  readonly foundation: Foundation;
  readonly grid: HexGrid;
  readonly fittedNodes: number;
  readonly repair: Repair;
}

export async function generateMesh(
  script: MeshScript,
  assembly: Assembly,
  warn: Warn,
  progress: Progress,
): Promise<GeneratedMesh> {
  const foundation = layFoundation(script.zones.map((z) => axisPositions(z, script.preSmooth)));
  const { grid } = foundation;
  grid.regionNames.push(...script.regionNames);
  await assignRegions(foundation, assembly, script.place, warn, progress);
  const borders = findBorders(foundation, assembly.bodies);
  const surface = await selectSurface(foundation, assembly, borders, warn, progress);
  await fitSurface(foundation, surface, progress);
  applyCoats(grid, assembly.parts, borders, warn);
  await placeOpenParts(foundation, assembly.parts, progress);
  await relaxMesh(foundation, script, progress);
  const repair = await untangle(foundation, surface, script.repairPasses, progress);
  return { foundation, grid, fittedNodes: surface.nodes.length, repair };
}
