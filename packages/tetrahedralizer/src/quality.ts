// The dihedral angles and the volumes of tetrahedra.
import { pointAt, type Vector3 } from '@fieldline/mesh';
import { centreOf } from './geometry/simplex.ts';

/** The upper bounds of the histogram's classes, in degrees. */
export const ANGLE_CLASSES = [1, 5, 10, 20, 40, 160, 170, 175, 179, 180];

export interface Quality {
  /** Those that are flat, too. */
  readonly inverted: number;
  /** In degrees. */
  readonly leastAngle: number;
  readonly greatestAngle: number;
  /** The centre of the first inverted tetrahedron, or else of the one with the least angle. */
  readonly worstAt: Vector3;
  readonly histogram: readonly number[];
  readonly regionVolumes: ReadonlyMap<number, number>;
}

export function qualityOf(p: Float64Array, nodes: Int32Array, regions: Int32Array): Quality {
  const bounds = Float64Array.from(ANGLE_CLASSES, (degrees) => Math.cos((degrees * Math.PI) / 180));
  const histogram = new Float64Array(bounds.length);
  const cosines = new Float64Array(6);
  const regionVolumes = new Map<number, number>();
  let [inverted, worst, highest, lowest, run] = [0, 0, -1, 1, 0];
  for (let at = 0; at < nodes.length; at += 4) {
    const volume = measureAngles(p, nodes, at, cosines);
    run += volume;
    if (at + 4 === nodes.length || regions[(at >> 2) + 1] !== regions[at >> 2]) {
      regionVolumes.set(regions[at >> 2], (regionVolumes.get(regions[at >> 2]) ?? 0) + run);
      run = 0;
    }
    if (!(volume > 0) && inverted++ === 0) worst = at;
    for (let edge = 0; edge < 6; edge++) {
      const cosine = cosines[edge];
      if (cosine > highest) [highest, worst] = [cosine, inverted > 0 ? worst : at];
      if (cosine < lowest) lowest = cosine;
      let rank = cosine < bounds[4] ? 5 : 0;
      while (cosine < bounds[rank] && rank < bounds.length - 1) rank++;
      histogram[rank]++;
    }
  }
  const degreesOf = (cosine: number): number =>
    (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
  return {
    inverted,
    leastAngle: degreesOf(highest),
    greatestAngle: degreesOf(lowest),
    worstAt: centreOf(Array.from(nodes.subarray(worst, worst + 4), (node) => pointAt(p, node))),
    histogram: [...histogram],
    regionVolumes,
  };
}

/** Finds the cosines of a tetrahedron's six dihedral angles, and gives its signed volume. */
function measureAngles(p: Float64Array, nodes: Int32Array, at: number, out: Float64Array): number {
  const o = 3 * nodes[at];
  const i = 3 * nodes[at + 1];
  const j = 3 * nodes[at + 2];
  const k = 3 * nodes[at + 3];
  const ux = p[i] - p[o];
  const uy = p[i + 1] - p[o + 1];
  const uz = p[i + 2] - p[o + 2];
  const vx = p[j] - p[o];
  const vy = p[j + 1] - p[o + 1];
  const vz = p[j + 2] - p[o + 2];
  const wx = p[k] - p[o];
  const wy = p[k + 1] - p[o + 1];
  const wz = p[k + 2] - p[o + 2];
  // The inward normals a, b and c of the faces at the first corner; the fourth is minus their sum.
  const ax = vy * wz - vz * wy;
  const ay = vz * wx - vx * wz;
  const az = vx * wy - vy * wx;
  const bx = wy * uz - wz * uy;
  const by = wz * ux - wx * uz;
  const bz = wx * uy - wy * ux;
  const cx = uy * vz - uz * vy;
  const cy = uz * vx - ux * vz;
  const cz = ux * vy - uy * vx;
  const dx = ax + bx + cx;
  const dy = ay + by + cy;
  const dz = az + bz + cz;
  const a = 1 / Math.sqrt(ax * ax + ay * ay + az * az);
  const b = 1 / Math.sqrt(bx * bx + by * by + bz * bz);
  const c = 1 / Math.sqrt(cx * cx + cy * cy + cz * cz);
  const d = 1 / Math.sqrt(dx * dx + dy * dy + dz * dz);
  out[0] = -(ax * bx + ay * by + az * bz) * a * b;
  out[1] = -(ax * cx + ay * cy + az * cz) * a * c;
  out[2] = -(bx * cx + by * cy + bz * cz) * b * c;
  out[3] = (ax * dx + ay * dy + az * dz) * a * d;
  out[4] = (bx * dx + by * dy + bz * dz) * b * d;
  out[5] = (cx * dx + cy * dy + cz * dz) * c * d;
  return (ux * ax + uy * ay + uz * az) / 6;
}
