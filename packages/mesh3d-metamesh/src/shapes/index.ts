import { boxType } from './box.ts';
import { coneType } from './cone.ts';
import { cylinderType } from './cylinder.ts';
import { elevationType } from './elevation.ts';
import { ellipsoidType } from './ellipsoid.ts';
import { ellipticalCylinderType } from './elliptical-cylinder.ts';
import { extrusionType } from './extrusion.ts';
import { helixType } from './helix.ts';
import { imageType } from './image.ts';
import { neonType } from './neon.ts';
import { arcType } from './open/arc.ts';
import { boundTypes } from './open/bound.ts';
import { bubbleType } from './open/bubble.ts';
import { circleType } from './open/circle.ts';
import { diskType } from './open/disk.ts';
import { lineType } from './open/line.ts';
import { plateType } from './open/plate.ts';
import { pointType } from './open/point.ts';
import { rectangleType } from './open/rectangle.ts';
import type { PartType } from './part-type.ts';
import { photoType } from './photo.ts';
import { sphereType } from './sphere.ts';
import { stlType } from './stl.ts';
import { torusType } from './torus.ts';
import { transitionType } from './transition.ts';
import { trapezoidType } from './trapezoid.ts';
import { turningType } from './turning.ts';
import { utmType } from './utm.ts';

export const PART_TYPES: readonly PartType[] = [
  boxType,
  sphereType,
  cylinderType,
  coneType,
  ellipticalCylinderType,
  ellipsoidType,
  torusType,
  helixType,
  trapezoidType,
  extrusionType,
  turningType,
  transitionType,
  neonType,
  stlType,
  utmType,
  elevationType,
  imageType,
  photoType,
  pointType,
  lineType,
  arcType,
  circleType,
  rectangleType,
  diskType,
  plateType,
  bubbleType,
  ...boundTypes,
];
