// Values on a regular grid: the .MMI image and the elevation table. See docs/formats/samples.md.
import { AXIS_NAMES } from '@fieldline/mesh';
import { printable } from '@fieldline/script';
import { readText, type ByteSource, type Chunks } from '../bytes.ts';
import { textRows } from '../columns.ts';
import { FreeFormReader } from '../free-form.ts';

/** Each list has an entry for each axis: two for an elevation table, three for an image. */
export interface Samples {
  /** At least 2. */
  readonly counts: readonly number[];
  readonly min: readonly number[];
  readonly max: readonly number[];
  /** With x varying fastest. */
  readonly values: Float64Array;
}

export function readSamples(file: ByteSource, dimensions: 2 | 3): Samples {
  const reader = new FreeFormReader(readText(file));
  reader.skipHeadings();
  const counts = reader.numbers(dimensions, 'the highest indices').map((highest) => highest + 1);
  if (!counts.every((count) => Number.isInteger(count) && count >= 2)) {
    throw reader.error('the highest indices must be whole numbers from 1 up');
  }
  const limits = reader.numbers(2 * dimensions, 'the lower and upper corners');
  const [min, max] = [limits.slice(0, dimensions), limits.slice(dimensions)];
  const reversed = min.findIndex((low, axis) => low >= max[axis]);
  if (reversed >= 0) {
    const reason = `the upper ${AXIS_NAMES[reversed]} limit must be above the lower`;
    throw reader.error(reason, 'Give all the lower limits first, then all the upper ones.');
  }
  return { counts, min, max, values: reader.table(counts.reduce((a, b) => a * b)) };
}

export function* writeSamples(
  { counts, min, max, values }: Samples,
  comments: readonly string[],
): Chunks {
  for (const comment of comments) yield `* ${printable(comment)}\n`;
  yield `${counts.map((count) => count - 1).join(' ')}\n${[...min, ...max].join(' ')}\n`;
  yield* textRows(values.length, (at) => {
    const value = values[at];
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(9)));
  });
}
