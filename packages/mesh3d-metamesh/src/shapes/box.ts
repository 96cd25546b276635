import { AXES, type Vector3 } from '@fieldline/mesh';
import { positive } from '@fieldline/script';
import {
  centredBounds,
  clamp,
  INCLUSIVE,
  nearestOf,
  simpleType,
  type Face,
  type Point,
  type Solid,
} from './shape.ts';

export const boxType = simpleType(
  'Box',
  [positive('lengthX'), positive('lengthY'), positive('lengthZ')],
  'Centred on the origin.',
  ([x, y, z]) => box([x / 2, y / 2, z / 2]),
);

function box(half: Point): Solid {
  const faces = AXES.flatMap((axis) =>
    [-1, 1].map((side): Face => {
      const normal: Vector3 = [0, 0, 0];
      normal[axis] = side;
      return {
        fitted: true,
        closest(from) {
          const point = AXES.map((a) => clamp(from[a], -half[a], half[a])) as Vector3;
          point[axis] = side * half[axis];
          return { point, normal };
        },
      };
    }),
  );
  const [reachX, reachY, reachZ] = half.map((length) => length * INCLUSIVE);
  return {
    kind: 'solid',
    bounds: centredBounds(...half),
    thickness: 2 * Math.min(...half),
    contains: (x, y, z) => Math.abs(x) <= reachX && Math.abs(y) <= reachY && Math.abs(z) <= reachZ,
    faceAt: nearestOf(faces),
  };
}
