import { InputError, positive, real } from '@fieldline/script';
import { polygon } from '../outline/outline.ts';
import { extrusion } from './extrusion.ts';
import { simpleType } from './part-type.ts';
import type { Solid } from './shape.ts';

export const trapezoidType = simpleType(
  'Trapezoid',
  [
    real('upperWidth', { min: 0 }),
    real('lowerWidth', { min: 0 }),
    positive('lengthY'),
    positive('lengthZ'),
  ],
  'Drawn along z and centred. The widths are along x, at the upper and the lower y.',
  ([upper, lower, y, z], line): Solid => {
    if (upper + lower === 0) throw new InputError('the two widths cannot both be 0', line[1].place);
    const outline = polygon([
      [-lower / 2, -y / 2],
      [lower / 2, -y / 2],
      [upper / 2, y / 2],
      [-upper / 2, y / 2],
    ]);
    return { ...extrusion(outline, z, 2, true), fitsEdge: undefined };
  },
);
