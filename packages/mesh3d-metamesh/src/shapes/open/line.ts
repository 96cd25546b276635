import { blend, distance } from '@fieldline/mesh';
import { positive } from '@fieldline/script';
import { openType } from '../part-type.ts';
import { centredBounds, type Point, type Wire } from '../shape.ts';

export const lineType = openType(
  'Line',
  [positive('length')],
  'A chain of nodes along z, centred on the origin.',
  ([length]) => ({
    kind: 'open',
    bounds: centredBounds(0, 0, length / 2),
    thickness: length,
    wires: [straightWire([0, 0, -length / 2], [0, 0, length / 2])],
  }),
);

export function straightWire(from: Point, to: Point): Wire {
  return { length: distance(from, to), at: (t) => blend(from, to, t) };
}
