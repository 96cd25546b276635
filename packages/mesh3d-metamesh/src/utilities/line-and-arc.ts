// Between the points of a Line or an Arc in the assembly, and the values of its Part section.
import {
  blend,
  cross,
  distance,
  dot,
  followedBy,
  mapPoint,
  norm,
  scale,
  subtract,
  translation,
  type Affine,
  type Vector3,
} from '@fieldline/mesh';
import { brief, InputError } from '@fieldline/script';
import { rotation, toWorkbench } from '../shapes/placement.ts';
import type { Point } from '../shapes/shape.ts';

const DEGREES = 180 / Math.PI;
/** Points typed to four digits miss a common circle by about this share of its radius. */
const RADIUS_TOLERANCE = 1e-3;

/** `rotate` is in the default order, XYZ. */
export interface PartValues {
  readonly fab: readonly number[];
  readonly rotate: Point;
  readonly shift: Point;
}

export function placementOf(rotate: Point, order: string, shift: Point): Affine {
  return followedBy(rotation(rotate, order), translation(shift));
}

/** The angles about y, then z, that take +z to a direction. */
function aimAt([x, y, z]: Point): Vector3 {
  return [0, DEGREES * Math.atan2(Math.hypot(x, y), z), DEGREES * Math.atan2(y + 0, x + 0)];
}

export function lineValues(start: Point, end: Point): PartValues {
  const length = distance(start, end);
  if (length === 0) throw new InputError('the line starts and ends at the same point');
  return { fab: [length], rotate: aimAt(subtract(end, start)), shift: blend(start, end, 0.5) };
}

export function linePoints([length]: readonly number[], placement: Affine): Record<string, Point> {
  return {
    start: mapPoint(placement, [0, 0, -length / 2]),
    end: mapPoint(placement, [0, 0, length / 2]),
  };
}

/** The shorter arc. */
export function arcValues(start: Point, end: Point, centre: Point): PartValues {
  const [first, last] = [subtract(start, centre), subtract(end, centre)];
  const radius = (norm(first) + norm(last)) / 2;
  if (Math.abs(norm(first) - norm(last)) > RADIUS_TOLERANCE * radius) {
    throw new InputError(
      `the arc starts ${brief(norm(first))} from its centre and ends ${brief(norm(last))} from it`,
    );
  }
  const normal = cross(first, last);
  if (!(norm(normal) > 1e-6 * radius ** 2)) {
    throw new InputError(
      'the three points are in line, so they fix no plane',
      undefined,
      'Split the arc in two.',
    );
  }
  const rotate = aimAt(scale(normal, 1 / norm(normal)));
  const [x, y] = toWorkbench(placementOf(rotate, 'XYZ', centre), start);
  const from = DEGREES * Math.atan2(y, x);
  return {
    fab: [radius, from, from + DEGREES * Math.atan2(norm(normal), dot(first, last))],
    rotate,
    shift: centre,
  };
}

export function arcPoints(
  [radius, from, to]: readonly number[],
  placement: Affine,
): Record<string, Point> {
  const at = (angle: number): Point =>
    mapPoint(placement, [
      radius * Math.cos(angle / DEGREES),
      radius * Math.sin(angle / DEGREES),
      0,
    ]);
  return { start: at(from), end: at(to), centre: placement.shift };
}
