import { counted } from '@fieldline/script';

const MAX_PIXELS = 100_000_000;

export interface Raster {
  readonly width: number;
  readonly height: number;
  /** Red, green, blue and opacity of each pixel, row by row from the top. */
  readonly pixels: Uint8Array;
}

export function checkSize(width: number, height: number): void {
  if (width < 1 || height < 1) throw new Error(`its size is ${width} × ${height}`);
  if (width * height <= MAX_PIXELS) return;
  throw new Error(`${width} × ${height} is over the limit of ${counted(MAX_PIXELS, 'pixel')}`);
}

/** An opaque picture, from the colour of each pixel as 0xRRGGBB. */
export function paint(
  width: number,
  height: number,
  colourAt: (column: number, row: number) => number | undefined,
): Raster {
  const pixels = new Uint8Array(4 * width * height);
  for (let row = 0, at = 0; row < height; row++) {
    for (let column = 0; column < width; column++, at += 4) {
      const colour = colourAt(column, row);
      if (colour === undefined) throw new Error('a pixel has a colour that is not in its palette');
      pixels[at] = colour >> 16;
      pixels[at + 1] = colour >> 8;
      pixels[at + 2] = colour;
      pixels[at + 3] = 255;
    }
  }
  return { width, height, pixels };
}

/** Field number `index` of a row packed `bits` to a pixel (1, 2, 4 or 8), high bits first. */
export function packedField(bytes: Uint8Array, start: number, index: number, bits: number): number {
  const bit = index * bits;
  return (bytes[start + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
}
