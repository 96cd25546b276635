// The commands that relabel nodes and leave elements alone.
import { describeRegion, facetNodes, forEachWallNode, type HexGrid } from '@fieldline/mesh';
import type { Warn } from '@fieldline/script';
import { bothSides, type Border } from './borders.ts';
import { describePart, isSolidPart, type Part } from './model.ts';

export function applyCoats(
  grid: HexGrid,
  parts: readonly Part[],
  borders: readonly Border[],
  warn: Warn,
): void {
  for (const part of parts.filter(isSolidPart)) {
    for (const { neighbour, region, place } of part.coats) {
      const shared = borders.filter((border) =>
        bothSides(border).some(([own, other]) => own === part && other.region === neighbour),
      );
      for (const { upper, axis } of shared.flatMap(({ facets }) => facets)) {
        for (const node of facetNodes(grid, upper, axis)) grid.nodeRegion[node] = region;
      }
      if (shared.length > 0) continue;
      const other = describeRegion(grid.regionNames, neighbour);
      warn(`${describePart(part)} does not touch ${other}, so nothing is coated`, place);
    }
  }
}

export function labelWalls(grid: HexGrid, parts: readonly Part[]): void {
  for (const { shape, region } of parts) {
    if (shape.kind !== 'wall') continue;
    forEachWallNode(grid, shape.axis, shape.side, (node) => (grid.nodeRegion[node] = region));
  }
}
