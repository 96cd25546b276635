// The ways to divide a cell into tetrahedra on its own corners, found by search on a regular cell.
import { CELL_SHAPES, sixVolumes, type ShapeName } from '@fieldline/mesh';

/** x, y and z of each corner, as digits. */
const REGULAR: Partial<Record<ShapeName, string>> = {
  tetra: '000 100 010 001',
  pyramid: '000 200 220 020 111',
  prism: '000 100 010 001 101 011',
  hexahedron: '000 100 110 010 001 101 111 011',
};

export interface Splitting {
  readonly corners: number;
  /** Four corners for each quadrilateral face. */
  readonly quads: Int8Array;
  /**
   * The variants of a pattern, those with the fewest tetrahedra first, as four corners for each. Bit
   * n of a pattern is set if face n is divided from its second corner to its fourth.
   */
  variants(pattern: number): readonly Int8Array[];
}

export function splittingOf(name: ShapeName): Splitting {
  const { corners, sides } = CELL_SHAPES[name];
  const quads = sides.filter((side) => side.length === 4);
  const known: (Int8Array[] | undefined)[] = Array.from({ length: 2 ** quads.length });
  const search = (pattern: number): Int8Array[] =>
    variantsOf(
      Float64Array.from(REGULAR[name]?.replaceAll(' ', '') ?? '', Number),
      sides.flatMap((side) => trianglesOf(side, ((pattern >> quads.indexOf(side)) & 1) === 1)),
    );
  return {
    corners,
    quads: Int8Array.from(quads.flat()),
    variants: (pattern) => (known[pattern] ??= search(pattern)),
  };
}

/** A face, divided if it is a quadrilateral. */
export function trianglesOf(face: readonly number[], isFromSecond: boolean): number[][] {
  if (face.length === 3) return [[...face]];
  const [a, b, c, d] = isFromSecond ? [...face.slice(1), face[0]] : face;
  return [
    [a, b, c],
    [a, c, d],
  ];
}

/** Fills a closed surface, whose triangles face out, in every way. */
function variantsOf(points: Float64Array, surface: readonly number[][]): Int8Array[] {
  const found: Int8Array[] = [];
  const isSame = (face: readonly number[], [a, b]: readonly number[], c: number): boolean =>
    face.includes(c) && face[(face.indexOf(a) + 1) % 3] === b && face.includes(a);
  const fill = (front: readonly number[][], tetrahedra: number[], room: number): void => {
    if (front.length === 0) return void found.push(Int8Array.from(tetrahedra));
    const [a, b, c] = front[0];
    for (let d = 0; 3 * d < points.length; d++) {
      const volume = sixVolumes(points, a, c, b, d);
      if (volume <= 0 || volume > room) continue;
      const left = front.slice(1);
      for (const [p, q] of [
        [b, a],
        [c, b],
        [a, c],
      ]) {
        const closed = left.findIndex((face) => isSame(face, [p, q], d));
        if (closed >= 0) left.splice(closed, 1);
        else left.push([q, p, d]);
      }
      fill(left, [...tetrahedra, a, c, b, d], room - volume);
    }
  };
  fill(
    surface,
    [],
    surface.reduce((sum, [a, b, c]) => sum + sixVolumes(points, a, c, b, 0), 0),
  );
  return found.sort((p, q) => p.length - q.length);
}
