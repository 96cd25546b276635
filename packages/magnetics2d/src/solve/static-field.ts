// The static field as Newton's method sees it: its linear model, and its energy along a step.
import { curlIn, nextPlace } from '@fieldline/formats/magnetics';
import { indicesWhere } from '@fieldline/mesh';
import type { Problem } from '../setup/problem.ts';
import { moveAnchor } from './anchors.ts';
import { componentsFor, reluctivity, Response, VACUUM, type Material } from './laws.ts';
import { driveLoad, System } from './system.ts';

/** The search ends when the slope of the energy has fallen to this share of its start. */
const SEARCH_SLOPE = 0.05;

interface Linearised {
  readonly matrix: Float64Array;
  /** By node: the current that H does not yet account for. */
  readonly residual: Float64Array;
  /** Twice the energy, by which to judge an error. */
  readonly scale: number;
}

export class StaticField {
  readonly system: System;
  /** A constant has no field, so the least given value is taken from `flux`, which keeps its digits. */
  readonly level: number;
  readonly flux: Float64Array;
  /** The cells whose material is not linear. */
  readonly nonlinear: Int32Array;
  private readonly problem: Problem;
  private readonly materials: readonly Material[];
  private readonly load: Float64Array;
  private readonly matrix: Float64Array;
  private readonly response = new Response();
  /** By cell, x then y: the B about which its material is taken as linear. */
  private readonly anchors: Float64Array;
  /** By cell: the material on whose curve its anchor is. */
  private readonly anchored: Material[];

  constructor(problem: Problem) {
    const { region, count } = problem.triangles;
    this.problem = problem;
    this.system = new System(problem);
    const {
      given: [given],
      fixed,
    } = problem;
    this.level = given
      .filter((_, node) => fixed[node])
      .reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
    this.flux = given.map((value, node) => (fixed[node] ? value - this.level : 0));
    this.materials = Array.from(region, (number) => problem.materials.get(number) ?? VACUUM);
    this.nonlinear = indicesWhere(count, (cell) => !this.materials[cell].isLinear);
    this.load = driveLoad(problem, 0);
    this.matrix = new Float64Array(this.system.pattern.rows.length);
    this.anchored = [...this.materials];
    this.anchors = new Float64Array(2 * count);
    for (const cell of this.nonlinear) {
      const { start, angle } = this.materials[cell];
      this.anchors.set([start * Math.cos(angle), start * Math.sin(angle)], 2 * cell);
    }
  }

  /** Whether any cell of these materials has more than the given B, by law. */
  exceeds(levels: ReadonlyMap<Material, readonly number[]>): boolean {
    const { flux, materials } = this;
    const { nodes, curlX, curlY } = this.problem.triangles;
    return this.nonlinear.some((cell) => {
      const [bx, by] = [curlIn(nodes, curlX, flux, cell), curlIn(nodes, curlY, flux, cell)];
      const parts = componentsFor(materials[cell], bx, by);
      return levels.get(materials[cell])?.some((level, at) => Math.abs(parts[at]) > level);
    });
  }

  /** Follows the present field with the anchors, which pass to the curves of any stand-ins. */
  moveAnchors(standIns: ReadonlyMap<Material, Material>): void {
    const { flux, materials, anchored, anchors } = this;
    const { nodes, curlX, curlY } = this.problem.triangles;
    for (const cell of this.nonlinear) {
      const next = standIns.get(materials[cell]) ?? materials[cell];
      const [bx, by] = [curlIn(nodes, curlX, flux, cell), curlIn(nodes, curlY, flux, cell)];
      moveAnchor(anchored[cell], next, anchors, 2 * cell, bx, by);
      anchored[cell] = next;
    }
  }

  /** About the anchors, or about the present field. */
  linearise(isAnchored: boolean): Linearised {
    const { system, flux, response, matrix, anchors } = this;
    const materials = isAnchored ? this.anchored : this.materials;
    const { count, nodes, curlX, curlY, volume } = this.problem.triangles;
    const residual = this.load.slice();
    matrix.fill(0);
    let scale = 0;
    for (let cell = 0; cell < count; cell++) {
      const material = materials[cell];
      const bx = curlIn(nodes, curlX, flux, cell);
      const by = curlIn(nodes, curlY, flux, cell);
      const px = isAnchored ? anchors[2 * cell] : bx;
      const py = isAnchored ? anchors[2 * cell + 1] : by;
      const { xx, xy, yy } = response.at(material, px, py);
      const hx = response.hx + xx * (bx - px) + xy * (by - py);
      const hy = response.hy + xy * (bx - px) + yy * (by - py);
      const size = volume[cell];
      scale += size * (Math.abs(bx * hx + by * hy) + material.coercivity ** 2);
      for (let place = 3 * cell; place < 3 * cell + 3; place++) {
        const next = nextPlace(place);
        const tx = size * (xx * curlX[place] + xy * curlY[place]);
        const ty = size * (xy * curlX[place] + yy * curlY[place]);
        const own = tx * curlX[place] + ty * curlY[place];
        system.add(matrix, place, own, tx * curlX[next] + ty * curlY[next]);
        residual[nodes[place]] -= size * (hx * curlX[place] + hy * curlY[place]);
        // A potential with no field has no energy, but it still has rounding.
        scale += 1e-12 * own * flux[nodes[place]] ** 2;
      }
    }
    return { matrix, residual, scale };
  }

  /** The multiple of `step` at which the energy is least. It starts to fall at the rate `fall`. */
  search(step: Float64Array, fall: number): number {
    const { flux, materials, response, nonlinear } = this;
    const { nodes, curlX, curlY, volume } = this.problem.triangles;
    // Newton's model is exact for the linear cells, so only the others' departure from it counts.
    const state = new Float64Array(4 * nonlinear.length);
    let [offset, curvature] = [0, 0];
    nonlinear.forEach((cell, at) => {
      const bx = (state[4 * at] = curlIn(nodes, curlX, flux, cell));
      const by = (state[4 * at + 1] = curlIn(nodes, curlY, flux, cell));
      const dx = (state[4 * at + 2] = curlIn(nodes, curlX, step, cell));
      const dy = (state[4 * at + 3] = curlIn(nodes, curlY, step, cell));
      const { hx, hy, xx, xy, yy } = response.at(materials[cell], bx, by);
      offset += volume[cell] * (hx * dx + hy * dy);
      curvature += volume[cell] * (xx * dx * dx + 2 * xy * dx * dy + yy * dy * dy);
    });
    const slopeAt = (length: number): number => {
      let sum = 0;
      for (let at = 0; at < nonlinear.length; at++) {
        const cell = nonlinear[at];
        const dx = state[4 * at + 2];
        const dy = state[4 * at + 3];
        response.at(materials[cell], state[4 * at] + length * dx, state[4 * at + 1] + length * dy);
        sum += volume[cell] * (response.hx * dx + response.hy * dy);
      }
      return length - 1 + (sum - offset - length * curvature) / fall;
    };
    return fall > 0 ? rootFromOne(slopeAt) : 1;
  }

  reluctivityChange(step: Float64Array): number {
    const { flux, materials, nonlinear } = this;
    const { nodes, curlX, curlY } = this.problem.triangles;
    const moved = flux.map((value, node) => value + step[node]);
    let sum = 0;
    for (const cell of nonlinear) {
      const material = materials[cell];
      const [before, after] = [flux, moved].map((own) =>
        componentsFor(material, curlIn(nodes, curlX, own, cell), curlIn(nodes, curlY, own, cell)),
      );
      material.laws.forEach((law, axis) => {
        sum += (reluctivity(law, after[axis]) - reluctivity(law, before[axis])) ** 2;
      });
    }
    return Math.sqrt(sum / (nonlinear.length || 1));
  }
}

/** Near the root of a rising function that is −1 at 0, by the Illinois method. It tries 1 first. */
function rootFromOne(slopeAt: (length: number) => number): number {
  let [low, lowSlope, high, highSlope, side] = [0, -1, Infinity, 0, 0];
  let length = 1;
  for (let trial = 0; trial < 60; trial++) {
    const slope = slopeAt(length);
    if (Math.abs(slope) <= SEARCH_SLOPE || (slope < 0 && length >= 8)) return length;
    if (slope < 0) [low, lowSlope, highSlope] = [length, slope, highSlope / (side < 0 ? 2 : 1)];
    else [high, highSlope, lowSlope] = [length, slope, lowSlope / (side > 0 ? 2 : 1)];
    side = Math.sign(slope);
    const share = Math.min(Math.max(lowSlope / (lowSlope - highSlope), 0.1), 0.9);
    length = high === Infinity ? 2 * length : low + (high - low) * share;
  }
  return low;
}
