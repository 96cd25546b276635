// The lines and arcs of an outline or a region, read from a script's lines and written back to them.
import { wordsOf, type Span } from './sections.ts';

export type Point = readonly [number, number];

export interface Vector {
  readonly start: Point;
  readonly end: Point;
  /** Of an arc, which goes the shorter way round. */
  readonly centre?: Point;
  /** What follows the numbers, such as `S`. */
  readonly flags: readonly string[];
}

export interface WrittenVector extends Vector {
  readonly row: number;
}

export function gap([ax, ay]: Point, [bx, by]: Point): number {
  return Math.hypot(bx - ax, by - ay);
}

function towards(from: Point, to: Point, length: number): Point {
  const share = length / gap(from, to);
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

function meets(a: Point, b: Point): boolean {
  return gap(a, b) <= 1e-6 * Math.max(1e-3, ...[...a, ...b].map(Math.abs));
}

/** Those that are written with plain numbers. */
export function vectorsIn(lines: readonly string[], { first, last }: Span): WrittenVector[] {
  return lines.slice(first + 1, last).flatMap((line, at) => {
    const [kind = '', ...words] = wordsOf(line);
    const count = { P: 2, L: 4, A: 6 }[kind.toUpperCase()] ?? 0;
    const values = words.slice(0, count).map(Number);
    if (count === 0 || values.length < count || !values.every(Number.isFinite)) return [];
    const [start, end = start, centre] = [0, 2, 4]
      .filter((n) => n < count)
      .map((n): Point => [values[n], values[n + 1]]);
    return [{ row: first + 1 + at, start, end, centre, flags: words.slice(count) }];
  });
}

export function spell(value: number): string {
  return String(Number(value.toPrecision(9)) + 0).replace(/^-?[\d.]+e-(?:1[2-9]|[2-9]\d)$/, '0');
}

export function lineOf({ start, end, centre, flags }: Vector, indent: string): string {
  const points = centre ? [start, end, centre] : meets(start, end) ? [start] : [start, end];
  return indent + ['PLA'[points.length - 1], ...points.flat().map(spell), ...flags].join(' ');
}

export function indentAt(lines: readonly string[], row: number): string {
  return /^\s*/.exec(lines[row])?.[0] ?? '';
}

/**
 * Each goes after the vector whose loose end it continues, turned round if need be, so an outline stays in order.
 * `expanded` are the same lines with their parameters filled in.
 */
export function withVectors(
  lines: readonly string[],
  span: Span,
  added: readonly Vector[],
  expanded = lines,
): string[] {
  const [written, text] = [[...lines], [...expanded]];
  added.forEach((vector, count) => {
    const own = { ...span, last: span.last + count };
    const present = vectorsIn(text, own);
    const loose = present.filter(({ end }) => !present.some(({ start }) => meets(start, end)));
    const before = [vector.start, vector.end].map((point) =>
      loose.find(({ end }) => meets(end, point)),
    );
    const turned =
      !before[0] && before[1] ? { ...vector, start: vector.end, end: vector.start } : vector;
    const next = present.find(({ start }) => meets(start, turned.end));
    const previous = before[0] ?? before[1];
    const row = previous
      ? previous.row + 1
      : (next?.row ?? (present.at(-1)?.row ?? own.last - 1) + 1);
    const indent =
      present.length > 0 ? indentAt(text, present[0].row) : `${indentAt(text, span.first)}  `;
    for (const script of [written, text]) script.splice(row, 0, lineOf(turned, indent));
  });
  return written;
}

export function split(lines: readonly string[], vector: WrittenVector): string[] {
  const { start, end, centre, row } = vector;
  const chord = towards(start, end, gap(start, end) / 2);
  const middle = centre ? towards(centre, chord, gap(centre, start)) : chord;
  const halves = [
    { ...vector, end: middle },
    { ...vector, start: middle },
  ];
  return lines.toSpliced(row, 1, ...halves.map((half) => lineOf(half, indentAt(lines, row))));
}

/** Rounds a corner between two lines with this radius, or cuts this length off each. */
export function withCorner(
  lines: readonly string[],
  span: Span,
  corner: Point,
  size: number,
  isRound: boolean,
): string[] {
  const present = vectorsIn(lines, span).filter(({ centre }) => !centre);
  const [into, out] = [
    present.find(({ end }) => meets(end, corner)),
    present.find(({ start }) => meets(start, corner)),
  ];
  if (!into || !out)
    throw new Error(
      'Pick a corner where one straight line ends and the next starts, both in plain numbers.',
    );
  const [back, on] = [into.start, out.end].map((far) => towards(corner, far, 1));
  const half = Math.asin(Math.min(1, gap(back, on) / 2));
  const reach = isRound ? size / Math.tan(half) : size;
  if (!(reach > 1e-9 * size && reach < Math.min(gap(into.start, corner), gap(corner, out.end))))
    throw new Error('That size does not fit this corner.');
  const [start, end] = [into.start, out.end].map((far) => towards(corner, far, reach));
  const centre = isRound
    ? towards(corner, towards(back, on, gap(back, on) / 2), size / Math.sin(half))
    : undefined;
  const indent = indentAt(lines, into.row);
  return lines
    .with(out.row, lineOf({ ...out, start: end }, indentAt(lines, out.row)))
    .toSpliced(
      into.row,
      1,
      lineOf({ ...into, end: start }, indent),
      lineOf({ start, end, centre, flags: into.flags }, indent),
    );
}

/** The centre is the point nearest to `near` that is equally far from both ends. */
export function arcBetween(start: Point, end: Point, near: Point): Vector[] {
  const length = gap(start, end);
  const [middle, normal] = [
    towards(start, end, length / 2),
    [(start[1] - end[1]) / length, (end[0] - start[0]) / length],
  ];
  const offset = (near[0] - middle[0]) * normal[0] + (near[1] - middle[1]) * normal[1];
  const centre: Point = [middle[0] + offset * normal[0], middle[1] + offset * normal[1]];
  if (Math.abs(offset) > 1e-3 * length) return [{ start, end, centre, flags: [] }];
  // A half circle has no shorter way round, so it is two quarters.
  const top: Point = [middle[0] - (normal[0] * length) / 2, middle[1] - (normal[1] * length) / 2];
  return [
    [start, top],
    [top, end],
  ].map(([from, to]) => ({ start: from, end: to, centre: middle, flags: [] }));
}

export function circleOf(centre: Point, radius: number): Vector[] {
  const [x, y] = centre;
  const points: Point[] = [
    [x + radius, y],
    [x, y + radius],
    [x - radius, y],
    [x, y - radius],
  ];
  return points.map((start, at) => ({ start, end: points[(at + 1) % 4], centre, flags: [] }));
}

export function rectangleOf([left, low]: Point, [right, high]: Point): Vector[] {
  const points: Point[] = [
    [left, low],
    [right, low],
    [right, high],
    [left, high],
  ];
  return points.map((start, at) => ({ start, end: points[(at + 1) % 4], flags: [] }));
}

/** The angle of an arc, positive anticlockwise. */
export function sweepOf({ start, end, centre = start }: Vector): number {
  const [from, to] = [start, end].map(([x, y]) => Math.atan2(y - centre[1], x - centre[0]));
  return Math.atan2(Math.sin(to - from), Math.cos(to - from));
}

/** The ends of `count` equal chords. */
export function pointsOnArc(arc: Vector, count: number): Point[] {
  const { start, centre = start } = arc;
  const from = Math.atan2(start[1] - centre[1], start[0] - centre[0]);
  return Array.from({ length: count + 1 }, (_, n) => from + (sweepOf(arc) * n) / count).map(
    (angle) => [
      centre[0] + gap(centre, start) * Math.cos(angle),
      centre[1] + gap(centre, start) * Math.sin(angle),
    ],
  );
}

/** As points to draw through. */
export function pathOf(vector: Vector): Point[] {
  return vector.centre ? pointsOnArc(vector, 24) : [vector.start, vector.end];
}
