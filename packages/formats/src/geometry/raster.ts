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

export type PixelMeasure = 'Lightness' | 'Hue';

/**
 * In the HSL model: lightness from 0 to 100, or hue from 0 up to 360 degrees. It is NaN for a
 * transparent pixel, and for the hue of a grey one.
 */
export function pixelValue({ pixels }: Raster, pixel: number, measure: PixelMeasure): number {
  const [red, green, blue] = [pixels[4 * pixel], pixels[4 * pixel + 1], pixels[4 * pixel + 2]];
  const [least, most] = [Math.min(red, green, blue), Math.max(red, green, blue)];
  if (pixels[4 * pixel + 3] < 128) return NaN;
  if (measure === 'Lightness') return (100 * (least + most)) / 510;
  if (most === red) return (360 + (60 * (green - blue)) / (most - least)) % 360;
  return most === green
    ? 120 + (60 * (blue - red)) / (most - least)
    : 240 + (60 * (red - green)) / (most - least);
}
