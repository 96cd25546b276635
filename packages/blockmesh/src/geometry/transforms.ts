import {
  followedBy,
  IDENTITY,
  rotationAbout,
  scale,
  translation,
  type Affine,
} from '@fieldline/mesh';
import type { Reader } from '../deck/reader.ts';

const MAX_TRANSFORMS = 100_000;

function stretch(factor: number, ...axes: number[]): Affine {
  const [a, b, c] = IDENTITY.rows.map((row, axis) => scale(row, axes.includes(axis) ? factor : 1));
  return { ...IDENTITY, rows: [a, b, c] };
}

const OPERATIONS: Readonly<Record<string, (reader: Reader) => Affine>> = {
  v: (reader) => translation(reader.vector('the shift')),
  csca: (reader) => stretch(reader.positive('the factor'), 0, 1, 2),
  ...Object.fromEntries(
    ['x', 'y', 'z'].flatMap((letter, axis): [string, (reader: Reader) => Affine][] => [
      [
        `m${letter}`,
        (reader) => translation(scale(IDENTITY.rows[axis], reader.number('the distance'))),
      ],
      [`r${letter}`, (reader) => rotationAbout(axis, reader.number('the angle'))],
      [`${letter}sca`, (reader) => stretch(reader.positive('the factor'), axis)],
      [['ryz', 'rzx', 'rxy'][axis], () => stretch(-1, axis)],
    ]),
  ),
};

/** A count, then that many lists of operations. `repe N` makes the list before it the first of its N powers. */
export function readTransforms(reader: Reader): Affine[] {
  const count = reader.integer('the number of transformations', 1, MAX_TRANSFORMS);
  const transforms: Affine[] = [];
  while (transforms.length < count) {
    if (reader.accept('repe')) {
      const base = transforms.at(-1) ?? reader.fail('repe needs a transformation before it');
      const powers = reader.integer('the number of repeats', 1, count - transforms.length + 1);
      for (let power = 1; power < powers; power++)
        transforms.push(followedBy(transforms[transforms.length - 1], base));
      reader.accept(';');
    } else {
      const operations = reader.list(() => reader.choice('operation', OPERATIONS)(reader));
      transforms.push(operations.reduce(followedBy, { ...IDENTITY }));
    }
  }
  // With a count of 1 there is nothing left to repeat.
  if (reader.accept('repe')) reader.integer('the number of repeats', 1, 1);
  return transforms;
}
