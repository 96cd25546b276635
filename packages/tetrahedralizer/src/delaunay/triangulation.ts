import { grown } from '@fieldline/mesh';
import { isInSphere, orientation } from './predicates.ts';

/** The vertex at infinity. It closes the hull, with one tetrahedron on each outer face. */
const OUTSIDE = -1;
/** Stands for the first corner of a tetrahedron that is not in use. */
const UNUSED = -2;
/** A rim with more vertices than this has its edges in a hash table. */
const MOST_TABULATED = 1024;
/** By corner: the other three, so that it and they are a positive tetrahedron. */
const OPPOSITE = Int8Array.of(1, 2, 3, 0, 3, 2, 0, 1, 3, 0, 2, 1);

/** A Delaunay tetrahedralization that grows by the method of Bowyer and Watson. */
export class Triangulation {
  /**
   * Eight numbers for each tetrahedron, which is known by where they start: its corners, then the
   * face that meets the one opposite each corner. Face n of tetrahedron t is t + n.
   */
  cells: Int32Array;
  /** Where the last tetrahedron ends. */
  end = 0;
  private readonly vertices: Float64Array;
  /** By tetrahedron: 2v + 2 if vertex v is in its sphere, and 2v + 3 if it is known not to be. */
  private marks: Int32Array;
  /** The tetrahedra to be replaced, after those that are free already. */
  private free: Int32Array = new Int32Array(256);
  private freeCount = 0;
  /** For each face round the cavity: its three corners, and the face beyond. */
  private rim: Int32Array = new Int32Array(1024);
  /** By vertex, from `OUTSIDE` on: its number on a rim. Those of the present rim start at `firstOnRim`. */
  private readonly rimNumbers: Int32Array;
  private firstOnRim = 1;
  /** By the rim numbers of its ends: the new face on an edge of the rim. */
  private readonly edgeFaces = new Int32Array(MOST_TABULATED ** 2);
  private last = 0;

  /** `first` is a positive tetrahedron. */
  constructor(vertices: Float64Array, first: readonly number[]) {
    const count = vertices.length / 4;
    this.vertices = vertices;
    this.cells = new Int32Array(8 * (7 * count + 64));
    this.marks = new Int32Array(this.cells.length / 8);
    this.rimNumbers = new Int32Array(count + 1);
    this.cells.set(first);
    this.end = 8;
    for (let face = 0; face < 4; face++) {
      const [a, b, c] = OPPOSITE.subarray(3 * face, 3 * face + 3);
      this.rim.set([first[a], first[c], first[b], face], 4 * face);
    }
    this.fill(OUTSIDE, 16);
  }

  isSolid(cell: number): boolean {
    const { cells } = this;
    return (cells[cell] | cells[cell + 1] | cells[cell + 2] | cells[cell + 3]) >= 0;
  }

  /** Does nothing if the vertex is in no sphere, as when it repeats another. */
  insert(vertex: number): void {
    const seed = this.locate(vertex);
    if (!this.conflicts(seed, vertex)) return;
    const { cells, marks } = this;
    const inside = 2 * vertex + 2;
    let rimEnd = 0;
    let at = this.freeCount;
    marks[seed >> 3] = inside;
    for (this.release(seed); at < this.freeCount; at++) {
      const cell = this.free[at];
      if (rimEnd + 16 > this.rim.length) this.rim = grown(this.rim);
      const { rim } = this;
      for (let face = 0; face < 4; face++) {
        const beyond = cells[cell + 4 + face];
        const mark = marks[beyond >> 3];
        if (mark === inside) continue;
        if (mark !== inside + 1 && this.conflicts(beyond & ~7, vertex)) {
          marks[beyond >> 3] = inside;
          this.release(beyond & ~7);
          continue;
        }
        marks[beyond >> 3] = inside + 1;
        rim[rimEnd++] = cells[cell + OPPOSITE[3 * face]];
        rim[rimEnd++] = cells[cell + OPPOSITE[3 * face + 1]];
        rim[rimEnd++] = cells[cell + OPPOSITE[3 * face + 2]];
        rim[rimEnd++] = beyond;
      }
    }
    this.fill(vertex, rimEnd);
  }

  /** Marks the free tetrahedra, so that none is solid. */
  finish(): void {
    for (let at = 0; at < this.freeCount; at++) this.cells[this.free[at]] = UNUSED;
  }

  private release(cell: number): void {
    if (this.freeCount === this.free.length) this.free = grown(this.free);
    this.free[this.freeCount++] = cell;
  }

  /** Positive if a vertex is on the inner side of a face. */
  private sideOf(cell: number, face: number, vertex: number): number {
    const { cells } = this;
    return orientation(
      this.vertices,
      vertex,
      cells[cell + OPPOSITE[3 * face]],
      cells[cell + OPPOSITE[3 * face + 1]],
      cells[cell + OPPOSITE[3 * face + 2]],
    );
  }

  private outsideCorner(cell: number): number {
    let corner = 0;
    while (this.cells[cell + corner] !== OUTSIDE) corner++;
    return corner;
  }

  /** Walks to the tetrahedron that holds a vertex, or to one outside the hull that it sees. */
  private locate(vertex: number): number {
    const { cells } = this;
    let cell = this.last;
    if (!this.isSolid(cell)) cell = cells[cell + 4 + this.outsideCorner(cell)] & ~7;
    for (let face = 0, entry = -1; face < 4; face++) {
      if (face === entry || this.sideOf(cell, face, vertex) >= 0) continue;
      entry = cells[cell + 4 + face] & 7;
      cell = cells[cell + 4 + face] & ~7;
      if (!this.isSolid(cell)) break;
      face = -1;
    }
    return cell;
  }

  private conflicts(cell: number, vertex: number): boolean {
    const { cells } = this;
    const a = cells[cell];
    const b = cells[cell + 1];
    const c = cells[cell + 2];
    const d = cells[cell + 3];
    if ((a | b | c | d) >= 0) return isInSphere(this.vertices, a, b, c, d, vertex);
    const face = this.outsideCorner(cell);
    const side = this.sideOf(cell, face, vertex);
    return side === 0 ? this.conflicts(cells[cell + 4 + face] & ~7, vertex) : side > 0;
  }

  /** Joins a vertex to each face of the rim. */
  private fill(vertex: number, rimEnd: number): void {
    if (this.end + 2 * rimEnd > this.cells.length) {
      this.cells = grown(this.cells, 8 * Math.ceil((1.5 * this.end + 2 * rimEnd) / 8));
      this.marks = grown(this.marks, this.cells.length / 8);
    }
    const { cells, rim, rimNumbers, firstOnRim } = this;
    let next = firstOnRim;
    for (let at = 0; at < rimEnd; at += 4) {
      const cell = this.freeCount > 0 ? this.free[--this.freeCount] : (this.end += 8) - 8;
      const beyond = rim[at + 3];
      cells[cell] = vertex;
      cells[cell + 4] = beyond;
      cells[beyond + 4] = cell;
      rim[at + 3] = cell;
      for (let n = 0; n < 3; n++) {
        const corner = (cells[cell + 1 + n] = rim[at + n]);
        // All ones for a vertex that is new to this rim: a branch here could not be predicted.
        const isNew = (rimNumbers[corner + 1] - firstOnRim) >> 31;
        const number = (next & isNew) | (rimNumbers[corner + 1] & ~isNew);
        next -= isNew;
        rimNumbers[corner + 1] = number;
        rim[at + n] = number - firstOnRim;
      }
    }
    this.firstOnRim = next;
    this.last = rim[rimEnd - 1];
    this.joinFaces(rimEnd, next - firstOnRim);
  }

  /** Each edge of the rim is in two new faces, once each way. The rim has `count` vertices. */
  private joinFaces(rimEnd: number, count: number): void {
    const { cells, rim } = this;
    const faces: Record<number, number> = count <= MOST_TABULATED ? this.edgeFaces : {};
    for (let at = 0; at < rimEnd; at += 4) {
      faces[rim[at + 1] * count + rim[at + 2]] = rim[at + 3] + 1;
      faces[rim[at + 2] * count + rim[at]] = rim[at + 3] + 2;
      faces[rim[at] * count + rim[at + 1]] = rim[at + 3] + 3;
    }
    for (let at = 0; at < rimEnd; at += 4) {
      cells[rim[at + 3] + 5] = faces[rim[at + 2] * count + rim[at + 1]];
      cells[rim[at + 3] + 6] = faces[rim[at] * count + rim[at + 2]];
      cells[rim[at + 3] + 7] = faces[rim[at + 1] * count + rim[at]];
    }
  }
}
