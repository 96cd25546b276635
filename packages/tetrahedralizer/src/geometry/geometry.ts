import { dot, extentOf, type Vector3 } from '@fieldline/mesh';
import { projected, type Patch } from './patches.ts';

/** By patch: −1 inside, 1 outside, and 0 on it or on both sides of it. */
export type Signs = Int8Array;
export type Holds = (signs: Signs) => boolean;

export interface Surface {
  readonly isFree: boolean;
  readonly within: Holds;
  /** Within it, or on it. */
  readonly reaches: Holds;
}

/** What meets at a place. */
export interface Meeting {
  /** In rising order; 0 is outside the mesh. */
  readonly materials: readonly number[];
  /** The patches that part them. */
  readonly borders: readonly number[];
}

/** Of the size of the model: a point this near a surface is on it. */
const NEAR = 1e-7;
/** With more patches than this in doubt, the combinations are not all tried. */
const MOST_IN_DOUBT = 10;

/** The surfaces, regions and materials of a deck. */
export class Geometry {
  readonly patches: Patch[] = [];
  readonly surfaces = new Map<string, Surface>();
  readonly regions = new Map<string, Holds>();
  /** Numbered from 1, in the order of their definition. */
  readonly materials = new Map<string, Holds>();
  /** The diagonal of the box round the points that define the surfaces. */
  size = 0;
  statedTolerance?: number;
  private readonly anchors: number[] = [];
  private readonly meetings = new Map<number | string, Meeting>();

  get tolerance(): number {
    return this.statedTolerance ?? NEAR * this.size;
  }

  /** A surface bounds what is inside all its patches. */
  addSurface(name: string, isFree: boolean, patches: Patch[], anchors: Vector3[]): void {
    this.anchors.push(...anchors.flat());
    this.size = extentOf(Float64Array.from(this.anchors));
    const sides = patches.map((patch) => this.sideOf(patch, anchors[0]));
    this.surfaces.set(name, {
      isFree,
      within: (signs) => sides.every(([patch, way]) => way * signs[patch] < 0),
      reaches: (signs) => sides.every(([patch, way]) => way * signs[patch] <= 0),
    });
    this.meetings.clear();
  }

  addMaterial(name: string, holds: Holds): void {
    this.materials.set(name, holds);
    this.meetings.clear();
  }

  signsAt(point: Vector3): Signs {
    const { tolerance, patches } = this;
    return new Int8Array(patches.length).map((_, patch) => {
      const value = patches[patch].value(point);
      return Math.abs(value) <= tolerance ? 0 : Math.sign(value);
    });
  }

  /** Those that hold a place that is on no patch. With none defined, all space is material 1. */
  materialsAt(signs: Signs): number[] {
    if (this.materials.size === 0) return [1];
    return [...this.materials.values()].flatMap((holds, at) => (holds(signs) ? [at + 1] : []));
  }

  meetingAt(signs: Signs): Meeting {
    const key = signs.length < 33 ? signs.reduce((sum, sign) => 3 * sum + sign, 0) : signs.join();
    const meeting = this.meetings.get(key) ?? this.tryAllSides(signs);
    this.meetings.set(key, meeting);
    return meeting;
  }

  /** Moves a point exactly onto the borders that it is taken to be on. */
  settle(point: Vector3, signs: Signs): Vector3 {
    const patches = this.meetingAt(signs).borders.map((patch) => this.patches[patch]);
    return patches.length > 0 ? projected(point, patches, 1e-6 * this.size) : point;
  }

  /** One plane serves all the surfaces that share it. */
  private sideOf(patch: Patch, near: Vector3): [number, number] {
    for (const [number, known] of this.patches.entries()) {
      const way = known.normal && patch.normal ? dot(known.normal, patch.normal) : 0;
      const gap = Math.abs(known.value(near) - way * patch.value(near));
      if (Math.abs(way) > 1 - 1e-15 && gap <= this.tolerance) return [number, Math.sign(way)];
    }
    return [this.patches.push(patch) - 1, 1];
  }

  private tryAllSides(signs: Signs): Meeting {
    const doubtful = [...signs.keys()].filter((patch) => signs[patch] === 0);
    if (doubtful.length > MOST_IN_DOUBT && this.materials.size > 0)
      return { materials: [0, 1], borders: doubtful };
    const open = doubtful.slice(0, MOST_IN_DOUBT);
    const found = Array.from({ length: 2 ** open.length }, (_, sides) => {
      const trial = signs.slice();
      open.forEach((patch, bit) => (trial[patch] = (sides >> bit) & 1 ? 1 : -1));
      return this.materialsAt(trial)[0] ?? 0;
    });
    return {
      materials: [...new Set(found)].sort((a, b) => a - b),
      borders: open.filter((_, bit) => found.some((one, at) => one !== found[at ^ (1 << bit)])),
    };
  }
}
