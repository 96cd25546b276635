// Exact signs for vertices that are stored as x, y, z and a small lift, which breaks ties.
import { orient3d } from 'robust-predicates';

/** Bounds the round-off in `power`, as a share of the sum of its terms' magnitudes. */
const ROUND_OFF = 5e-15;

/** Positive if a, b and c run anticlockwise seen from d. */
export function orientation(v: Float64Array, a: number, b: number, c: number, d: number): number {
  const [i, j, k, l] = [4 * a, 4 * b, 4 * c, 4 * d];
  // prettier-ignore
  return -orient3d(
    v[i], v[i + 1], v[i + 2], v[j], v[j + 1], v[j + 2],
    v[k], v[k + 1], v[k + 2], v[l], v[l + 1], v[l + 2],
  );
}

/** Whether p is inside the sphere of the positive tetrahedron a, b, c, d. */
export function isInSphere(
  v: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
  p: number,
): boolean {
  const x = v[4 * p];
  const y = v[4 * p + 1];
  const z = v[4 * p + 2];
  const lift = v[4 * p + 3];
  const ax = v[4 * a] - x;
  const ay = v[4 * a + 1] - y;
  const az = v[4 * a + 2] - z;
  const bx = v[4 * b] - x;
  const by = v[4 * b + 1] - y;
  const bz = v[4 * b + 2] - z;
  const cx = v[4 * c] - x;
  const cy = v[4 * c + 1] - y;
  const cz = v[4 * c + 2] - z;
  const dx = v[4 * d] - x;
  const dy = v[4 * d + 1] - y;
  const dz = v[4 * d + 2] - z;
  const aw = ax * ax + ay * ay + az * az + v[4 * a + 3];
  const bw = bx * bx + by * by + bz * bz + v[4 * b + 3];
  const cw = cx * cx + cy * cy + cz * cz + v[4 * c + 3];
  const dw = dx * dx + dy * dy + dz * dz + v[4 * d + 3];
  const ab = ax * by - bx * ay;
  const ac = ax * cy - cx * ay;
  const ad = ax * dy - dx * ay;
  const bc = bx * cy - cx * by;
  const bd = bx * dy - dx * by;
  const cd = cx * dy - dx * cy;
  const power =
    (aw - lift) * (bz * cd - cz * bd + dz * bc) -
    (bw - lift) * (az * cd - cz * ad + dz * ac) +
    (cw - lift) * (az * bd - bz * ad + dz * ab) -
    (dw - lift) * (az * bc - bz * ac + cz * ab);
  // The terms add up to no more than size^2.5.
  const size = aw + bw + cw + dw + 4 * lift;
  const square = size * size;
  if (power * power > ROUND_OFF * ROUND_OFF * square * square * size) return power > 0;
  return isInSphereClosely(v, [a, b, c, d], p, power);
}

function isInSphereClosely(v: Float64Array, corners: number[], p: number, power: number): boolean {
  const spans = [0, 1, 2].map((axis) =>
    Math.max(...corners.map((corner) => Math.abs(v[4 * corner + axis] - v[4 * p + axis]))),
  );
  const lifts = corners.reduce((sum, corner) => sum + v[4 * corner + 3], v[4 * p + 3]);
  const terms = 24 * spans[0] * spans[1] * spans[2] * (Math.hypot(...spans) ** 2 + lifts);
  if (Math.abs(power) > ROUND_OFF * terms) return power > 0;
  const all = [...corners, p];
  const parts = all.map((vertex) => Array.from(v.subarray(4 * vertex, 4 * vertex + 4), partsOf));
  const least = Math.min(
    ...parts.flatMap((row) => row.map(([, exponent], at) => exponent >> (at === 3 ? 1 : 0))),
  );
  const whole = parts.map((row) =>
    row.map(([digits, exponent], at) => digits << BigInt(exponent - (at === 3 ? 2 : 1) * least)),
  );
  const [a, b, c, d] = whole.slice(0, 4).map((row) => {
    const [x, y, z, lift] = row.map((value, at) => value - whole[4][at]);
    return [x, y, z, x * x + y * y + z * z + lift];
  });
  const volume = (e: bigint[], f: bigint[], g: bigint[]): bigint =>
    e[0] * (f[1] * g[2] - f[2] * g[1]) +
    e[1] * (f[2] * g[0] - f[0] * g[2]) +
    e[2] * (f[0] * g[1] - f[1] * g[0]);
  return (
    a[3] * volume(b, c, d) + c[3] * volume(a, b, d) >
    b[3] * volume(a, c, d) + d[3] * volume(a, b, c)
  );
}

/** A number as a whole one times a power of two. */
function partsOf(value: number): [bigint, number] {
  if (value === 0) return [0n, 0];
  const exponent = Math.max(-1074, Math.floor(Math.log2(Math.abs(value))) - 54);
  return [BigInt(value / 2 ** exponent), exponent];
}
