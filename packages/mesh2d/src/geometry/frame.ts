import type { Point2 } from '@fieldline/mesh';
import type { Zone } from '@fieldline/script';
import { boxOf, type Box, type Settings } from '../model.ts';

/** The plane in which meshing happens, where the solution volume is a box. */
export interface Frame {
  readonly zones: readonly (readonly Zone[])[];
  readonly box: Box;
  readonly isPolar: boolean;
  /** From the user's x and y, and back. */
  into(point: Point2): Point2;
  back(point: Point2): Point2;
}

/** A polar frame has the radius for x, and for y the length of arc at the middle radius. */
export function frameOf({ zones, isPolar }: Pick<Settings, 'zones' | 'isPolar'>): Frame {
  const { min, max } = boxOf(zones);
  if (!isPolar)
    return { zones, box: { min, max }, isPolar, into: (point) => point, back: (point) => point };
  const radius = (min[0] + max[0]) / 2;
  const perDegree = (radius * Math.PI) / 180;
  const middle = ((min[1] + max[1]) * Math.PI) / 360;
  const scaled = [
    zones[0],
    zones[1].map((zone) => ({ ...zone, from: zone.from * perDegree, to: zone.to * perDegree })),
  ];
  return {
    zones: scaled,
    box: boxOf(scaled),
    isPolar,
    into([x, y]) {
      const angle = Math.atan2(y, x);
      return [
        Math.hypot(x, y),
        radius * (angle - 2 * Math.PI * Math.round((angle - middle) / (2 * Math.PI))),
      ];
    },
    back: ([r, arc]) => [r * Math.cos(arc / radius), r * Math.sin(arc / radius)],
  };
}
