import { positive } from '@fieldline/script';
import { roundBar } from './cylinder.ts';
import { onEllipsoid } from './ellipsoid.ts';
import { simpleType } from './part-type.ts';

export const ellipticalCylinderType = simpleType(
  'EllipCyl',
  [positive('radiusX'), positive('radiusY'), positive('height')],
  'An elliptical cylinder along z, centred on the origin.',
  ([a, b, height]) => roundBar(a, b, height, (from) => onEllipsoid([a, b], from)),
);
