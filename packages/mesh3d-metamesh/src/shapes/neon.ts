import {
  addScaled,
  boundsOfPoints,
  BoxTree,
  distance,
  nearestOnSegment,
  pointAt,
  simplexBoxes,
} from '@fieldline/mesh';
import {
  InputError,
  positive,
  readArguments,
  real,
  type Line,
  type Place,
} from '@fieldline/script';
import { readBlock } from './block.ts';
import type { PartType } from './part-type.ts';
import { INCLUSIVE, type LineTest, type Point, type Solid } from './shape.ts';
import { tube } from './tube.ts';

const FAB = [positive('radius')] as const;
const POINT = [real('x'), real('y'), real('z')] as const;

export const neonType: PartType = {
  name: 'Neon',
  options: [],
  fab: FAB,
  summary: 'A tube with round joints and ends, along a path: a block of `x y z` lines.',
  read(line, reader) {
    readArguments(line, 'Type Neon', []);
    const path = readBlock(reader, line[0].place, 'path', '.pth', readPath);
    return (fab) => {
      const [radius] = readArguments(fab, 'Fab', FAB);
      return (workshop) => neon(path(workshop), radius);
    };
  },
};

function readPath(lines: Iterable<Line>, opening: Place): Float64Array {
  const points = Array.from(lines, (line) => readArguments(line, '', POINT));
  if (points.length >= 2) return Float64Array.from(points.flat());
  throw new InputError('a path needs two or more points', opening);
}

function neon(points: Float64Array, radius: number): Solid {
  const segments = Int32Array.from(
    { length: 2 * (points.length / 3 - 1) },
    (_, at) => (at + 1) >> 1,
  );
  const tree = new BoxTree(simplexBoxes(points, segments, 2, radius * INCLUSIVE));
  const onSegment = (segment: number, from: Point): Point =>
    nearestOnSegment(pointAt(points, segment), pointAt(points, segment + 1), from);
  const solid = tube(
    (from, reach) => {
      const segment = tree.nearest(
        from,
        (item) => distance(from, onSegment(item, from)) ** 2,
        reach * reach,
      );
      return segment < 0 ? undefined : onSegment(segment, from);
    },
    radius,
    boundsOfPoints(points, radius),
  );
  const onLine = (origin: Point, direction: Point): LineTest => {
    const near: Point[][] = [];
    tree.alongLine(origin, direction, (item) =>
      near.push([pointAt(points, item), pointAt(points, item + 1)]),
    );
    return (t) => {
      const from = addScaled(origin, t, direction);
      return near.some(
        (ends) => distance(from, nearestOnSegment(ends[0], ends[1], from)) <= radius * INCLUSIVE,
      );
    };
  };
  return { ...solid, onLine };
}
