import { describeRegion, facetNodes, type HexGrid } from '@fieldline/mesh';
import type { Warn } from '@fieldline/script';
import { bothSides, facetAxis, upperCell, type Border } from './borders.ts';
import { describePart, type Part } from './model.ts';

/** Relabels the nodes that Coat commands name, and leaves the elements alone. */
export function applyCoats(
  grid: HexGrid,
  parts: readonly Part[],
  borders: readonly Border[],
  warn: Warn,
): void {
  for (const part of parts) {
    for (const { neighbour, region, place } of part.coats) {
      const shared = borders.filter((border) =>
        bothSides(border).some(([own, other]) => own.part === part && other.region === neighbour),
      );
      for (const facet of shared.flatMap(({ facets }) => facets)) {
        for (const node of facetNodes(grid, upperCell(facet), facetAxis(facet))) {
          grid.nodeRegion[node] = region;
        }
      }
      if (shared.length > 0) continue;
      const other = describeRegion(grid.regionNames, neighbour);
      warn(`${describePart(part)} does not touch ${other}, so nothing is coated`, place);
    }
  }
}
