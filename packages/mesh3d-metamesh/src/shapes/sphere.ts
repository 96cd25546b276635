import { norm, scale } from '@fieldline/mesh';
import { positive } from '@fieldline/script';
import { centredBounds, INCLUSIVE, simpleType, type Face, type Solid } from './shape.ts';

export const sphereType = simpleType(
  'Sphere',
  [positive('radius')],
  'Centred on the origin.',
  ([radius]) => sphere(radius),
);

export function sphere(radius: number): Solid {
  const face: Face = {
    fitted: true,
    closest(from) {
      const length = norm(from);
      const normal = length > 0 ? scale(from, 1 / length) : ([1, 0, 0] as const);
      return { point: scale(normal, radius), normal };
    },
  };
  const limit = (radius * INCLUSIVE) ** 2;
  return {
    kind: 'solid',
    bounds: centredBounds(radius, radius, radius),
    thickness: 2 * radius,
    contains: (x, y, z) => x * x + y * y + z * z <= limit,
    faceAt: () => face,
  };
}
