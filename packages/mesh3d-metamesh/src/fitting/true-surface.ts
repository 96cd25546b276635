import { AXES, blend, distance, type Bounds } from '@fieldline/mesh';
import type { Border, Facet } from '../borders.ts';
import { cellCentre, type Foundation } from '../foundation.ts';
import type { SolidPart } from '../model.ts';
import type { Face, Point } from '../shapes/shape.ts';

/** The face of the model that a facet of the staircase stands for. */
export interface TrueSurface {
  readonly part: SolidPart;
  readonly face: Face;
  /** Where the face passes between the centres of the facet's two cells. */
  readonly crossing: Point;
}

const BISECTIONS = 12;

/**
 * Walks from the centre of the later part's cell towards the other cell's, to where the region
 * changes. The surface there belongs to whichever part was added last, which need not be the part
 * that asked for fitting: the wall of a hole is the hole's.
 */
export function trueSurface(
  foundation: Foundation,
  solids: readonly SolidPart[],
  { earlier, later }: Border,
  { lower, upper }: Facet,
): TrueSurface {
  const [low, high] = [cellCentre(foundation, lower), cellCentre(foundation, upper)];
  const span = { min: low, max: high };
  const nearby =
    earlier.region === later.region
      ? [later]
      : solids.filter(({ shape }) => overlap(shape.bounds, span));
  let [inside, outside] = foundation.cellPart[lower] === later.number ? [low, high] : [high, low];
  let [before, after] = [later, earlier];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = blend(inside, outside, 0.5);
    const part = nearby.findLast(({ shape }) => shape.contains(middle[0], middle[1], middle[2]));
    if (part?.region === later.region) [inside, before] = [middle, part];
    else [outside, after] = [middle, part ?? earlier];
  }
  const crossing = blend(inside, outside, 0.5);
  const isThere = (face: Face): boolean =>
    distance(crossing, face.closest(crossing).point) < 0.01 * distance(low, high);
  const [owner, other] = after.number > before.number ? [after, before] : [before, after];
  const face = owner.shape.faceAt(crossing);
  if (face.fitted && (owner === later || isThere(face))) return { part: owner, face, crossing };
  // Two parts that abut share the surface, and either may carry the flag that fits it.
  const twin = other.shape.faceAt(crossing);
  return twin.fitted && isThere(twin)
    ? { part: other, face: twin, crossing }
    : { part: owner, face, crossing };
}

function overlap(a: Bounds, b: Bounds): boolean {
  return AXES.every((axis) => a.min[axis] <= b.max[axis] && b.min[axis] <= a.max[axis]);
}
