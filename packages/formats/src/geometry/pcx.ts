// ZSoft PCX: monochrome, 16 or 256 colours from a palette, or a plane for each of red, green and blue.
import { checkSize, packedField, paint, type Raster } from './raster.ts';

const HEADER_BYTES = 128;

export function decodePcx(bytes: Buffer): Raster {
  const width = bytes.readUInt16LE(8) - bytes.readUInt16LE(4) + 1;
  const height = bytes.readUInt16LE(10) - bytes.readUInt16LE(6) + 1;
  const [bits, planes, stride] = [bytes[3], bytes.readUInt8(65), bytes.readUInt16LE(66)];
  checkSize(width, height);
  const isDirect = bits === 8 && (planes === 3 || planes === 4);
  if (!isDirect && ![1, 2, 3, 4, 8].includes(bits * planes)) {
    throw new Error(`${planes} planes of ${bits} bits cannot be read`);
  }
  if (8 * stride < width * bits) throw new Error('its rows are shorter than its width');
  const { rows, end } = expandRuns(bytes, stride * planes * height);
  const palette = paletteOf(bytes, bits * planes, end);
  return paint(width, height, (column, row) => {
    const field = (plane: number): number =>
      packedField(rows, (row * planes + plane) * stride, column, bits);
    if (isDirect) return (field(0) << 16) | (field(1) << 8) | field(2);
    let index = 0;
    for (let plane = 0; plane < planes; plane++) index |= field(plane) << (bits * plane);
    return palette[index];
  });
}

function expandRuns(bytes: Buffer, size: number): { rows: Uint8Array; end: number } {
  if (size > 32 * bytes.length) throw new Error('the file is cut short');
  const rows = new Uint8Array(size);
  let at = HEADER_BYTES;
  for (let filled = 0; filled < size;) {
    const isRun = bytes[2] === 1 && bytes.readUInt8(at) >= 0xc0;
    const count = isRun ? bytes[at++] & 0x3f : 1;
    rows.fill(bytes.readUInt8(at++), filled, filled + count);
    filled += count;
  }
  return { rows, end: at };
}

function paletteOf(bytes: Buffer, depth: number, end: number): number[] {
  const table = (start: number, length: number): number[] =>
    Array.from({ length }, (_, n) => bytes.readUIntBE(start + 3 * n, 3));
  if (depth === 1) return [0, 0xffffff];
  if (depth !== 8) return table(16, 16);
  const marker = bytes.length - 769;
  if (marker >= end && bytes[marker] === 12) return table(marker + 1, 256);
  // A file that ends with its pixels is in shades of grey.
  if (end === bytes.length) return Array.from({ length: 256 }, (_, grey) => grey * 0x10101);
  throw new Error('its palette is cut short');
}
