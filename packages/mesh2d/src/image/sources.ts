import {
  pixelValue,
  type DataImage,
  type PixelMeasure,
  type Raster,
} from '@fieldline/formats/geometry';
import { BoxTree, simplexBoxes, type Point2 } from '@fieldline/mesh';
import type { Box } from '../model.ts';

/** A quantity over part of the plane. It is NaN elsewhere. */
export interface ImageSource {
  /** All the values that it is made of, for its range and its histogram. */
  readonly values: Float64Array;
  valueAt(point: Point2): number;
}

export function pictureSource(
  raster: Raster,
  measure: PixelMeasure,
  { min, max }: Box,
): ImageSource {
  const { width, height } = raster;
  const values = new Float64Array(width * height).map((_, pixel) =>
    pixelValue(raster, pixel, measure),
  );
  return {
    values,
    valueAt([x, y]) {
      const column = Math.floor((width * (x - min[0])) / (max[0] - min[0]));
      const row = Math.floor((height * (max[1] - y)) / (max[1] - min[1]));
      return column >= 0 && column < width && row >= 0 && row < height
        ? values[column + width * row]
        : NaN;
    },
  };
}

/** Interpolates bilinearly in each quadrilateral. */
export function dataSource({ nx, ny, rows }: DataImage): ImageSource {
  const quads = new Int32Array(4 * (nx - 1) * (ny - 1)).map((_, at) => {
    const quad = at >> 2;
    return quad + Math.floor(quad / (ny - 1)) + (at & 1) + (at & 2 ? ny : 0);
  });
  const tree = new BoxTree(
    simplexBoxes(
      rows.map((value, at) => (at % 3 === 2 ? 0 : value)),
      quads,
      4,
    ),
  );
  const valueIn = (quad: number, x: number, y: number): number => {
    const [a, b, c, d] = quads.subarray(4 * quad, 4 * quad + 4).map((node) => 3 * node);
    const blend = (part: number, u: number, v: number): number => {
      const [low, high] = [
        rows[a + part] + u * (rows[b + part] - rows[a + part]),
        rows[c + part] + u * (rows[d + part] - rows[c + part]),
      ];
      return low + v * (high - low);
    };
    let [u, v] = [0.5, 0.5];
    for (let iteration = 0; iteration < 20; iteration++) {
      const [missX, missY] = [x - blend(0, u, v), y - blend(1, u, v)];
      const [ux, uy, vx, vy] = [
        blend(0, 1, v) - blend(0, 0, v),
        blend(1, 1, v) - blend(1, 0, v),
        blend(0, u, 1) - blend(0, u, 0),
        blend(1, u, 1) - blend(1, u, 0),
      ];
      const [du, dv] = [
        (missX * vy - missY * vx) / (ux * vy - uy * vx),
        (missY * ux - missX * uy) / (ux * vy - uy * vx),
      ];
      [u, v] = [u + du, v + dv];
      if (Math.abs(du) + Math.abs(dv) < 1e-9)
        return Math.max(Math.abs(u - 0.5), Math.abs(v - 0.5)) < 0.5 + 1e-9 ? blend(2, u, v) : NaN;
    }
    return NaN;
  };
  return {
    values: rows.filter((_, at) => at % 3 === 2),
    valueAt([x, y]) {
      let value = NaN;
      tree.overlapping(
        [x, y, 0, x, y, 0],
        (quad) => (value = Number.isNaN(value) ? valueIn(quad, x, y) : value),
      );
      return value;
    },
  };
}
