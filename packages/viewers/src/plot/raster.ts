/** A position in pixels, and the value there. */
export type Vertex = readonly [x: number, y: number, value: number];

/** A value for each pixel, row by row; NaN where nothing is drawn. */
export class ValueRaster {
  readonly width: number;
  readonly height: number;
  readonly values: Float64Array;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.values = new Float64Array(width * height).fill(NaN);
  }

  /** Interpolates over the pixels whose centres are in the triangle or on its sides. */
  fillTriangle([ax, ay, a]: Vertex, [bx, by, b]: Vertex, [cx, cy, c]: Vertex): void {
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
        this.values[row * this.width + column] = a + towardsB * (b - a) + towardsC * (c - a);
      }
    }
  }
}
