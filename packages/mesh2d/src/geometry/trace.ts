import { clamp, curveAt, curveBreaks, gap2, gapToSegment, type Point2 } from '@fieldline/mesh';
import { briefPoint, InputError } from '@fieldline/script';
import type { Box, Vector } from '../model.ts';
import type { Frame } from './frame.ts';

/** A vector in the frame, as a chain of short straight pieces. */
export interface Trace {
  /** An index into the regions, or `BOX` for a side of the box. */
  readonly owner: number;
  readonly vector: Vector;
  readonly ts: readonly number[];
  /** The ends may have been moved to meet others. */
  readonly points: Point2[];
  at(t: number): Point2;
}

export const BOX = -1;
const MAX_HALVINGS = 24;

/** The pieces stay within `sag` of the curve. Points within `slack` of a side are put on it. */
export function traceVector(
  vector: Vector,
  owner: number,
  frame: Frame,
  sag: number,
  slack: number,
): Trace {
  const { box } = frame;
  const exact = (t: number): Point2 => frame.into(curveAt(vector.curve, t));
  const check = (point: Point2): Point2 => {
    if (gap2(point, within(box, point)) <= slack) return point;
    const extent = frame.isPolar
      ? 'sector'
      : `box, ${briefPoint(box.min)} to ${briefPoint(box.max)}`;
    throw new InputError(
      `this vector reaches ${briefPoint(frame.back(point))}, outside the ${extent}`,
      vector.place,
      'Nothing is clipped: widen XMesh and YMesh, or move it.',
    );
  };
  const [ts, points] = [[0], [check(exact(0))]];
  const divide = (to: number, end: Point2, depth: number): void => {
    const [from, start] = [ts[ts.length - 1], points[points.length - 1]];
    const strays = (share: number): boolean =>
      gapToSegment(start, end, exact(from + share * (to - from))) > sag;
    if (depth < MAX_HALVINGS && [0.5, 0.2, 0.8].some(strays)) {
      divide((from + to) / 2, check(exact((from + to) / 2)), depth + 1);
      divide(to, end, depth + 1);
      return;
    }
    ts.push(to);
    points.push(end);
  };
  const breaks = curveBreaks(vector.curve).slice(1);
  const ends = breaks.map((t) => check(exact(t)));
  breaks.forEach((t, at) => divide(t, ends[at], 0));
  return {
    owner,
    vector,
    ts,
    points: points.map((point) => onSides(box, point, slack)),
    at: (t) => within(box, exact(t)),
  };
}

function within({ min, max }: Box, [x, y]: Point2): Point2 {
  return [clamp(x, min[0], max[0]), clamp(y, min[1], max[1])];
}

export function onSides({ min, max }: Box, point: Point2, slack: number): Point2 {
  const [x, y] = point.map(
    (value, axis) =>
      [min[axis], max[axis]].find((side) => Math.abs(value - side) <= slack) ?? value,
  );
  return [x, y];
}

export function isPoint({ curve }: Vector): boolean {
  return curve.kind === 'line' && gap2(curve.start, curve.end) === 0;
}
