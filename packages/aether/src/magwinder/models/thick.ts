// The models whose wires fill a section, and share the current.
import { integer, optional, positive, real, type Argument } from '@fieldline/script';
import { arcs, discFill, polar, polygon, rectangleFill, straight, type Wire } from '../wires.ts';
import { model, RADII, type Model } from './model.ts';

const count = (name: string): Argument<number | undefined> =>
  optional(integer(name, { min: 1, max: 1e6 }));
const SWEEP = real('angle', { above: 0, max: 360 });
const radiiFault = ([inner, outer]: readonly [number, number, ...unknown[]]): string | false =>
  inner > outer && 'the inner radius must not be greater than the outer';

function* rods(
  section: Iterable<[number, number, number]>,
  length: number,
  step: number,
): Generator<Wire> {
  for (const [x, y, share] of section)
    yield straight([x, y, -length / 2], [x, y, length / 2], step, share);
}

export const THICK_MODELS: readonly Model[] = [
  model({
    name: 'Solenoid',
    args: [
      ...RADII,
      positive('length'),
      count('radial'),
      count('axial'),
      optional(integer('round', { min: 3 })),
    ],
    summary: 'Circles that fill a tube and share the current, which is so the ampere-turns.',
    fault: radiiFault,
    step: ([, outer, length]) => Math.max(outer, length / 4) / 10,
    wires: ([inner, outer, length, radial, axial, round], step) =>
      arcs(rectangleFill([inner, outer], length, step, radial, axial), 360, step, round),
  }),
  model({
    name: 'Bar',
    args: [
      positive('xWidth'),
      positive('yWidth'),
      positive('length'),
      count('alongX'),
      count('alongY'),
    ],
    summary: 'Wires along z that fill a box and share the current.',
    step: ([x, y, length]) => Math.max(x, y, length / 10) / 5,
    wires: ([x, y, length, alongX, alongY], step) =>
      rods(rectangleFill([-x / 2, x / 2], y, step, alongX, alongY), length, step),
  }),
  model({
    name: 'ElbowR',
    args: [...RADII, positive('length'), SWEEP, count('radial'), count('axial'), count('round')],
    summary: 'A `Solenoid` from the x axis up to an angle.',
    fault: radiiFault,
    step: ([, outer, length]) => Math.max(outer, length / 4) / 10,
    wires: ([inner, outer, length, angle, radial, axial, round], step) =>
      arcs(rectangleFill([inner, outer], length, step, radial, axial), angle, step, round),
  }),
  model({
    name: 'Rod',
    args: [positive('radius'), positive('length')],
    summary: 'Wires along z, in a hexagonal pattern, that fill a cylinder and share the current.',
    step: ([radius]) => radius / 3,
    wires: ([radius, length], step) => rods(discFill(radius, step), length, step),
  }),
  model({
    name: 'ElbowC',
    args: [real('inner', { min: 0 }), real('outer', { min: 0 }), SWEEP],
    summary:
      'A `Rod` bent round the z axis, from the x axis up to an angle. The radii may come in either order.',
    fault: ([inner, outer]) => inner === outer && 'the two radii must differ',
    step: ([inner, outer]) => Math.abs(outer - inner) / 6,
    *wires([inner, outer, angle], step) {
      for (const [x, z, share] of discFill(Math.abs(outer - inner) / 2, step))
        yield* arcs([[(inner + outer) / 2 + x, z, share]], angle, step);
    },
  }),
  model({
    name: 'Polynoid',
    args: [
      ...RADII,
      positive('length'),
      integer('sides', { min: 3, max: 1e4 }),
      count('radial'),
      count('axial'),
      count('perSide'),
    ],
    summary:
      'A `Solenoid` of polygons. The radii reach the corners, of which one is over the x axis.',
    fault: radiiFault,
    step: ([, outer, length]) => Math.max(outer, length / 4) / 10,
    *wires([inner, outer, length, sides, radial, axial, perSide], step) {
      for (const [radius, z, share] of rectangleFill([inner, outer], length, step, radial, axial)) {
        const corners = Array.from({ length: sides }, (_, corner) =>
          polar(radius, (360 * corner) / sides, z),
        );
        yield* polygon(corners, step, share, perSide);
      }
    },
  }),
];
