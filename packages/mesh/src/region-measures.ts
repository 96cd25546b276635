import { cellMeasures } from './cell-measures.ts';
import { shapeOf } from './cell-types.ts';
import { blockRanges, blockSize, meshDimension, type Mesh } from './unstructured.ts';

/** The elements of a mesh are its cells of the highest dimension. */
export function elementCount(mesh: Pick<Mesh, 'blocks'>): number {
  const dimension = meshDimension(mesh);
  return mesh.blocks.reduce(
    (sum, block) => sum + (shapeOf(block.type).dimension === dimension ? blockSize(block) : 0),
    0,
  );
}

/** By region: the volume, area or length of its elements, each taken as positive. */
export function regionMeasures(mesh: Mesh): Map<number, number> {
  const [dimension, measures] = [meshDimension(mesh), cellMeasures(mesh)];
  const sums = new Map<number, number>();
  for (const { type, first, count } of blockRanges(mesh.blocks)) {
    if (shapeOf(type).dimension !== dimension) continue;
    for (let cell = first; cell < first + count; cell++) {
      const region = mesh.cellRegion[cell];
      sums.set(region, (sums.get(region) ?? 0) + Math.abs(measures[cell]));
    }
  }
  return sums;
}
