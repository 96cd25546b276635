import { blend, boundsOverlap, distance, strides, subtract } from '@fieldline/mesh';
import { facetAxis, upperCell, type Border, type Facet } from '../borders.ts';
import { cellCentre, type Foundation } from '../foundation.ts';
import type { Body } from '../model.ts';
import { alongLine, type Face, type Point } from '../shapes/shape.ts';

/** The face of the model that a facet of the staircase stands for. */
export interface TrueSurface {
  readonly body: Body;
  readonly face: Face;
  /** Where the face passes between the centres of the facet's two cells. */
  readonly crossing: Point;
}

export type FindSurface = (facet: Facet) => TrueSurface;

const BISECTIONS = 9;

/**
 * For the facets of one border, walks from the centre of the later body's cell towards the other
 * cell's, to where the region changes. The surface there belongs to whichever body was added last,
 * which need not be the one that asked for fitting: the wall of a hole is the hole's.
 */
export function surfaceFinder(
  foundation: Foundation,
  bodies: readonly Body[],
  { earlier, later }: Border,
): FindSurface {
  const steps = strides(foundation.grid);
  const candidates =
    earlier.region === later.region
      ? [later]
      : bodies.filter(({ solid }) => boundsOverlap(solid.bounds, later.solid.bounds));
  return (facet) => {
    const upper = upperCell(facet);
    const low = cellCentre(foundation, upper - steps[facetAxis(facet)]);
    const high = cellCentre(foundation, upper);
    const [span, way] = [{ min: low, max: high }, subtract(high, low)];
    const nearby = candidates.filter(({ solid }) => boundsOverlap(solid.bounds, span));
    const tests = nearby.map(({ solid }) => alongLine(solid, low, way));
    let inside = foundation.cellBody[upper] === later.label ? 1 : 0;
    let outside = 1 - inside;
    let before = later;
    let after = earlier;
    for (let step = 0; step < BISECTIONS; step++) {
      const middle = (inside + outside) / 2;
      let top = nearby.length - 1;
      while (top >= 0 && !tests[top](middle)) top--;
      if (top >= 0 && nearby[top].region === later.region) {
        inside = middle;
        before = nearby[top];
      } else {
        outside = middle;
        after = top >= 0 ? nearby[top] : earlier;
      }
    }
    const crossing = blend(low, high, (inside + outside) / 2);
    const near = 0.01 * distance(low, high);
    return after.label > before.label
      ? chooseFace(after, before, crossing, near, after === later)
      : chooseFace(before, after, crossing, near, before === later);
  };
}

function chooseFace(
  owner: Body,
  other: Body,
  crossing: Point,
  near: number,
  isCertain: boolean,
): TrueSurface {
  const isThere = (face: Face): boolean => distance(crossing, face.closest(crossing).point) < near;
  const face = owner.solid.faceAt(crossing);
  if (face.fitted && (isCertain || isThere(face))) return { body: owner, face, crossing };
  // Two parts that abut share the surface, and either may carry the flag that fits it.
  const twin = other.solid.faceAt(crossing);
  return twin.fitted && isThere(twin)
    ? { body: other, face: twin, crossing }
    : { body: owner, face, crossing };
}
