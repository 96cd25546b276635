// Arrows and field lines. Positions are in mesh units.
import {
  cellBoxes,
  locateInResult,
  Sampler,
  type Result,
  type VectorQuantity,
} from '@fieldline/fem';
import { addScaled, AXES, cross, distance, dot, norm, scale, type Vector3 } from '@fieldline/mesh';
import { briefPoint, InputError, type Place } from '@fieldline/script';
import { findQuantity, meshBounds } from '../results.ts';
import type { FieldView, Interval } from './view.ts';

export type Path = readonly Readonly<Vector3>[];

/** Where arrows and seeds are spread: a range along each axis, of no width across a plane. */
export type Extent = readonly Interval[];

const ARROWS_ALONG = { plane: 24, solid: 9 };
const MAX_STEPS = 4000;
/** On a plane of symmetry, the elements give a vector up to this share of its size across the plane. */
const GRAZING = 0.2;

export interface Flow {
  readonly arrows: readonly Path[];
  readonly lines: readonly Path[];
}

/** `extent` is all that is shown, and `part` that of it which mirrors copy to the rest. */
export function flowOf(
  result: Result,
  view: FieldView,
  extent: Extent,
  place: (key: keyof FieldView) => Place,
  part = extent,
): Flow {
  const { arrows, fieldLines } = view;
  if (!arrows && !fieldLines) return { arrows: [], lines: [] };
  const probe = new FlowProbe(
    result,
    findQuantity(result.vectors, view.vector, place('vector'), 'vector'),
  );
  const seeds =
    typeof fieldLines === 'number'
      ? spread(part, fieldLines).filter((seed) => probe.at(seed))
      : (fieldLines ?? []).map(([x, y, z = meshBounds(result).min[2]]): Vector3 => {
          if (probe.at([x, y, z])) return [x, y, z];
          const reason = `nothing is solved at ${briefPoint([x, y, z])}`;
          throw new InputError(reason, place('fieldLines'));
        });
  return {
    arrows: arrows
      ? arrowsIn(probe, part, Math.max(...extent.map(([low, high]) => high - low)))
      : [],
    lines: seeds.flatMap((seed) => [1, -1].map((sense) => traced(probe, seed, sense))),
  };
}

class FlowProbe {
  private readonly result: Result;
  private readonly vector: VectorQuantity;
  private readonly sampler: Sampler;

  constructor(result: Result, vector: VectorQuantity) {
    this.result = result;
    this.vector = vector;
    this.sampler = new Sampler(result.domain);
  }

  /** The axes across which a point lies on a side of the mesh. */
  sidesAt(point: Readonly<Vector3>): number[] {
    const { min, max } = meshBounds(this.result);
    const near = 1e-9 * distance(min, max);
    return AXES.filter((axis) =>
      [min, max].some((end) => Math.abs(point[axis] - end[axis]) <= near),
    );
  }

  /** The vector at a point, and the size of the cell there. One that grazes any of `sides` is laid in it. */
  at(
    point: Readonly<Vector3>,
    sides: readonly number[] = [],
  ): { value: Readonly<Vector3>; size: number } | undefined {
    const { domain, unitsPerMetre = 1 } = this.result;
    const location = locateInResult(this.result, point);
    if (typeof location === 'string') return undefined;
    const [x0, y0, z0, x1, y1, z1] = cellBoxes(domain, [location.cell]);
    const size = (unitsPerMetre * Math.hypot(x1 - x0, y1 - y0, z1 - z0)) / 2;
    const value: Vector3 = [...this.vector.valueAt(this.sampler.at(location))];
    const grazing = GRAZING * norm(value);
    for (const axis of sides.length > 0 ? this.sidesAt(point) : [])
      if (sides.includes(axis) && Math.abs(value[axis]) < grazing) value[axis] = 0;
    return { value, size };
  }
}

/** Points that fill a box evenly whatever their number, by an additive recurrence. */
function spread(extent: Extent, count: number): Vector3[] {
  const steps = [0.7548777, 0.5698403, 0.381966];
  return Array.from(
    { length: count },
    (_, n) =>
      extent.map(
        ([low, high], axis) => low + (high - low) * ((0.5 + n * steps[axis]) % 1),
      ) as Vector3,
  );
}

/** By the midpoint rule, until the line leaves the solution, turns back at a sink, or closes. */
function traced(probe: FlowProbe, seed: Vector3, sense: number): Path {
  const path = [seed];
  const sides = probe.sidesAt(seed);
  for (let point = seed; path.length < MAX_STEPS; path.push(point)) {
    const here = probe.at(point, sides);
    if (!here || !(norm(here.value) > 0)) break;
    const step = (sense * here.size) / 3;
    const middle = probe.at(addScaled(point, step / 2 / norm(here.value), here.value), sides);
    if (!middle || !(dot(middle.value, here.value) > 0)) break;
    if (path.length > 8 && distance(point, seed) < Math.abs(step)) return [...path, seed];
    point = addScaled(point, step / norm(middle.value), middle.value);
  }
  return path;
}

/** Each is its shaft and its head as one line. The length grows as the root of the vector's size. */
function arrowsIn(probe: FlowProbe, extent: Extent, across: number): Path[] {
  const widths = extent.map(([low, high]) => high - low);
  const normal = widths.indexOf(0);
  const spacing = across / (normal < 0 ? ARROWS_ALONG.solid : ARROWS_ALONG.plane);
  const [xs, ys, zs] = extent.map(([low], axis) => {
    const count = Math.max(1, Math.round(widths[axis] / spacing));
    return Array.from({ length: count }, (_, at) => low + (widths[axis] * (at + 0.5)) / count);
  });
  const samples = zs
    .flatMap((z) => ys.flatMap((y) => xs.map((x): Vector3 => [x, y, z])))
    .map((point) => {
      const value = probe.at(point)?.value ?? [0, 0, 0];
      return { point, value: value.map((part, axis) => (axis === normal ? 0 : part)) as Vector3 };
    });
  const largest = Math.max(...samples.map(({ value }) => norm(value)));
  return samples
    .filter(({ value }) => norm(value) > 1e-3 * largest)
    .map(({ point, value }) => {
      const half = scale(value, (0.45 * spacing) / Math.sqrt(norm(value) * largest));
      const lean = normal < 0 ? (Math.abs(value[2]) > 0.9 * norm(value) ? 0 : 2) : normal;
      const across = cross(half, [Number(lean === 0), Number(lean === 1), Number(lean === 2)]);
      const [tip, neck] = [1, 0.35].map((share) => addScaled(point, share, half));
      const barb = (side: number): Vector3 => addScaled(neck, 0.3 * side, across);
      return [addScaled(point, -1, half), tip, barb(1), tip, barb(-1)];
    });
}
