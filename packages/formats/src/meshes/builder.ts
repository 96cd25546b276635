import {
  cellDataOf,
  newMesh,
  nodesPerCell,
  type CellType,
  type Group,
  type Mesh,
} from '@fieldline/mesh';
import type { Scanner } from './scanner.ts';

/** The numbers that a file gives to its nodes or cells, which may be sparse and in any order. */
export class Tags {
  /** Tags 1 to `run` came first and in order, and need no table. */
  private run = 0;
  private readonly others = new Map<number, number>();

  /** False if the tag is taken. */
  add(tag: number, index: number): boolean {
    if (this.find(tag) !== undefined) return false;
    if (tag === index + 1 && index === this.run) this.run++;
    else this.others.set(tag, index);
    return true;
  }

  find(tag: number): number | undefined {
    return tag >= 1 && tag <= this.run ? tag - 1 : this.others.get(tag);
  }
}

interface Block {
  /** The tags of the nodes, in our order. */
  readonly nodes: number[];
  readonly cells: number[];
}

/** Gathers tagged nodes and cells in the order of a file. A cell may come before its nodes. */
export class MeshBuilder {
  readonly nodeTags = new Tags();
  readonly cellTags = new Tags();
  readonly points: number[] = [];
  /** By cell, in the order of the file. */
  readonly regions: number[] = [];
  private readonly marks: number[] = [];
  private readonly blocks = new Map<CellType, Block>();
  private readonly scanner: Scanner;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  addNode(tag: number, x: number, y: number, z: number): void {
    if (!this.nodeTags.add(tag, this.points.length / 3))
      throw this.scanner.error(`node ${tag} is defined twice`);
    if (!Number.isFinite(x + y + z))
      throw this.scanner.error(`node ${tag} has a coordinate that is not finite`);
    this.points.push(x, y, z);
  }

  /** `order` gives, for each of the file's `nodes`, its place in our cell. Returns the cell's index. */
  addCell(
    tag: number | undefined,
    type: CellType,
    nodes: ArrayLike<number>,
    region: number,
    order?: readonly number[],
  ): number {
    const cell = this.regions.length;
    if (tag !== undefined && !this.cellTags.add(tag, cell))
      throw this.scanner.error(`element ${tag} is defined twice`);
    if (region < 0 || (region | 0) !== region)
      throw this.scanner.error(`${region} cannot be the number of a region`);
    let block = this.blocks.get(type);
    if (!block) this.blocks.set(type, (block = { nodes: [], cells: [] }));
    const [start, width] = [block.nodes.length, nodesPerCell(type)];
    for (let n = 0; n < width; n++) block.nodes.push(nodes[n]);
    if (order) for (let n = 0; n < width; n++) block.nodes[start + order[n]] = nodes[n];
    block.cells.push(cell);
    this.marks.push(this.scanner.mark());
    return this.regions.push(region) - 1;
  }

  /** The index of a node or cell that must be known by now. */
  indexOf(kind: 'node' | 'element', tag: number, mark?: number): number {
    const index = (kind === 'node' ? this.nodeTags : this.cellTags).find(tag);
    if (index !== undefined) return index;
    throw this.scanner.error(`${kind} ${tag} is used here, but never defined`, undefined, mark);
  }

  /** `parts` count cells in the order of the file. */
  finish(parts: Partial<Mesh> = {}): Mesh {
    const blocks = [...this.blocks].map(([type, { nodes: tags, cells }]) => {
      const [nodes, width] = [new Int32Array(tags.length), nodesPerCell(type)];
      for (let at = 0; at < nodes.length; at++)
        nodes[at] = this.indexOf('node', tags[at], this.marks[cells[Math.floor(at / width)]]);
      return { type, nodes };
    });
    const cellRegion = new Int32Array(this.regions);
    const mesh = newMesh(new Float64Array(this.points), blocks, { cellRegion, ...parts });
    if (blocks.length < 2) return mesh;
    const order = [...this.blocks.values()].flatMap(({ cells }) => cells);
    return { ...mesh, ...cellDataOf(mesh, order) };
  }
}

export function groupOf(name: string, members: Iterable<number>): Group {
  const sorted = Int32Array.from(members).sort();
  return { name, members: sorted.filter((member, at) => member !== sorted[at - 1]) };
}
