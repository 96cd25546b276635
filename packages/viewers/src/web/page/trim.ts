// Cuts the end off a vector, where a straight line crosses it.
import type { Span } from './sections.ts';
import {
  gap,
  indentAt,
  lineOf,
  vectorsIn,
  type Point,
  type Vector,
  type WrittenVector,
} from './vectors.ts';

/** As a share of a vector's length: a crossing this near its end is at the end. */
const AT_END = 1e-6;

/** Drops the end that is nearer to `near`, up to the first line of the same section that crosses it. */
export function trimmed(
  lines: readonly string[],
  span: Span,
  vector: WrittenVector,
  near: Point,
): string[] {
  const side = gap(near, vector.start) < gap(near, vector.end) ? 'start' : 'end';
  const [cut] = vectorsIn(lines, span)
    .filter(({ row, centre }) => row !== vector.row && !centre)
    .flatMap((line) => crossings(vector, line))
    .sort((a, b) => gap(a, vector[side]) - gap(b, vector[side]));
  if (!cut) throw new Error('No straight line crosses this vector.');
  return lines.with(vector.row, lineOf({ ...vector, [side]: cut }, indentAt(lines, vector.row)));
}

/** Twice the area of a triangle, positive if it runs anticlockwise. */
function turn([ax, ay]: Point, [bx, by]: Point, [cx, cy]: Point): number {
  return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
}

/** The points of `line` that lie between the ends of a vector. */
function crossings({ start, end, centre }: Vector, line: Vector): Point[] {
  const [from, to] = [line.start, line.end].map((point) => turn(start, end, point));
  const shares = centre ? sharesOnCircle(line, centre, gap(centre, start)) : [from / (from - to)];
  const length = gap(start, end);
  return (
    shares
      .filter((share) => share > -AT_END && share < 1 + AT_END)
      .map((share): Point => [
        line.start[0] + share * (line.end[0] - line.start[0]),
        line.start[1] + share * (line.end[1] - line.start[1]),
      ])
      // The rest of a line or of a circle is further from one end than the other end is, or beyond the chord.
      .filter((point) =>
        [start, end].every((own) => gap(own, point) > AT_END * length && gap(own, point) < length),
      )
      .filter((point) => !centre || turn(start, end, point) * turn(start, end, centre) < 0)
  );
}

/** How far along a line it meets a circle; NaN if it does not. */
function sharesOnCircle({ start, end }: Vector, centre: Point, radius: number): number[] {
  const length = gap(start, end);
  const foot = (gap(start, centre) ** 2 - gap(end, centre) ** 2 + length ** 2) / (2 * length);
  const reach = Math.sqrt(radius ** 2 - (turn(start, end, centre) / length) ** 2);
  return [(foot - reach) / length, (foot + reach) / length];
}
