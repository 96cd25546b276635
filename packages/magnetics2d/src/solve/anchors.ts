// An anchor is the B about which a cell's material is taken as linear.
//
// A step from the anchors gives each cell a B, and an h that obeys Ampère's law, but the pair is not
// on the curve. The next anchor is where a line through the pair, at minus the old slope, meets the
// curve. So a cell that goes into saturation keeps its h, and one that comes out keeps its B.
import { Response, type Law, type Material } from './laws.ts';

const response = new Response();

/** Moves the anchor at `at` from the curve of `material` to that of `next`, given the step's B. */
export function moveAnchor(
  material: Material,
  next: Material,
  anchors: Float64Array,
  at: number,
  bx: number,
  by: number,
): void {
  const px = anchors[at];
  const py = anchors[at + 1];
  const { hx, hy, xx, xy, yy } = response.at(material, px, py);
  const gx = hx + xx * (bx - px) + xy * (by - py) + material.coercivity * Math.cos(material.angle);
  const gy = hy + xy * (bx - px) + yy * (by - py) + material.coercivity * Math.sin(material.angle);
  const angle = next.laws.length === 1 ? Math.atan2(by, bx) : next.angle;
  let [ux, uy] = [Math.cos(angle), Math.sin(angle)];
  anchors[at] = anchors[at + 1] = 0;
  for (const law of next.laws) {
    const b = bx * ux + by * uy;
    const h = Math.max(0, Math.sign(b) * (gx * ux + gy * uy));
    const slope = xx * ux * ux + 2 * xy * ux * uy + yy * uy * uy;
    const part = Math.sign(b) * meeting(law, Math.abs(b), h, slope);
    anchors[at] += part * ux;
    anchors[at + 1] += part * uy;
    [ux, uy] = [-uy, ux];
  }
}

/** The x at which law(x) = h − slope (x − b), by Newton's method inside a bracket. */
function meeting(law: Law, b: number, h: number, slope: number): number {
  let [low, high, x] = [0, b + h / slope, b];
  for (let trial = 0; trial < 60; trial++) {
    const excess = law.field(x) - h + slope * (x - b);
    if (Math.abs(excess) <= 1e-6 * h + 1e-9 * slope * b) break;
    if (excess < 0) low = x;
    else high = x;
    const guess = x - excess / (law.slope(x) + slope);
    x = guess > low && guess < high ? guess : (low + high) / 2;
  }
  return x;
}
