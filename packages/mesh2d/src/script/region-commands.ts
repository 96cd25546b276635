import { arcBetween, blend2, gap2, type Point2 } from '@fieldline/mesh';
import {
  brief,
  briefPoint,
  commandsOn,
  InputError,
  optional,
  positive,
  real,
  type Command,
  type Place,
} from '@fieldline/script';
import type { Vector } from '../model.ts';

/** A Region section as written. */
export interface RegionDraft {
  readonly vectors: Vector[];
  readonly shift: number[];
  /** Degrees, and the centre. */
  turn: number[];
  size?: number;
}

const command = commandsOn<RegionDraft>();

export const REGION_COMMANDS: readonly Command<RegionDraft>[] = [
  ...['X', 'Y'].map((letter, axis) =>
    command({
      name: `${letter}Shift`,
      args: [real('distance')],
      summary: `Moves all its vectors along ${letter.toLowerCase()}, after \`Rotate\`.`,
      apply: (region, [distance]) => (region.shift[axis] = distance),
    }),
  ),
  command({
    name: 'Rotate',
    args: [real('degrees'), optional(real('x')), optional(real('y'))],
    summary: 'Turns all its vectors anticlockwise, about the origin by default.',
    apply(region, [degrees, x, y], { place }) {
      if (x !== undefined && y === undefined)
        throw new InputError('the centre needs both x and y', place);
      region.turn = [degrees, x ?? 0, y ?? 0];
    },
  }),
  command({
    name: 'Size',
    args: [positive('size')],
    summary:
      'The largest element in a filled region, or along an open one. Unstructured engines only.',
    apply: (region, [size]) => (region.size = size),
  }),
  command({
    name: 'Fillet',
    args: [real('x'), real('y'), positive('radius')],
    summary: 'Rounds the corner at which two earlier lines of the region meet.',
    repeats: 'freely',
    apply: ({ vectors }, [x, y, radius], { place }) =>
      cutCorner(vectors, [x, y], place, (half) => radius / Math.tan(half), true),
  }),
  command({
    name: 'Chamfer',
    args: [real('x'), real('y'), positive('length')],
    summary: 'Cuts such a corner off with a line of this length.',
    repeats: 'freely',
    apply: ({ vectors }, [x, y, length], { place }) =>
      cutCorner(vectors, [x, y], place, (half) => length / 2 / Math.sin(half), false),
  }),
];

/** `setBack` gives how much each line loses, from half the angle between them. */
function cutCorner(
  vectors: Vector[],
  corner: Point2,
  place: Place,
  setBack: (half: number) => number,
  isRound: boolean,
): void {
  const arms = vectors.flatMap(({ curve }, index) => {
    if (curve.kind !== 'line') return [];
    const length = gap2(curve.start, curve.end);
    const isStart = gap2(curve.start, corner) < 1e-4 * length;
    return isStart || gap2(curve.end, corner) < 1e-4 * length
      ? [{ index, length, isStart, far: isStart ? curve.end : curve.start }]
      : [];
  });
  if (arms.length !== 2)
    throw new InputError(
      `two earlier lines must end at ${briefPoint(corner)}, and ${arms.length} do`,
      place,
    );
  const [[ax, ay], [bx, by]] = arms.map(({ far }) => [far[0] - corner[0], far[1] - corner[1]]);
  const angle = Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
  const cut = setBack(Math.abs(angle) / 2);
  if (Math.abs(angle) > Math.PI - 1e-6 || !arms.every(({ length }) => cut < length * (1 - 1e-9))) {
    throw new InputError(
      `this does not fit: it would take ${brief(cut)} off lines of ${arms.map(({ length }) => brief(length)).join(' and ')}`,
      place,
    );
  }
  const [start, end] = arms.map(({ index, length, isStart, far }) => {
    const near = blend2(corner, far, cut / length);
    vectors[index] = {
      ...vectors[index],
      curve: { kind: 'line', start: isStart ? near : far, end: isStart ? far : near },
    };
    return near;
  });
  vectors.push({
    curve: isRound
      ? arcBetween(start, end, angle - Math.sign(angle) * Math.PI)
      : { kind: 'line', start, end },
    place,
  });
}
