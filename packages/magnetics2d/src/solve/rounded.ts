// Finds a sharp corner in a law, and rounds it.
import { Curve } from '@fieldline/numerics/curve';
import type { Law } from './laws.ts';

/** A corner is sharp if the slope grows this many times while b grows by `WIDTH`. */
const SHARP = 10;
const WIDTH = 1.01;
/** A rounded law has a row at each such multiple of h, up to `HIGHEST` tesla. */
const ROW_RATIO = 1.01;
const HIGHEST = 100;

/** The least b from which a sharp corner is near, or infinity. The law's table ends at `limit`. */
export function firstCorner(law: Law, limit: number): number {
  for (let b = limit / 100; b < limit; b *= WIDTH ** 0.25) {
    if (law.slope(b * WIDTH) > SHARP * law.slope(b)) return b;
  }
  return Infinity;
}

/**
 * The curve (h − H(b)) (B(h) − b) = rounding · b², where H is the law and B its inverse. It lies
 * inside every corner as a hyperbola does, and tends to the law as `rounding` falls to 0.
 */
export function roundedLaw(law: Law, limit: number, rounding: number): Law {
  const [bs, hs] = [[0], [0]];
  let exact = 0;
  for (let h = law.field(limit / 100); h < HIGHEST; h *= ROW_RATIO) {
    let above = exact + limit;
    while (law.field(above) < h) above *= 2;
    exact = rootBetween(exact, above, (b) => law.field(b) - h);
    bs.push(rootBetween(0, exact, (b) => rounding * b * b - (h - law.field(b)) * (exact - b)));
    hs.push(h);
  }
  const curve = new Curve(bs, hs, 'linear');
  const { last } = curve;
  const offset = curve.value(last) - law.field(last);
  return {
    field: (b) => (b < last ? curve.value(b) : law.field(b) + offset),
    slope: (b) => (b < last ? curve.slope(b) : law.slope(b)),
  };
}

function rootBetween(from: number, to: number, rising: (b: number) => number): number {
  let [low, high] = [from, to];
  for (let halving = 0; halving < 45; halving++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
