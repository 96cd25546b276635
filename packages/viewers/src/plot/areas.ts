// The bands of a filled slice as outlines, for a picture that has no pixels.
import { clipChain } from './clip-chain.ts';
import type { Area, Box, Point2 } from './drawing.ts';
import type { Palette } from './palette.ts';
import { forEachTriangle, type Sheet } from './sheet.ts';
import type { Interval } from './view.ts';

/** Points are rounded to this many parts of a layout unit, and known as x · STRIDE + y. */
const PARTS = 100;
const STRIDE = 2 ** 20;

/** For each point, the far ends of the sides that leave it. */
type Sides = Map<number, number[]>;

/** Cuts each triangle at the edges of the bands. A side that two pieces of one band share is dropped. */
export function areasOf(
  sheet: Sheet,
  { left, top, width, height }: Box,
  { colours, indexOf, steps = [] }: Palette,
  project: (corner: readonly number[]) => Point2,
): Area[] {
  const bands = colours.map((): Sides => new Map());
  const window: Interval[] = [
    [left, left + width],
    [top, top + height],
  ];
  forEachTriangle(sheet, (...corners) => {
    const triangle = corners.map((corner) => [...project(corner), corner[3]]);
    const [a, b, c] = triangle;
    if (Number.isNaN(a[2] + b[2] + c[2])) return;
    if ((b[0] - a[0]) * (c[1] - a[1]) < (c[0] - a[0]) * (b[1] - a[1])) triangle.reverse();
    const own = triangle.map(([, , value]) => indexOf(value));
    const [first, last] = [Math.min(...own), Math.max(...own)];
    for (let band = first; band <= last; band++) {
      const values: Interval = [
        band > first ? steps[band - 1] : -Infinity,
        band < last ? steps[band] : Infinity,
      ];
      addLoop(bands[band], clipChain(triangle, [...window, values], true));
    }
  });
  return bands
    .map((sides, band) => ({ colour: colours[band], loops: loopsOf(sides) }))
    .filter(({ loops }) => loops.length > 0);
}

function addLoop(sides: Sides, points: readonly (readonly number[])[]): void {
  const keys = points.map(([x, y]) => Math.round(PARTS * x) * STRIDE + Math.round(PARTS * y));
  keys.forEach((from, at) => {
    const to = keys[(at + 1) % keys.length];
    if (to === from) return;
    const back = sides.get(to) ?? [];
    const twin = back.indexOf(from);
    if (twin < 0) sides.set(from, [...(sides.get(from) ?? []), to]);
    else if (back.length > 1) back.splice(twin, 1);
    else sides.delete(to);
  });
}

/** As many sides reach a point as leave it, so a walk can only end where it began. */
function loopsOf(sides: Sides): Point2[][] {
  const loops: Point2[][] = [];
  for (const ends of sides.values()) {
    const loop: Point2[] = [];
    for (let key = ends.pop(); key !== undefined; key = sides.get(key)?.pop())
      loop.push([Math.floor(key / STRIDE) / PARTS, (key % STRIDE) / PARTS]);
    if (loop.length > 2) loops.push(loop);
  }
  return loops;
}
