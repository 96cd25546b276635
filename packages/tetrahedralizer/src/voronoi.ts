// The control volumes of a mesh of tetrahedra or triangles, and the couplings between them.
import {
  dot,
  grown,
  indicesWhere,
  meshDimension,
  pointAt,
  subtract,
  type Mesh,
  type Vector3,
} from '@fieldline/mesh';
import { simplicesOf } from './edit/cells.ts';
import { nodeCountOf } from './edit/nodes.ts';
import { PairTable } from './edit/pair-table.ts';
import { measureOf } from './geometry/simplex.ts';

export interface Voronoi {
  readonly volumes: Float64Array;
  /** The two nodes of each edge in turn. */
  readonly ends: Int32Array;
  /** By edge: the signed area of its Voronoi face over its length. Round-off is taken for 0. */
  readonly couplings: Float64Array;
}

/** Of the sum of the sizes of its terms. */
const NEGLIGIBLE = 1e-7;
/** For each face of a tetrahedron: its corners, and the one opposite. */
const FACES = Int8Array.of(1, 2, 3, 0, 0, 2, 3, 1, 0, 1, 3, 2, 0, 1, 2, 3);

export function voronoiOf(mesh: Mesh): Voronoi {
  const { points } = mesh;
  const dimension = meshDimension(mesh);
  const { nodes } = simplicesOf(mesh, dimension);
  const pairs = new PairTable(nodeCountOf(mesh));
  // For each edge: its coupling, and the size of what went into it.
  let sums = new Float64Array(1024);
  const width = dimension + 1;
  const [parts, squares] = [new Float64Array(16), new Float64Array(16)];
  for (let start = 0; start < nodes.length; start += width) {
    for (let i = 0; i < width; i++) {
      for (let j = 0; j < i; j++)
        squares[4 * i + j] = squares[4 * j + i] = squareOf(
          points,
          nodes[start + i],
          nodes[start + j],
        );
    }
    const corners = Array.from(nodes.subarray(start, start + width), (at) => pointAt(points, at));
    const measure = measureOf(corners);
    if (dimension === 3) tetrahedronParts(squares, measure, parts);
    else triangleParts(corners, measure, parts);
    for (let i = 0; i < width; i++) {
      for (let j = 0; j < i; j++) {
        const pair = pairs.numberOf(nodes[start + i], nodes[start + j]);
        if (2 * pair === sums.length) sums = grown(sums);
        sums[2 * pair] += parts[4 * i + j];
        sums[2 * pair + 1] += Math.abs(parts[4 * i + j]) + measure / squares[4 * i + j];
      }
    }
  }
  const ends = pairs.ends();
  const volumes = new Float64Array(nodeCountOf(mesh));
  const couplings = new Float64Array(pairs.count).map((_, pair) => {
    const [a, b, sum] = [ends[2 * pair], ends[2 * pair + 1], sums[2 * pair]];
    // The cone from each end to the face, which is half the edge away.
    const cone = (sum * squareOf(points, a, b)) / (2 * dimension);
    volumes[a] += cone;
    volumes[b] += cone;
    return Math.abs(sum) > NEGLIGIBLE * sums[2 * pair + 1] ? sum : 0;
  });
  return { volumes, ends, couplings };
}

export function negativeCouplings({ couplings }: Voronoi): Int32Array {
  return indicesWhere(couplings.length, (edge) => couplings[edge] < 0);
}

function squareOf(points: Float64Array, a: number, b: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) sum += (points[3 * a + axis] - points[3 * b + axis]) ** 2;
  return sum;
}

/** Half the cotangent of the angle opposite each edge i > j, at 4i + j. */
function triangleParts(corners: readonly Vector3[], area: number, parts: Float64Array): void {
  for (let k = 0; k < 3; k++) {
    const [j, i] = [0, 1, 2].filter((corner) => corner !== k);
    parts[4 * i + j] =
      dot(subtract(corners[i], corners[k]), subtract(corners[j], corners[k])) / (4 * area);
  }
}

/**
 * Each face gives each of its edges cot(α) · h / 4, where α is the angle opposite and h is the
 * signed distance from the face to the centre of the tetrahedron's sphere.
 */
function tetrahedronParts(squares: Float64Array, volume: number, parts: Float64Array): void {
  parts.fill(0);
  for (let at = 0; at < 16; at += 4) {
    const [i, j, k, apex] = [FACES[at], FACES[at + 1], FACES[at + 2], FACES[at + 3]];
    const [a, b, c] = [squares[4 * j + k], squares[4 * i + k], squares[4 * i + j]];
    // 4 · area · cot, at each corner; times the square of the side, they locate the face's centre.
    const [atI, atJ, atK] = [b + c - a, a + c - b, a + b - c];
    const [wi, wj, wk] = [a * atI, b * atJ, c * atK];
    const mean =
      (wi * squares[4 * apex + i] + wj * squares[4 * apex + j] + wk * squares[4 * apex + k]) /
      (wi + wj + wk);
    // The power of the apex to the face's own sphere is 2 · h · height, and height = 3 · volume / area.
    const power = mean - (2 * a * b * c) / (wi + wj + wk);
    const share = power / (96 * volume);
    parts[4 * k + j] += atI * share;
    parts[4 * k + i] += atJ * share;
    parts[4 * j + i] += atK * share;
  }
}
