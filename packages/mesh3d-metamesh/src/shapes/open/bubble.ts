import { norm } from '@fieldline/mesh';
import { positive } from '@fieldline/script';
import { openType } from '../part-type.ts';
import { centredBounds } from '../shape.ts';

export const bubbleType = openType(
  'Bubble',
  [positive('radius')],
  'A spherical sheet of nodes about the origin.',
  ([radius]) => ({
    kind: 'open',
    bounds: centredBounds(radius, radius, radius),
    thickness: 2 * radius,
    wires: [],
    sheet: { side: (point) => norm(point) - radius, covers: () => true },
  }),
);
