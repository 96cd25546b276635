import { AXES, clamp, type Bounds, type Vector3 } from '@fieldline/mesh';
import { positive } from '@fieldline/script';
import { simpleType } from './part-type.ts';
import { centredBounds, INCLUSIVE, nearestOf, type Face, type Point, type Solid } from './shape.ts';

export const boxType = simpleType(
  'Box',
  [positive('lengthX'), positive('lengthY'), positive('lengthZ')],
  'Centred on the origin.',
  ([x, y, z]) => box([x / 2, y / 2, z / 2]),
);

function box(half: Point): Solid {
  const bounds = centredBounds(...half);
  return {
    kind: 'solid',
    bounds,
    thickness: 2 * Math.min(...half),
    volume: 8 * half[0] * half[1] * half[2],
    contains: withinBounds(bounds),
    faceAt: nearestOf(boxFaces(bounds, true)),
  };
}

export function withinBounds({ min, max }: Bounds): Solid['contains'] {
  const [midX, midY, midZ] = AXES.map((axis) => (min[axis] + max[axis]) / 2);
  const [reachX, reachY, reachZ] = AXES.map((axis) => ((max[axis] - min[axis]) / 2) * INCLUSIVE);
  return (x, y, z) =>
    Math.abs(x - midX) <= reachX && Math.abs(y - midY) <= reachY && Math.abs(z - midZ) <= reachZ;
}

/** The lower and the upper face along x, then y, then z. */
export function boxFaces({ min, max }: Bounds, fitted: boolean): Face[] {
  return AXES.flatMap((axis) =>
    [min, max].map((corner): Face => {
      const normal: Vector3 = [0, 0, 0];
      normal[axis] = corner === min ? -1 : 1;
      return {
        fitted,
        closest(from) {
          const point: Vector3 = [
            clamp(from[0], min[0], max[0]),
            clamp(from[1], min[1], max[1]),
            clamp(from[2], min[2], max[2]),
          ];
          point[axis] = corner[axis];
          return { point, normal };
        },
      };
    }),
  );
}
