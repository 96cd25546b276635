// The data image and the interval file of mesh2d: docs/formats/samples.md.
import { counted, InputError } from '@fieldline/script';
import { readText, type ByteSource } from '../bytes.ts';
import { FreeFormReader } from '../free-form.ts';

/** Values at the nodes of a mesh of quadrilaterals. Node (i, j) is at j + ny * i. */
export interface DataImage {
  readonly nx: number;
  readonly ny: number;
  /** x, y and the value of each node in turn. */
  readonly rows: Float64Array;
}

export function readDataImage(file: ByteSource): DataImage {
  const reader = new FreeFormReader(readText(file));
  reader.skipHeadings();
  const [nx, ny] = reader.numbers(2, 'the numbers of columns and rows');
  if (![nx, ny].every((count) => Number.isInteger(count) && count >= 2)) {
    throw reader.error('the numbers of columns and rows must be whole, from 2 up');
  }
  reader.skipHeadings();
  reader.requireLines(nx * ny, counted(nx * ny, 'node'));
  const rows = new Float64Array(3 * nx * ny);
  for (let node = 0; node < nx * ny; node++)
    rows.set(reader.numbers(3, 'x, y and a value'), 3 * node);
  reader.requireEnd(counted(nx * ny, 'node'));
  return { nx, ny, rows };
}

/** The bounds of intervals, rising, any number to a line. */
export function readIntervalBounds(file: ByteSource): number[] {
  const reader = new FreeFormReader(readText(file));
  reader.skipHeadings();
  const bounds = reader.remaining();
  const fall = bounds.findIndex((bound, at) => bound <= bounds[at - 1]);
  if (bounds.length >= 2 && fall < 0) return bounds;
  const reason =
    fall < 0
      ? 'the file needs two or more bounds'
      : `the bounds must rise, but ${bounds[fall]} follows ${bounds[fall - 1]}`;
  throw new InputError(reason, { file: file.name });
}
