// Replacing the cells of a mesh by others that take after them.
import {
  blockRanges,
  cellDataOf,
  concatenated,
  indicesWhere,
  pickRows,
  shapeOf,
  type CellBlock,
  type CellType,
  type Mesh,
} from '@fieldline/mesh';

/** By dimension. */
export const SIMPLICES: readonly CellType[] = ['vertex', 'line', 'triangle', 'tetra'];

/** Cells, each with the number of the old cell that it comes from. */
export interface Offspring extends CellBlock {
  readonly parents: Int32Array;
}

/** Gathers the cells of each type into one block. The lists of parents are used up. */
export function withCells(mesh: Mesh, offspring: readonly Offspring[]): Mesh {
  const present = offspring.filter(({ parents }) => parents.length > 0);
  const byType = [...new Set(present.map(({ type }) => type))].map((type) =>
    present.filter((block) => block.type === type),
  );
  const parents = concatenated(byType.flat().map((block) => block.parents));
  const blocks = byType.map((own) => ({
    type: own[0].type,
    nodes: concatenated(own.map(({ nodes }) => nodes)),
  }));
  return { ...mesh, ...cellDataOf(mesh, parents, parents), blocks };
}

/** The numbers of `count` cells from `first` on. */
export function numbersFrom(first: number, count: number): Int32Array {
  return new Int32Array(count).map((_, at) => first + at);
}

export function keepCells(mesh: Mesh, keeps: (nodes: Int32Array, cell: number) => boolean): Mesh {
  const offspring = blockRanges(mesh.blocks).map(({ type, nodes, first, count, width }) => {
    const kept = indicesWhere(count, (at) =>
      keeps(nodes.subarray(width * at, width * (at + 1)), first + at),
    );
    return { type, nodes: pickRows(nodes, width, kept), parents: kept.map((at) => first + at) };
  });
  return withCells(mesh, offspring);
}

/** Collects simplices one by one. */
export class SimplexList {
  private readonly nodes: number[][] = SIMPLICES.map(() => []);
  private readonly parents: number[][] = SIMPLICES.map(() => []);

  add(nodes: readonly number[], parent: number): void {
    this.nodes[nodes.length - 1].push(...nodes);
    this.parents[nodes.length - 1].push(parent);
  }

  blocks(): Offspring[] {
    return SIMPLICES.map((type, at) => ({
      type,
      nodes: Int32Array.from(this.nodes[at]),
      parents: Int32Array.from(this.parents[at]),
    })).reverse();
  }
}

/** The simplices of one dimension, in a mesh that has one block of each type. */
export function simplicesOf(
  { blocks, cellRegion }: Mesh,
  dimension: number,
): { nodes: Int32Array; regions: Int32Array; first: number } {
  const block = blockRanges(blocks).find(({ type }) => type === SIMPLICES[dimension]);
  const { nodes = new Int32Array(), first = 0, count = 0 } = block ?? {};
  return { nodes, regions: cellRegion.subarray(first, first + count), first };
}

export function isSimplicial({ blocks }: Mesh): boolean {
  return blocks.every(({ type }) => SIMPLICES[shapeOf(type).dimension] === type);
}
