import { blockRanges, shapeOf, type Mesh } from '@fieldline/mesh';
import { SimplexList, withCells } from '../edit/cells.ts';
import { NewNodes, nodeCountOf, withNodes } from '../edit/nodes.ts';
import { PairTable } from '../edit/pair-table.ts';
import { coneOver, isCollapsed } from './cell.ts';

/** Divides each quadrilateral at its centre, and each solid that has one at its own: 24 to a hexahedron. */
export function splitAtCentres(mesh: Mesh): Mesh {
  const added = new NewNodes(nodeCountOf(mesh));
  const [diagonals, centres] = [new PairTable(added.first), [] as number[]];
  const trianglesOf = (corners: readonly number[]): number[][] => {
    const face = [...new Set(corners)];
    if (face.length < 4) return face.length === 3 ? [face] : [];
    const lowest = Math.min(...face);
    const pair = diagonals.numberOf(lowest, face[(face.indexOf(lowest) + 2) % 4]);
    const centre = (centres[pair] ??= added.add(face));
    return face.map((node, at) => [node, face[(at + 1) % 4], centre]);
  };
  const list = new SimplexList();
  for (const { type, nodes, first, count, width } of blockRanges(mesh.blocks)) {
    const { dimension, sides } = shapeOf(type);
    const partsOf = (own: number[]): number[][] => {
      if (width === dimension + 1) return isCollapsed(own) ? [] : [own];
      if (dimension === 2) return trianglesOf(own);
      const surface = sides.flatMap((side) => trianglesOf(side.map((corner) => own[corner])));
      return coneOver(surface, added.add([...new Set(own)]));
    };
    for (let cell = 0; cell < count; cell++) {
      for (const part of partsOf([...nodes.subarray(width * cell, width * (cell + 1))]))
        list.add(part, first + cell);
    }
  }
  return withNodes(withCells(mesh, list.blocks()), added);
}
