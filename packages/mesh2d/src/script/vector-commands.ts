import {
  arcBetween,
  circularArc,
  cosSin,
  gap2,
  splineThrough,
  type PlaneCurve,
  type Point2,
} from '@fieldline/mesh';
import {
  brief,
  commandsOn,
  InputError,
  integer,
  optional,
  positive,
  real,
  type Argument,
  type Command,
  type Place,
  type Values,
} from '@fieldline/script';
import type { Vector } from '../model.ts';
import type { RegionDraft } from './region-commands.ts';

const RADIUS_TOLERANCE = 0.01;
const RADIANS = Math.PI / 180;

function point(x: string, y: string): Argument<Point2> {
  return { syntax: `${x} ${y}`, read: (cursor) => [real(x).read(cursor), real(y).read(cursor)] };
}

/** As `optional`, but it leaves the word Size alone. */
function unlessSize<Value>(argument: Argument<Value>): Argument<Value | undefined> {
  const { syntax, read } = optional(argument);
  return {
    syntax,
    read: (cursor) => (cursor.peek()?.text.toLowerCase() === 'size' ? undefined : read(cursor)),
  };
}

const POINTS: Argument<Point2[]> = {
  syntax: 'x1 y1 x2 y2...',
  read(cursor) {
    const [one, more] = [point('x', 'y'), unlessSize(point('x', 'y'))];
    const points = [one.read(cursor), one.read(cursor)];
    for (let next = more.read(cursor); next; next = more.read(cursor)) points.push(next);
    return points;
  },
};

const SPACING: Argument<Vector['spacing']> = {
  syntax: '',
  read(cursor) {
    if (cursor.peek()?.text.toLowerCase() !== 'size') return undefined;
    cursor.take('Size');
    return {
      size: positive('size').read(cursor),
      ratio: optional(real('ratio', { min: 1e-3, max: 1e3 })).read(cursor) ?? 1,
    };
  },
};

function vectors<const Arguments extends readonly Argument<unknown>[]>(
  name: string,
  args: Arguments,
  summary: string,
  make: (values: Values<Arguments>, place: Place) => PlaneCurve[],
): Command<RegionDraft> {
  return commandsOn<RegionDraft>()({
    name,
    args: [...args, SPACING] as readonly Argument<unknown>[],
    summary,
    repeats: 'freely',
    apply(region, values, { place }) {
      const spacing = values[args.length] as Vector['spacing'];
      for (const curve of make(values as Values<Arguments>, place))
        region.vectors.push({ curve, place, spacing });
    },
  });
}

const [START, END, CENTRE] = [point('x1', 'y1'), point('x2', 'y2'), point('x', 'y')];

export const VECTOR_COMMANDS: readonly Command<RegionDraft>[] = [
  vectors('P', [CENTRE], 'A point, in an open region.', ([at]) => [
    { kind: 'line', start: at, end: at },
  ]),
  vectors('L', [START, END], 'A line.', ([start, end], place) => lines([start, end], place)),
  vectors(
    'A',
    [START, END, CENTRE],
    'The shorter arc between two points, about a centre.',
    ([start, end, centre], place) => [arc(start, end, centre, place)],
  ),
  vectors(
    'Polyline',
    [POINTS],
    'Lines through the points. Repeat the first to close it.',
    ([points], place) => lines(points, place),
  ),
  vectors(
    'Rectangle',
    [START, END],
    'Four lines, from two opposite corners.',
    ([[left, low], [right, high]], place) =>
      lines(
        [
          [left, low],
          [right, low],
          [right, high],
          [left, high],
          [left, low],
        ],
        place,
      ),
  ),
  vectors(
    'Polygon',
    [
      CENTRE,
      positive('radius'),
      integer('sides', { min: 3, max: 10_000 }),
      unlessSize(real('degrees')),
    ],
    'A regular polygon, with a corner in this direction from its centre (default 0).',
    ([[x, y], radius, sides, degrees = 0], place) => {
      const corners = Array.from({ length: sides + 1 }, (_, n) =>
        cosSin(degrees + (360 * (n % sides)) / sides),
      );
      return lines(
        corners.map(([cos, sin]) => [x + radius * cos, y + radius * sin]),
        place,
      );
    },
  ),
  vectors('Circle', [CENTRE, positive('radius')], 'A whole circle.', ([centre, radius]) => [
    circularArc(centre, radius, 0, 2 * Math.PI),
  ]),
  vectors(
    'Ellipse',
    [
      CENTRE,
      positive('radiusX'),
      positive('radiusY'),
      unlessSize(real('degrees')),
      unlessSize(point('from', 'to')),
    ],
    'An ellipse, turned by `degrees`; or the part between two values of its parameter, in degrees.',
    ([centre, a, b, degrees = 0, [from, to] = [0, 360]], place) => {
      if (!(to > from && to - from <= 360))
        throw new InputError('the second angle must be greater, by at most 360 degrees', place);
      const [cos, sin] = cosSin(degrees);
      return [
        {
          kind: 'ellipse',
          centre,
          u: [a * cos, a * sin],
          v: [-b * sin, b * cos],
          from: from * RADIANS,
          to: to * RADIANS,
        },
      ];
    },
  ),
  vectors(
    'Spline',
    [POINTS],
    'A cubic spline through the points. It closes smoothly if the last is the first.',
    ([points], place) => {
      lines(points, place);
      return [splineThrough(points)];
    },
  ),
];

function lines(points: readonly Point2[], place: Place): PlaneCurve[] {
  return points.slice(1).map((end, at) => {
    if (gap2(points[at], end) === 0)
      throw new InputError('this vector ends where it starts', place);
    return { kind: 'line', start: points[at], end };
  });
}

function arc(start: Point2, end: Point2, centre: Point2, place: Place): PlaneCurve {
  if (gap2(start, end) === 0)
    throw new InputError('this arc ends where it starts', place, 'Use Circle for a whole one.');
  const [first, last] = [gap2(start, centre), gap2(end, centre)];
  if (Math.abs(first - last) > RADIUS_TOLERANCE * first) {
    throw new InputError(
      `the arc starts ${brief(first)} from its centre and ends ${brief(last)} from it`,
      place,
    );
  }
  const [[ax, ay], [bx, by]] = [start, end].map(([x, y]) => [x - centre[0], y - centre[1]]);
  const sweep = Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  if (Math.abs(sweep) > Math.PI - 1e-3) {
    throw new InputError(
      'an arc of 180 degrees could bulge to either side',
      place,
      'Split it into two arcs.',
    );
  }
  return Math.abs(sweep) < 1e-8 ? { kind: 'line', start, end } : arcBetween(start, end, sweep);
}
