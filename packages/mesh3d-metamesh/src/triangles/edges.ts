// The edges of a triangle mesh. Half-edge h runs from corner h to the next corner of triangle ⌊h / 3⌋.
import { nextEdge, type TriangleMesh } from '@fieldline/mesh';

/** A hash table of about twice `count` empty places, whose size is a power of two. */
export function hashTable(count: number): Int32Array {
  return new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);
}

export function mixHash(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/** Links the half-edges that join the same two points into rings: each entry gives the next. */
export function edgeRings({ triangles }: TriangleMesh): Int32Array {
  const rings = new Int32Array(triangles.length);
  const table = hashTable(triangles.length);
  for (let edge = 0; edge < rings.length; edge++) {
    const a = triangles[edge];
    const b = triangles[nextEdge(edge)];
    // Neighbouring points hash to neighbouring places, which keeps the table in the cache.
    let at = 8 * Math.min(a, b) + (mixHash(0, Math.max(a, b)) & 7);
    for (let stride = 1; ; at += stride++) {
      at &= table.length - 1;
      const other = table[at];
      if (other < 0) {
        table[at] = rings[edge] = edge;
        break;
      }
      const c = triangles[other];
      const d = triangles[nextEdge(other)];
      if (a === c ? b !== d : a !== d || b !== c) continue;
      rings[edge] = rings[other];
      rings[other] = edge;
      break;
    }
  }
  return rings;
}

export function ringSize(rings: Int32Array, edge: number): number {
  let size = 1;
  for (let other = rings[edge]; other !== edge; other = rings[other]) size++;
  return size;
}

/** The half-edges that cannot all be paired off, whichever way their triangles face. */
export function looseEdges(rings: Int32Array): number[] {
  const loose: number[] = [];
  for (let edge = 0; edge < rings.length; edge++) if (ringSize(rings, edge) & 1) loose.push(edge);
  return loose;
}

/** The half-edges that no other runs back along: the rims of holes. */
export function openEdges({ triangles }: TriangleMesh, rings: Int32Array): number[] {
  const open: number[] = [];
  for (let edge = 0; edge < rings.length; edge++) {
    // Of those that run the same way, the lower numbers are paired off first.
    let surplus = 1;
    for (let other = rings[edge]; other !== edge; other = rings[other]) {
      if (triangles[other] !== triangles[edge]) surplus--;
      else if (other < edge) surplus++;
    }
    if (surplus > 0) open.push(edge);
  }
  return open;
}
