import { positive } from '@fieldline/script';
import { openType } from '../part-type.ts';
import { arc } from './arc.ts';

export const diskType = openType(
  'Disk',
  [positive('radius')],
  'A `Circle`, filled with a sheet of nodes.',
  ([radius]) => ({
    ...arc(radius, 0, 360),
    sheet: {
      normal: [0, 0, 1],
      side: (point) => point[2],
      covers: ([x, y]) => Math.hypot(x, y) <= radius,
    },
  }),
);
