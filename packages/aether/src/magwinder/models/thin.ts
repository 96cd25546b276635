// The models in which each wire carries the whole current.
import { cosSin, distance, type Vector3 } from '@fieldline/mesh';
import { integer, optional, positive, real } from '@fieldline/script';
import { arcPieces, arcs, curve, curvedPieces, polar, polygon, straight } from '../wires.ts';
import { model, RADII, type Model } from './model.ts';

/** Anticlockwise from one angle to another. */
function sweepOf(start: number, end: number): number {
  return end >= start ? end - start : 360 - ((start - end) % 360);
}

export const THIN_MODELS: readonly Model[] = [
  model({
    name: 'Line',
    args: [real('x1'), real('y1'), real('z1'), real('x2'), real('y2'), real('z2')],
    summary: 'From the first point to the second.',
    fault: ([a, b, c, d, e, f]) => distance([a, b, c], [d, e, f]) === 0 && 'the line has no length',
    step: ([a, b, c, d, e, f]) => distance([a, b, c], [d, e, f]) / 10,
    wires: ([a, b, c, d, e, f], step) => [straight([a, b, c], [d, e, f], step)],
  }),
  model({
    name: 'Rectangle',
    args: [real('x1'), real('y1'), real('x2'), real('y2')],
    summary: 'A loop with these two opposite corners.',
    fault: ([x1, y1, x2, y2]) => (x1 === x2 || y1 === y2) && 'the rectangle has no area',
    step: ([x1, y1, x2, y2]) => Math.hypot(x2 - x1, y2 - y1) / 20,
    wires([x1, y1, x2, y2], step) {
      const [left, right, low, high] = [
        Math.min(x1, x2),
        Math.max(x1, x2),
        Math.min(y1, y2),
        Math.max(y1, y2),
      ];
      return polygon(
        [
          [left, low, 0],
          [right, low, 0],
          [right, high, 0],
          [left, high, 0],
        ],
        step,
      );
    },
  }),
  model({
    name: 'Circle',
    args: [positive('radius')],
    summary: 'A loop.',
    step: ([radius]) => radius / 10,
    wires: ([radius], step) => arcs([[radius, 0, 1]], 360, step),
  }),
  model({
    name: 'Ellipse',
    args: [positive('xRadius'), positive('yRadius')],
    summary: 'A loop.',
    step: (radii) => Math.max(...radii) / 10,
    wires: ([a, b], step) => [
      curve(arcPieces(Math.max(a, b), 360, step), (along) => [
        polar(a, 360 * along)[0],
        polar(b, 360 * along)[1],
        0,
      ]),
    ],
  }),
  model({
    name: 'Arc',
    args: [positive('radius'), real('start'), real('end')],
    summary: 'Anticlockwise from the first angle to the second.',
    fault: ([, start, end]) => start === end && 'the arc has no length',
    step: ([radius]) => radius / 10,
    wires([radius, start, end], step) {
      const sweep = sweepOf(start, end);
      return [
        curve(arcPieces(radius, sweep, step), (along) => polar(radius, start + sweep * along)),
      ];
    },
  }),
  model({
    name: 'Helix',
    args: [positive('radius'), real('zStart'), real('zEnd'), real('pitch')],
    summary:
      'Starts over the x axis and turns anticlockwise, or clockwise if the pitch is negative.',
    fault: ([, start, end, pitch]) =>
      (start === end || pitch === 0) && 'the helix needs a length and a pitch',
    step: ([radius]) => radius / 10,
    wires([radius, start, end, pitch], step) {
      const sweep = (360 * Math.abs(end - start)) / pitch;
      const length = Math.hypot(end - start, (radius * sweep * Math.PI) / 180);
      return [
        curve(curvedPieces(length, sweep, step), (along) =>
          polar(radius, sweep * along, start + (end - start) * along),
        ),
      ];
    },
  }),
  model({
    name: 'Torus',
    args: [
      positive('major'),
      positive('minor'),
      positive('pitch'),
      real('start'),
      real('end'),
      optional(real('phase')),
    ],
    summary:
      'One wire wound round a ring, advancing by the angle `pitch` in each turn. It starts `phase` degrees into a turn from the outside.',
    fault: ([major, minor, , start, end]) =>
      (minor >= major && 'the minor radius must be less than the major') ||
      (start === end && 'the winding has no length'),
    step: ([, minor]) => minor / 10,
    wires([major, minor, pitch, start, end, phase = 0], step) {
      const sweep = sweepOf(start, end);
      const turning = (360 * sweep) / pitch;
      const length = (Math.hypot(minor * turning, (major + minor) * sweep) * Math.PI) / 180;
      const at = (along: number): Vector3 => {
        const [cos, sin] = cosSin(phase + turning * along);
        return polar(major + minor * cos, start + sweep * along, -minor * sin);
      };
      return [curve(curvedPieces(length, Math.max(turning, sweep), step), at)];
    },
  }),
  model({
    name: 'TorusR',
    args: [
      ...RADII,
      positive('height'),
      real('start'),
      real('end'),
      integer('loops', { min: 1, max: 1e6 }),
    ],
    summary:
      'Rectangular loops round the z axis, the first at `start` and the last at `end`. Each carries the whole current.',
    fault: ([inner, outer]) => inner >= outer && 'the inner radius must be less than the outer',
    step: ([inner, outer, height]) => Math.max(outer - inner, height) / 10,
    *wires([inner, outer, height, start, end, loops], step) {
      const sweep = sweepOf(start, end);
      // Round a whole ring, the last loop would lie on the first.
      const spacing = sweep / (sweep === 360 ? loops : Math.max(1, loops - 1));
      for (let loop = 0; loop < loops; loop++) {
        const corners = [
          [inner, -1],
          [inner, 1],
          [outer, 1],
          [outer, -1],
        ];
        yield* polygon(
          corners.map(([radius, side]) =>
            polar(radius, start + spacing * loop, (side * height) / 2),
          ),
          step,
        );
      }
    },
  }),
];
