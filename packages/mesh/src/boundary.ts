import { nodeOrder, nodeSupports, shapeOf, type CellType } from './cell-types.ts';
import { blockRanges, indicesWhere, pickRows, type Mesh } from './unstructured.ts';

const FACE_TYPES: Readonly<Record<number, CellType>> = {
  3: 'triangle',
  4: 'quad',
  6: 'triangle6',
  8: 'quad8',
  9: 'quad9',
};

/** One side of every cell of a block. Its faces are numbered from `start`. */
interface Side {
  readonly nodes: Int32Array;
  readonly first: number;
  readonly count: number;
  readonly width: number;
  readonly start: number;
  readonly corners: readonly number[];
  /** The places in the cell of all the nodes of the face. */
  readonly places: readonly number[];
}

/**
 * The faces that belong to only one solid cell, facing out, each with the region, groups and
 * fields of that cell. Every node keeps its number, and cells of a lower dimension are ignored.
 */
export function boundaryOf(mesh: Mesh): Mesh {
  const sides = sidesOf(mesh);
  const isShared = sharedFaces(sides, mesh.points.length / 3);
  const found = new Map<CellType, { nodes: number[]; owners: number[] }>();
  for (const { nodes, first, count, width, start, places } of sides) {
    const type = FACE_TYPES[places.length];
    const faces = found.get(type) ?? { nodes: [], owners: [] };
    for (let cell = 0; cell < count; cell++) {
      if (isShared[start + cell]) continue;
      for (const place of places) faces.nodes.push(nodes[width * cell + place]);
      faces.owners.push(first + cell);
    }
    if (faces.owners.length > 0) found.set(type, faces);
  }
  const owners = [...found.values()].flatMap((faces) => faces.owners);
  const blocks = [...found].map(([type, { nodes }]) => ({ type, nodes: Int32Array.from(nodes) }));
  return { ...mesh, ...cellDataOf(mesh, owners), blocks };
}

/** The regions, groups and fields of new cells, each of which takes after the cell that `parents` names. */
export function cellDataOf(
  mesh: Mesh,
  parents: ArrayLike<number>,
): Pick<Mesh, 'cellRegion' | 'cellGroups' | 'cellFields'> {
  return {
    cellRegion: pickRows(mesh.cellRegion, 1, parents),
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
}

function sidesOf({ blocks }: Mesh): Side[] {
  const sides: Side[] = [];
  let start = 0;
  for (const block of blockRanges(blocks)) {
    if (shapeOf(block.type).dimension < 3) continue;
    for (const corners of shapeOf(block.type).sides) {
      const fullest = nodeSupports(corners.length === 3 ? 'triangle6' : 'quad9');
      const supports = fullest.map((support) => support.map((corner) => corners[corner]));
      const places = nodeOrder(block.type, supports).filter((place) => place >= 0);
      sides.push({ ...block, start, corners, places });
      start += block.count;
    }
  }
  return sides;
}

/** 1 for each face that has a twin, or has collapsed to a line. */
function sharedFaces(sides: readonly Side[], nodeCount: number): Uint8Array {
  const total = sides.reduce((sum, { count }) => sum + count, 0);
  const isShared = new Uint8Array(total);
  // A face is known by its three least corners. The unmatched ones are listed under the least.
  const heads = new Int32Array(nodeCount).fill(-1);
  const next = new Int32Array(total);
  const keys = new Float64Array(total);
  for (const { nodes, count, width, start, corners } of sides) {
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
      if (c === nodeCount) isShared[face] = 1;
      else if (other >= 0) isShared[face] = isShared[other] = 1;
      else {
        next[face] = heads[a];
        heads[a] = face;
      }
    }
  }
  return isShared;
}
