import { distance, type Bounds } from '@fieldline/mesh';
import { INCLUSIVE, onBall, type Face, type Point, type Solid } from './shape.ts';

/** The nearest point of a centre line. It may give up on one that is further off than `reach`. */
export type NearestOnPath = (from: Point, reach: number) => Point | undefined;

/** Everything within `radius` of a centre line, so that its ends and joints are round. */
export function tube(
  nearest: NearestOnPath,
  radius: number,
  bounds: Bounds,
  volume?: number,
): Solid {
  const reach = radius * INCLUSIVE;
  const face: Face = {
    fitted: true,
    closest: (from) => onBall(nearest(from, Infinity) ?? from, radius, from),
  };
  return {
    kind: 'solid',
    bounds,
    thickness: 2 * radius,
    volume,
    contains(x, y, z) {
      const from: Point = [x, y, z];
      const centre = nearest(from, reach);
      return centre !== undefined && distance(centre, from) <= reach;
    },
    faceAt: () => face,
  };
}
