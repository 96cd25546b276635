import { clamp } from '@fieldline/mesh';
import { positive } from '@fieldline/script';
import { simpleType } from './part-type.ts';
import {
  centredBounds,
  INCLUSIVE,
  nearestOf,
  onBall,
  type Face,
  type Point,
  type Solid,
  type SurfacePoint,
} from './shape.ts';

const ORIGIN: Point = [0, 0, 0];

export const cylinderType = simpleType(
  'Cylinder',
  [positive('radius'), positive('height')],
  'Along z, centred on the origin.',
  ([radius, height]) => roundBar(radius, radius, height, (from) => onBall(ORIGIN, radius, from)),
);

/** A bar along z with an ellipse for its section. `onRim` works in the plane z = 0. */
export function roundBar(
  a: number,
  b: number,
  height: number,
  onRim: (from: Point) => SurfacePoint,
): Solid {
  const half = height / 2;
  const inSection = (x: number, y: number): boolean =>
    (x / a) ** 2 + (y / b) ** 2 <= INCLUSIVE ** 2;
  const side: Face = {
    fitted: true,
    closest(from) {
      const { point, normal } = onRim([from[0], from[1], 0]);
      return { point: [point[0], point[1], clamp(from[2], -half, half)], normal };
    },
  };
  const ends = [-1, 1].map((way): Face => ({
    fitted: true,
    closest(from) {
      const point = inSection(from[0], from[1]) ? from : onRim([from[0], from[1], 0]).point;
      return { point: [point[0], point[1], way * half], normal: [0, 0, way] };
    },
  }));
  return {
    kind: 'solid',
    bounds: centredBounds(a, b, half),
    thickness: 2 * Math.min(a, b, half),
    volume: Math.PI * a * b * height,
    contains: (x, y, z) => inSection(x, y) && Math.abs(z) <= half * INCLUSIVE,
    faceAt: nearestOf([side, ...ends]),
  };
}
