import { positive } from '@fieldline/script';
import { openType } from '../part-type.ts';
import { centredBounds, type OpenShape, type Point } from '../shape.ts';
import { straightWire } from './line.ts';

export const rectangleType = openType(
  'Rectangle',
  [positive('lengthX'), positive('lengthY')],
  'A loop of nodes in the plane z = 0, centred on the origin.',
  ([x, y]) => rectangle(x / 2, y / 2),
);

export function rectangle(halfX: number, halfY: number): OpenShape {
  const corners: Point[] = [
    [-halfX, -halfY, 0],
    [halfX, -halfY, 0],
    [halfX, halfY, 0],
    [-halfX, halfY, 0],
  ];
  return {
    kind: 'open',
    bounds: centredBounds(halfX, halfY, 0),
    thickness: 2 * Math.min(halfX, halfY),
    wires: corners.map((corner, at) => straightWire(corner, corners[(at + 1) % 4])),
  };
}
