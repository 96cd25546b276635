import { positive } from '@fieldline/script';
import {
  centredBounds,
  clamp,
  INCLUSIVE,
  nearestOf,
  simpleType,
  type Face,
  type Solid,
} from './shape.ts';

export const cylinderType = simpleType(
  'Cylinder',
  [positive('radius'), positive('height')],
  'Along z, centred on the origin.',
  ([radius, height]) => cylinder(radius, height / 2),
);

function cylinder(radius: number, half: number): Solid {
  const side: Face = {
    fitted: true,
    closest([x, y, z]) {
      const r = Math.sqrt(x * x + y * y);
      const [cos, sin] = r > 0 ? [x / r, y / r] : [1, 0];
      return { point: [radius * cos, radius * sin, clamp(z, -half, half)], normal: [cos, sin, 0] };
    },
  };
  const ends = [-1, 1].map((way): Face => ({
    fitted: true,
    closest([x, y]) {
      const shrink = Math.min(1, radius / Math.sqrt(x * x + y * y));
      return { point: [x * shrink, y * shrink, way * half], normal: [0, 0, way] };
    },
  }));
  const limit = (radius * INCLUSIVE) ** 2;
  return {
    kind: 'solid',
    bounds: centredBounds(radius, radius, half),
    thickness: 2 * Math.min(radius, half),
    contains: (x, y, z) => x * x + y * y <= limit && Math.abs(z) <= half * INCLUSIVE,
    faceAt: nearestOf([side, ...ends]),
  };
}
