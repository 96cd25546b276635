// Measures a volume by the chords that a lattice of parallel lines cuts from it. The lines are
// skew to the axes, so the length of a chord varies smoothly even for a box, and the sum converges
// much faster than a count of points does.
import { addScaled, boundsOfPoints, boundsVolume, type Bounds } from '@fieldline/mesh';
import type { LineTest, Point } from './shapes/shape.ts';

/** The lines, in a unit cube, drift this far along x and y as z goes from 0 to 1. */
const DRIFT = [0.3817, 0.2639];
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const BISECTIONS = 10;

/** Gives the test for one line, which is used only within `span`. */
export type TestLine = (origin: Point, way: Point, span: Bounds) => LineTest;

export function sampleVolume(bounds: Bounds, lines: number, testLine: TestLine): number {
  const { min, max } = bounds;
  const size = max.map((high, axis) => high - min[axis]);
  const way: Point = [DRIFT[0] * size[0], DRIFT[1] * size[1], size[2]];
  const step = 2 / Math.sqrt(lines);
  let [inside, total] = [0, 0];
  for (let line = 0; line < lines; line++) {
    const u = ((line + 0.5) / lines) * (1 + DRIFT[0]) - DRIFT[0];
    const v = (((line + 0.5) * GOLDEN) % 1) * (1 + DRIFT[1]) - DRIFT[1];
    const from = Math.max(0, -u / DRIFT[0], -v / DRIFT[1]);
    const to = Math.min(1, (1 - u) / DRIFT[0], (1 - v) / DRIFT[1]);
    if (from >= to) continue;
    const origin: Point = [min[0] + u * size[0], min[1] + v * size[1], min[2]];
    const span = boundsOfPoints([...addScaled(origin, from, way), ...addScaled(origin, to, way)]);
    inside += chordLength(testLine(origin, way, span), from, to, step, (line * Math.SQRT2) % 1);
    total += to - from;
  }
  return (boundsVolume(bounds) * inside) / total;
}

/**
 * The length for which `test` holds, from samples `step` apart with each change found by bisection.
 * A piece shorter than a step is seen only in proportion to its length, so it counts as a whole step.
 */
function chordLength(
  test: LineTest,
  from: number,
  to: number,
  step: number,
  phase: number,
): number {
  // The ends are taken just inside the bounds, which are padded.
  const margin = 1e-4 * (to - from);
  let before = from + margin;
  let state = test(before);
  let start = from;
  let length = 0;
  for (let next = before + phase * step; before < to - margin; next += step) {
    const after = Math.min(next, to - margin);
    if (test(after) !== state) {
      const change = bisect(test, before, after, state);
      const piece = change - start;
      const unseen = start > from && piece < step ? step - piece : 0;
      length += state ? piece + unseen : -unseen;
      start = change;
      state = !state;
    }
    before = after;
  }
  return state ? length + to - start : length;
}

function bisect(test: LineTest, low: number, high: number, atLow: boolean): number {
  for (let halving = 0; halving < BISECTIONS; halving++) {
    const middle = (low + high) / 2;
    if (test(middle) === atLow) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
