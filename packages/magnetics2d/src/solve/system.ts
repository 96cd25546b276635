// The unknowns, which are the free nodes, and the sparse matrix that couples them.
import { MU0, nextPlace, type Triangles } from '@fieldline/formats/magnetics';
import { analyse, Factor, type Pattern } from '@fieldline/numerics/sparse';
import type { Problem } from '../setup/problem.ts';

export class System {
  readonly pattern: Pattern;
  /** By node: its unknown, or −1. */
  readonly unknownOf: Int32Array;
  readonly nodeOf: Int32Array;
  readonly factor: Factor;
  /** By place: the matrix entry of the side that starts there, or −1 if an end is fixed. */
  private readonly slots: Int32Array;
  private readonly triangles: Triangles;

  constructor({ triangles, fixed }: Problem) {
    const { starts } = triangles.incidence();
    this.triangles = triangles;
    this.nodeOf = new Int32Array(fixed.length)
      .map((_, node) => node)
      .filter((node) => !fixed[node] && starts[node + 1] > starts[node]);
    this.unknownOf = new Int32Array(fixed.length).fill(-1);
    this.nodeOf.forEach((node, unknown) => (this.unknownOf[node] = unknown));
    this.slots = new Int32Array(triangles.nodes.length).fill(-1);
    this.pattern = this.couple();
    this.factor = new Factor(analyse(this.pattern));
  }

  /** Adds an element's entries for the corner at `place`: with itself, and with the next corner. */
  add(values: Float64Array, place: number, own: number, withNext: number): void {
    const unknown = this.unknownOf[this.triangles.nodes[place]];
    if (unknown >= 0) values[this.pattern.starts[unknown]] += own;
    if (this.slots[place] >= 0) values[this.slots[place]] += withNext;
  }

  gather(byNode: Float64Array): Float64Array {
    const values = new Float64Array(this.nodeOf.length);
    for (let at = 0; at < values.length; at++) values[at] = byNode[this.nodeOf[at]];
    return values;
  }

  /** 0 at the fixed nodes. */
  scatter(byUnknown: Float64Array): Float64Array {
    const values = new Float64Array(this.unknownOf.length);
    for (let at = 0; at < byUnknown.length; at++) values[this.nodeOf[at]] = byUnknown[at];
    return values;
  }

  /** Makes the pattern, and fills `slots`. */
  private couple(): Pattern {
    const { unknownOf, nodeOf, slots } = this;
    const { nodes, incidence } = this.triangles;
    const around = incidence();
    const size = nodeOf.length;
    const starts = new Int32Array(size + 1);
    const rows = new Int32Array(size + nodes.length);
    let end = 0;
    const insert = (first: number, row: number): void => {
      let at = first;
      while (at < end && rows[at] < row) at++;
      if (at < end && rows[at] === row) return;
      for (let move = end++; move > at; move--) rows[move] = rows[move - 1];
      rows[at] = row;
    };
    for (let column = 0; column < size; starts[++column] = end) {
      const first = end;
      rows[end++] = column;
      // The first pass finds the rows, and the second where they came to stand.
      for (let pass = 0; pass < 2; pass++) {
        for (let at = around.starts[nodeOf[column]]; at < around.starts[nodeOf[column] + 1]; at++) {
          const place = around.places[at];
          for (let other = nextPlace(place); other !== place; other = nextPlace(other)) {
            const row = unknownOf[nodes[other]];
            if (row < 0 || row < column) continue;
            if (pass === 0) insert(first, row);
            else slots[other === nextPlace(place) ? place : other] = rows.indexOf(row, first);
          }
        }
      }
    }
    return { size, starts, rows: rows.slice(0, end) };
  }
}

/** By node: μ₀ ∫ J₀ Aᵢ dV, for the real or the imaginary part of the drive. */
export function driveLoad({ triangles, regions }: Problem, part: number): Float64Array {
  const { nodes, share, region, regionArea, x, count } = triangles;
  const load = new Float64Array(x.length);
  for (let cell = 0; cell < count; cell++) {
    const current = regions.get(region[cell])?.current[part];
    if (!current) continue;
    const density = (MU0 * current) / (regionArea.get(region[cell]) ?? 1);
    for (let at = 3 * cell; at < 3 * cell + 3; at++) load[nodes[at]] += density * share[at];
  }
  return load;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export interface Stopping {
  /** For the relative error in the energy norm. */
  readonly tolerance: number;
  readonly maxSteps: number;
  /** Told of the error between two steps. It answers whether to go on. */
  goesOn(error: number): Promise<boolean>;
}

export interface Ending {
  /** Before each step, and after the last. */
  readonly errors: number[];
  readonly status: 'converged' | 'unconverged' | 'stopped';
}

export interface Outcome extends Ending {
  readonly flux: Float64Array[];
  /** The RMS change that one more step would make in 1/μ, where that varies. */
  readonly materialError?: number;
}
