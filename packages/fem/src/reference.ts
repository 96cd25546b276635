// The reference cells and their shape functions. A type is defined by its corners and by the
// monomials that it spans; its shape functions follow from being 1 at one node and 0 at the rest.
import {
  CELL_TYPES,
  nodeSupports,
  shapeOf,
  type CellType,
  type ShapeName,
  type Vector3,
} from '@fieldline/mesh';

/** The shape functions of a cell at one point. */
export interface ShapeValues {
  readonly local: Readonly<Vector3>;
  readonly values: Float64Array;
  /** ∂N/∂ξ, ∂N/∂η, ∂N/∂ζ of node 0, then of node 1... */
  readonly slopes: Float64Array;
}

export interface ReferenceCell {
  readonly type: CellType;
  readonly shape: ShapeName;
  readonly dimension: number;
  readonly order: 1 | 2;
  /** Whether the slopes are the same everywhere. */
  readonly isAffine: boolean;
  /** The shape functions at each node, and at the centre. */
  readonly nodes: readonly ShapeValues[];
  readonly centre: ShapeValues;
  at(local: Readonly<Vector3>): ShapeValues;
}

/** One digit a coordinate; `-` is −1. */
const CORNERS: Readonly<Record<ShapeName, string>> = {
  vertex: '000',
  line: '000 100',
  triangle: '000 100 010',
  quad: '000 100 110 010',
  tetra: '000 100 010 001',
  pyramid: '--0 1-0 110 -10 001',
  prism: '000 100 010 001 101 011',
  hexahedron: '000 100 110 010 001 101 111 011',
};

const QUADRATIC = '1 x y z xx yy zz xy yz xz';
const SERENDIPITY = `${QUADRATIC} xyz xxy xxz xyy yyz xzz yzz xxyz xyyz xyzz`;

/** `w` is 1 / (1 − z), which a pyramid needs to match both its triangles and its square. */
const MONOMIALS: Readonly<Record<CellType, string>> = {
  vertex: '1',
  line: '1 x',
  line3: '1 x xx',
  triangle: '1 x y',
  triangle6: '1 x y xx xy yy',
  quad: '1 x y xy',
  quad8: '1 x y xx xy yy xxy xyy',
  quad9: '1 x y xx xy yy xxy xyy xxyy',
  tetra: '1 x y z',
  tetra10: QUADRATIC,
  pyramid: '1 x y z xyw',
  pyramid13: `${QUADRATIC} xyw xxyw xyyw`,
  prism: '1 x y z xz yz',
  prism15: `${QUADRATIC} xxz xyz yyz xzz yzz`,
  hexahedron: '1 x y z xy yz xz xyz',
  hexahedron20: SERENDIPITY,
  hexahedron27: `${SERENDIPITY} xxyy yyzz xxzz xxyyz xxyzz xyyzz xxyyzz`,
};

/** The points whose shape functions share one allocation. */
const POOLED = 32;

const cells = new Map<CellType, ReferenceCell>();

export function referenceCell(type: CellType): ReferenceCell {
  let cell = cells.get(type);
  if (!cell) cells.set(type, (cell = buildCell(type)));
  return cell;
}

/** The mean of some points. */
export function middleOf(points: readonly Readonly<Vector3>[]): Vector3 {
  const mean = (axis: number): number =>
    points.reduce((sum, point) => sum + point[axis], 0) / points.length;
  return [mean(0), mean(1), mean(2)];
}

function buildCell(type: CellType): ReferenceCell {
  const [shape, size] = CELL_TYPES[type];
  const corners = CORNERS[shape]
    .split(' ')
    .map((word) => Array.from(word, (digit) => (digit === '-' ? -1 : Number(digit))) as Vector3);
  const places = nodeSupports(type).map((support) => middleOf(support.map((at) => corners[at])));
  const powers = MONOMIALS[type]
    .split(' ')
    .map((word) => [...'xyzw'].map((letter) => word.split(letter).length - 1));
  const inverse = inverted(places.map((place) => powers.map((p) => monomial(p, place)[0])));
  let [pool, used] = [new Float64Array(), 0];
  const at = (local: Readonly<Vector3>): ShapeValues => {
    // Arrays this small cost far more to allocate one by one than to fill.
    if (used + 4 * size > pool.length) [pool, used] = [new Float64Array(POOLED * 4 * size), 0];
    const values = pool.subarray(used, used + size);
    const slopes = pool.subarray(used + size, (used += 4 * size));
    for (let term = 0; term < size; term++) {
      const { 0: value, 1: dx, 2: dy, 3: dz } = monomial(powers[term], local);
      for (let node = 0; node < size; node++) {
        const factor = inverse[term][node];
        values[node] += factor * value;
        slopes[3 * node] += factor * dx;
        slopes[3 * node + 1] += factor * dy;
        slopes[3 * node + 2] += factor * dz;
      }
    }
    return { local, values, slopes };
  };
  const { dimension } = shapeOf(type);
  return {
    type,
    shape,
    dimension,
    order: size > corners.length ? 2 : 1,
    isAffine: size === dimension + 1,
    nodes: places.map(at),
    centre: at(middleOf(corners)),
    at,
  };
}

/** The value and the three derivatives. No power is over 2. */
function monomial(
  { 0: a, 1: b, 2: c, 3: d }: readonly number[],
  { 0: x, 1: y, 2: z }: Readonly<Vector3>,
): number[] {
  const power = (base: number, n: number): number => (n === 0 ? 1 : n === 1 ? base : base * base);
  const slope = (base: number, n: number): number => (n === 2 ? 2 * base : n);
  const w = d > 0 && z < 1 ? 1 / (1 - z) : 0;
  const u = power(x, a);
  const v = power(y, b);
  const t = d > 0 ? w : power(z, c);
  const rise = d > 0 ? w * w : slope(z, c);
  return [u * v * t, slope(x, a) * v * t, u * slope(y, b) * t, u * v * rise];
}

/** By Gauss-Jordan elimination. The entries sought are eighths, so rounding makes them exact. */
function inverted(matrix: readonly (readonly number[])[]): number[][] {
  const size = matrix.length;
  const rows = matrix.map((row, at) => [...row, ...row.map((_, column) => Number(column === at))]);
  for (let step = 0; step < size; step++) {
    let best = step;
    for (let row = step; row < size; row++)
      if (Math.abs(rows[row][step]) > Math.abs(rows[best][step])) best = row;
    const pivot = rows[best].map((value) => value / rows[best][step]);
    rows[best] = rows[step];
    rows.forEach((row, at) => (rows[at] = row.map((value, n) => value - row[step] * pivot[n])));
    rows[step] = pivot;
  }
  return rows.map((row) => row.slice(size).map((value) => Math.round(8 * value) / 8));
}

/** The point of the reference cell that stands in for one outside it. */
export function clampLocal({ shape }: ReferenceCell, local: Readonly<Vector3>): Vector3 {
  const [x, y, z] = local.map((t) => Math.min(1, Math.max(0, t)));
  if (shape === 'pyramid') {
    const within = (t: number): number => Math.min(1 - z, Math.max(z - 1, t));
    return [within(local[0]), within(local[1]), z];
  }
  if (shape === 'line' || shape === 'quad' || shape === 'hexahedron') return [x, y, z];
  const sum = Math.max(1, x + y + (shape === 'tetra' ? z : 0));
  return [x / sum, y / sum, shape === 'tetra' ? z / sum : z];
}
