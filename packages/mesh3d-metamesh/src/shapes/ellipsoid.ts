import { norm, scale, type Vector3 } from '@fieldline/mesh';
import { positive } from '@fieldline/script';
import { simpleType } from './part-type.ts';
import {
  centredBounds,
  INCLUSIVE,
  type Face,
  type Point,
  type Solid,
  type SurfacePoint,
} from './shape.ts';

export const ellipsoidType = simpleType(
  'Ellipsoid',
  [positive('radiusX'), positive('radiusY'), positive('radiusZ')],
  'Centred on the origin.',
  ([a, b, c]): Solid => {
    const radii = [a, b, c];
    const face: Face = { fitted: true, closest: (from) => onEllipsoid(radii, from) };
    return {
      kind: 'solid',
      bounds: centredBounds(a, b, c),
      thickness: 2 * Math.min(a, b, c),
      volume: (4 / 3) * Math.PI * a * b * c,
      contains: (x, y, z) => (x / a) ** 2 + (y / b) ** 2 + (z / c) ** 2 <= INCLUSIVE ** 2,
      faceAt: () => face,
    };
  },
);

/**
 * The nearest point of an ellipsoid or, given two radii, of an ellipse in the plane z = 0. It is
 * xᵢ = rᵢ² pᵢ / (t + rᵢ²), where Σ (xᵢ / rᵢ)² = 1. That sum is convex and falls with t, so
 * Newton's method climbs to the root from below. `shift` is t + the least r².
 */
export function onEllipsoid(radii: readonly number[], from: Point): SurfacePoint {
  const least = Math.min(...radii) ** 2;
  const [weighted, extra]: Vector3[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  let shift = 0;
  radii.forEach((radius, axis) => {
    // Off the planes of symmetry the nearest point is unique.
    weighted[axis] = radius * (Math.abs(from[axis]) > 1e-14 * radius ? from[axis] : 1e-14 * radius);
    extra[axis] = radius * radius - least;
    shift = Math.max(shift, Math.abs(weighted[axis]) - extra[axis]);
  });
  for (let iteration = 0; iteration < 100; iteration++) {
    let excess = -1;
    let slope = 0;
    for (let axis = 0; axis < radii.length; axis++) {
      const term = (weighted[axis] / (shift + extra[axis])) ** 2;
      excess += term;
      slope += (2 * term) / (shift + extra[axis]);
    }
    if (excess < 1e-14) break;
    shift += excess / slope;
  }
  const [point, gradient]: Vector3[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  radii.forEach((radius, axis) => {
    point[axis] = (radius * weighted[axis]) / (shift + extra[axis]);
    gradient[axis] = point[axis] / radius ** 2;
  });
  return { point, normal: scale(gradient, 1 / norm(gradient)) };
}
