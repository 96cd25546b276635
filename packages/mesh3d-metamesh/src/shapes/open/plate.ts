import { positive } from '@fieldline/script';
import { openType } from '../part-type.ts';
import { rectangle } from './rectangle.ts';

export const plateType = openType(
  'Plate',
  [positive('lengthX'), positive('lengthY')],
  'A `Rectangle`, filled with a sheet of nodes.',
  ([lengthX, lengthY]) => ({
    ...rectangle(lengthX / 2, lengthY / 2),
    sheet: {
      normal: [0, 0, 1],
      side: (point) => point[2],
      covers: ([x, y]) => Math.abs(x) <= lengthX / 2 && Math.abs(y) <= lengthY / 2,
    },
  }),
);
