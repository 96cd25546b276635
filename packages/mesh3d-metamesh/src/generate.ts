import { markBoxCells, type HexGrid } from '@fieldline/mesh';
import type { Warn } from '@fieldline/script';
import type { Progress } from '@fieldline/toolkit';
import { findBorders } from './borders.ts';
import { relaxNeighbours } from './fitting/relax.ts';
import { fitSurface } from './fitting/surface-fit.ts';
import { selectSurface } from './fitting/surface-nodes.ts';
import { untangle, type Repair } from './fitting/untangle.ts';
import { axisPositions, layFoundation, type Foundation } from './foundation.ts';
import type { MeshScript } from './model.ts';
import { applyCoats, labelWalls } from './node-regions.ts';
import { assignRegions } from './volume-fit.ts';

export interface GeneratedMesh {
  readonly foundation: Foundation;
  readonly grid: HexGrid;
  readonly fittedNodes: number;
  readonly repair: Repair;
}

export async function generateMesh(
  script: MeshScript,
  warn: Warn,
  progress: Progress,
): Promise<GeneratedMesh> {
  const foundation = layFoundation(script.zones.map(axisPositions));
  const { grid } = foundation;
  grid.regionNames.push(...script.regionNames);
  await assignRegions(foundation, script, warn, progress);
  const borders = findBorders(foundation, script.parts);
  const parts = script.fitting ? script.parts : [];
  const surface = selectSurface(foundation, parts, script.fitting ? borders : [], warn);
  await fitSurface(foundation, surface, progress);
  relaxNeighbours(foundation, surface);
  applyCoats(grid, script.parts, borders, warn);
  labelWalls(grid, script.parts);
  await progress('untangling');
  const repair = untangle(foundation, surface, distortedCells(grid), script.repairPasses);
  return { foundation, grid, fittedNodes: surface.nodes.size, repair };
}

function distortedCells(grid: HexGrid): number[] {
  const isBox = markBoxCells(grid);
  const cells: number[] = [];
  for (let cell = 0; cell < isBox.length; cell++) {
    if (!isBox[cell] && grid.cellRegion[cell] !== 0) cells.push(cell);
  }
  return cells;
}
