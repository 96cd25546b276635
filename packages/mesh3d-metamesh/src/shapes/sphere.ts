import { positive } from '@fieldline/script';
import { simpleType } from './part-type.ts';
import { centredBounds, INCLUSIVE, onBall, type Face, type Point, type Solid } from './shape.ts';

const ORIGIN: Point = [0, 0, 0];

export const sphereType = simpleType(
  'Sphere',
  [positive('radius')],
  'Centred on the origin.',
  ([radius]): Solid => {
    const face: Face = { fitted: true, closest: (from) => onBall(ORIGIN, radius, from) };
    const limit = (radius * INCLUSIVE) ** 2;
    return {
      kind: 'solid',
      bounds: centredBounds(radius, radius, radius),
      thickness: 2 * radius,
      volume: (4 / 3) * Math.PI * radius ** 3,
      contains: (x, y, z) => x * x + y * y + z * z <= limit,
      faceAt: () => face,
    };
  },
);
