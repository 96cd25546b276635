import type { Chunks } from '../bytes.ts';
import { textRows } from '../columns.ts';
import { numberText } from '../meshes/rows.ts';

const ROWS_PER_CHUNK = 4096;

/**
 * Rows of numbers as text or as little-endian binary. `layout` has a letter for each number of a
 * row: i for an int, s for a size_t and d for a double.
 */
export function* mshRows(
  isBinary: boolean,
  layout: string,
  count: number,
  row: (index: number) => number[],
): Chunks {
  if (!isBinary) return yield* textRows(count, (index) => numberText(row(index)));
  const size = 8 * layout.length - 4 * (layout.split('i').length - 1);
  for (let first = 0; first < count; first += ROWS_PER_CHUNK) {
    const rows = Math.min(ROWS_PER_CHUNK, count - first);
    const view = new DataView(new ArrayBuffer(rows * size));
    for (let index = first, at = 0; index < first + rows; index++) {
      const values = row(index);
      for (let n = 0; n < layout.length; at += layout[n++] === 'i' ? 4 : 8) {
        if (layout[n] === 'd') view.setFloat64(at, values[n], true);
        else view.setInt32(at, values[n], true);
      }
    }
    yield new Uint8Array(view.buffer);
  }
}

export function* mshSection(isBinary: boolean, name: string, ...parts: Chunks[]): Chunks {
  yield `$${name}\n`;
  for (const part of parts) yield* part;
  yield `${isBinary ? '\n' : ''}$End${name}\n`;
}
