import { boundTypes } from './bound.ts';
import { boxType } from './box.ts';
import { cylinderType } from './cylinder.ts';
import { extrusionType } from './extrusion.ts';
import type { PartType } from './shape.ts';
import { sphereType } from './sphere.ts';
import { turningType } from './turning.ts';

export const PART_TYPES: readonly PartType[] = [
  boxType,
  sphereType,
  cylinderType,
  extrusionType,
  turningType,
  ...boundTypes,
];
