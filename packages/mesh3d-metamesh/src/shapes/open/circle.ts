import { positive } from '@fieldline/script';
import { openType } from '../part-type.ts';
import { arc } from './arc.ts';

export const circleType = openType(
  'Circle',
  [positive('radius')],
  'A ring of nodes about the origin in the plane z = 0.',
  ([radius]) => arc(radius, 0, 360),
);
