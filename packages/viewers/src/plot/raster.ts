import { type ImageMark, type Drawing } from './drawing.ts';
import { channels } from './colours.ts';
import type { Frame } from './frame.ts';
import type { Palette } from './palette.ts';

/** A position in pixels, the value there, and how near it is to the eye. */
export type Vertex = readonly [x: number, y: number, value: number, nearness?: number];

/** The nearest surface at each pixel, row by row. */
export class ValueRaster {
  readonly width: number;
  readonly height: number;
  /** NaN where nothing is drawn. */
  readonly values: Float64Array;
  readonly nearness: Float32Array;
  /** From 0 to 1. */
  readonly light: Float32Array;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.values = new Float64Array(width * height).fill(NaN);
    this.nearness = new Float32Array(width * height).fill(-Infinity);
    this.light = new Float32Array(width * height);
  }

  /** Interpolates over the pixels whose centres are in the triangle or on its sides. */
  fillTriangle(
    [ax, ay, a, az = 0]: Vertex,
    [bx, by, b, bz = 0]: Vertex,
    [cx, cy, c, cz = 0]: Vertex,
    light = 1,
  ): void {
    const area = (bx - ax) * (cy - ay) - (cx - ax) * (by - ay);
    if (Math.abs(area) < 1e-12) return;
    const slack = -1e-7;
    const left = Math.max(0, Math.floor(Math.min(ax, bx, cx)));
    const right = Math.min(this.width, Math.ceil(Math.max(ax, bx, cx)));
    const bottom = Math.min(this.height, Math.ceil(Math.max(ay, by, cy)));
    for (let row = Math.max(0, Math.floor(Math.min(ay, by, cy))); row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const dx = column + 0.5 - ax;
        const dy = row + 0.5 - ay;
        const towardsB = (dx * (cy - ay) - (cx - ax) * dy) / area;
        const towardsC = ((bx - ax) * dy - dx * (by - ay)) / area;
        if (towardsB < slack || towardsC < slack || 1 - towardsB - towardsC < slack) continue;
        const pixel = row * this.width + column;
        const nearness = az + towardsB * (bz - az) + towardsC * (cz - az);
        if (nearness < this.nearness[pixel]) continue;
        this.values[pixel] = a + towardsB * (b - a) + towardsC * (c - a);
        this.nearness[pixel] = nearness;
        this.light[pixel] = light;
      }
    }
  }

  distinctValues(): number[] {
    return [...new Set(this.values)].filter((value) => !Number.isNaN(value));
  }
}

/** Fills the frame, with white where nothing is drawn. */
export function paintRaster(
  drawing: Drawing,
  frame: Frame,
  raster: ValueRaster,
  { colours, indexOf }: Palette,
  areas?: ImageMark['areas'],
): void {
  const palette = colours.map(channels);
  const { width, height } = raster;
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  const { values, light } = raster;
  for (let pixel = 0; pixel < values.length; pixel++) {
    if (Number.isNaN(values[pixel])) continue;
    const colour = palette[indexOf(values[pixel])];
    for (let n = 0; n < 3; n++) data[4 * pixel + n] = colour[n] * light[pixel];
  }
  drawing.marks.push({
    kind: 'image',
    left: frame.left,
    top: frame.top,
    pixels: { width, height, data },
    areas,
  });
}
