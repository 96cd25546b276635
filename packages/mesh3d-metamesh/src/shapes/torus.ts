import { positive } from '@fieldline/script';
import { simpleType } from './part-type.ts';
import { centredBounds, onBall, type Point } from './shape.ts';
import { tube } from './tube.ts';

const ORIGIN: Point = [0, 0, 0];

export const torusType = simpleType(
  'Torus',
  [positive('majorRadius'), positive('minorRadius')],
  'About the z axis, centred on the origin.',
  ([major, minor]) =>
    tube(
      (from) => onBall(ORIGIN, major, [from[0], from[1], 0]).point,
      minor,
      centredBounds(major + minor, major + minor, minor),
      minor <= major ? 2 * Math.PI ** 2 * major * minor ** 2 : undefined,
    ),
);
