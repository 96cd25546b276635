import { InputError, optional, positive } from '@fieldline/script';
import { polygon } from '../outline/outline.ts';
import { simpleType } from './part-type.ts';
import type { Solid } from './shape.ts';
import { FULL_TURN, turning } from './turning.ts';

export const coneType = simpleType(
  'Cone',
  [positive('radius'), positive('apexHeight'), optional(positive('height'))],
  'Its base is in the plane z = 0. It is cut off at `height`; by default it reaches its apex.',
  ([radius, apex, height = apex], line): Solid => {
    if (height > apex) throw new InputError('a cone cannot be taller than its apex', line[3].place);
    const top = radius * (1 - height / apex);
    const outline = polygon([
      [0, 0],
      [height, 0],
      [height, top],
      [0, radius],
    ]);
    return { ...turning(outline, FULL_TURN, true), fitsEdge: undefined };
  },
);
