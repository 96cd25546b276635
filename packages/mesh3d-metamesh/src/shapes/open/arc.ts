import { InputError, positive, real } from '@fieldline/script';
import { openType } from '../part-type.ts';
import { centredBounds, type OpenShape } from '../shape.ts';

export const arcType = openType(
  'Arc',
  [positive('radius'), real('fromAngle'), real('toAngle')],
  'A chain of nodes about the origin in the plane z = 0; degrees count from +x towards +y.',
  ([radius, from, to], line) => {
    if (to > from && to - from <= 360) return arc(radius, from, to);
    throw new InputError('the second angle must be greater, by at most 360 degrees', line[3].place);
  },
);

export function arc(radius: number, fromDegrees: number, toDegrees: number): OpenShape {
  const [start, sweep] = [fromDegrees, toDegrees - fromDegrees].map(
    (angle) => (angle * Math.PI) / 180,
  );
  return {
    kind: 'open',
    bounds: centredBounds(radius, radius, 0),
    thickness: radius * Math.min(sweep, 2),
    wires: [
      {
        length: radius * sweep,
        at: (t) => [radius * Math.cos(start + t * sweep), radius * Math.sin(start + t * sweep), 0],
      },
    ],
  };
}
