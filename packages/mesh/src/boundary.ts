import { nodeOrder, nodeSupports, shapeOf, type CellType } from './cell-types.ts';
import { blockRanges, indicesWhere, meshDimension, pickRows, type Mesh } from './unstructured.ts';

const FACE_TYPES: Readonly<Record<number, CellType>> = {
  3: 'triangle',
  4: 'quad',
  6: 'triangle6',
  8: 'quad8',
  9: 'quad9',
};

const OUTSIDE = -1;
const COLLAPSED = -2;

/** One side of every cell of a block. Its faces are numbered from `start`. */
interface Side {
  readonly type: CellType;
  readonly nodes: Int32Array;
  readonly first: number;
  readonly count: number;
  readonly width: number;
  readonly start: number;
  readonly corners: readonly number[];
}

/**
 * The faces that belong to only one solid cell, facing out, each with the region, groups and
 * fields of that cell. Every node keeps its number, and cells of a lower dimension are ignored.
 */
export function boundaryOf(mesh: Mesh): Mesh {
  const sides = sidesOf(mesh, 3);
  const across = cellsAcross(sides, mesh.points.length / 3);
  const found = new Map<CellType, { nodes: number[]; owners: number[] }>();
  for (const { type: solid, nodes, first, count, width, start, corners } of sides) {
    const fullest = nodeSupports(corners.length === 3 ? 'triangle6' : 'quad9');
    const supports = fullest.map((support) => support.map((corner) => corners[corner]));
    const places = nodeOrder(solid, supports).filter((place) => place >= 0);
    const type = FACE_TYPES[places.length];
    const faces = found.get(type) ?? { nodes: [], owners: [] };
    for (let cell = 0; cell < count; cell++) {
      if (across[start + cell] !== OUTSIDE) continue;
      for (const place of places) faces.nodes.push(nodes[width * cell + place]);
      faces.owners.push(first + cell);
    }
    if (faces.owners.length > 0) found.set(type, faces);
  }
  const owners = [...found.values()].flatMap((faces) => faces.owners);
  const blocks = [...found].map(([type, { nodes }]) => ({ type, nodes: Int32Array.from(nodes) }));
  return { ...mesh, ...cellDataOf(mesh, owners), blocks };
}

/**
 * The regions, groups and fields of new cells, each of which takes after the cell that `parents` names.
 * The regions go into `cellRegion`, which may be `parents` itself.
 */
export function cellDataOf(
  mesh: Mesh,
  parents: ArrayLike<number>,
  cellRegion: Int32Array = new Int32Array(parents.length),
): Pick<Mesh, 'cellRegion' | 'cellGroups' | 'cellFields'> {
  const data = {
    cellGroups: mesh.cellGroups.map(({ name, members }) => {
      const isMember = new Uint8Array(mesh.cellRegion.length);
      for (const member of members) isMember[member] = 1;
      return { name, members: indicesWhere(parents.length, (at) => isMember[parents[at]] === 1) };
    }),
    cellFields: mesh.cellFields.map((field) => ({
      ...field,
      values: pickRows(field.values, field.components, parents),
    })),
  };
  for (let at = 0; at < parents.length; at++) cellRegion[at] = mesh.cellRegion[parents[at]];
  return { ...data, cellRegion };
}

/**
 * For the cells of the mesh's highest dimension: the cell across each of the sides of its shape. It is
 * −1 on the boundary, and −2 for a side that has collapsed.
 */
export function sideNeighbours(mesh: Mesh): (cell: number, side: number) => number {
  const sides = sidesOf(mesh, meshDimension(mesh));
  const across = cellsAcross(sides, mesh.points.length / 3);
  const blocks = sides.filter(({ first }, at) => first !== sides[at - 1]?.first);
  let [recent] = blocks;
  return (cell, side) => {
    if (cell < recent.first || cell >= recent.first + recent.count)
      recent = blocks.findLast(({ first }) => first <= cell) ?? recent;
    return across[recent.start + side * recent.count + cell - recent.first];
  };
}

function sidesOf({ blocks }: Mesh, dimension: number): Side[] {
  const sides: Side[] = [];
  let start = 0;
  for (const block of blockRanges(blocks)) {
    if (shapeOf(block.type).dimension !== dimension || block.count === 0) continue;
    for (const corners of shapeOf(block.type).sides) {
      sides.push({ ...block, start, corners });
      start += block.count;
    }
  }
  return sides;
}

/** By face: the cell that has its twin. */
function cellsAcross(sides: readonly Side[], nodeCount: number): Int32Array {
  const total = sides.reduce((sum, { count }) => sum + count, 0);
  const across = new Int32Array(total).fill(OUTSIDE);
  const owners = new Int32Array(total);
  // A face is known by its three least corners. The unmatched ones are listed under the least.
  const heads = new Int32Array(nodeCount).fill(-1);
  const next = new Int32Array(total);
  const keys = new Float64Array(total);
  for (const { nodes, first, count, width, start, corners } of sides) {
    for (let cell = 0, face = start; cell < count; cell++, face++) {
      let a = nodeCount;
      let b = nodeCount;
      let c = nodeCount;
      for (let corner = 0; corner < corners.length; corner++) {
        const node = nodes[width * cell + corners[corner]];
        if (node === a || node === b || node >= c) continue;
        c = Math.max(b, node);
        b = Math.max(a, Math.min(b, node));
        a = Math.min(a, node);
      }
      keys[face] = b * nodeCount + c;
      let other = heads[a];
      while (other >= 0 && keys[other] !== keys[face]) other = next[other];
      owners[face] = first + cell;
      if (corners.length > 1 && (corners.length > 2 ? c : b) === nodeCount)
        across[face] = COLLAPSED;
      else if (other >= 0) {
        across[face] = owners[other];
        across[other] = first + cell;
      } else {
        next[face] = heads[a];
        heads[a] = face;
      }
    }
  }
  return across;
}
