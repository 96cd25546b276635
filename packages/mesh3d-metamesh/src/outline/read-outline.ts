import {
  brief,
  briefPoint,
  choice,
  InputError,
  optional,
  quote,
  readArguments,
  real,
  type Argument,
  type Line,
  type Place,
} from '@fieldline/script';
import { arcThrough, gapBetween, type Curve, type Point2, type SideFlag } from './curve.ts';
import { findCrossing } from './crossing.ts';
import { outlineOf, type Outline } from './outline.ts';

const ENDS = [real('startU'), real('startV'), real('endU'), real('endV')] as const;
const CENTRE = [real('centreU'), real('centreV')] as const;
const FLAG = optional(choice(['S', 'SE']));

export const SIDE_FLAG: Argument<SideFlag> = {
  syntax: FLAG.syntax,
  read: (cursor) => (({ S: 'side', SE: 'edge', '': 'none' }) as const)[FLAG.read(cursor) ?? ''],
};

/** Scripts print four to six digits. Joints may miss by this share of the outline's size. */
const JOINT_TOLERANCE = 2e-4;
const RADIUS_TOLERANCE = 0.01;
const MAX_VECTORS = 2000;

export interface Vector {
  readonly start: Point2;
  readonly end: Point2;
  readonly centre?: Point2;
  readonly flag: SideFlag;
  readonly place: Place;
}

/** The vectors of a file, for which `opening` has no line, may come in any order and direction. */
export function readOutline(lines: Iterable<Line>, opening: Place, sideFit: boolean): Outline {
  const vectors = Array.from(lines, readVector);
  const isOrdered = opening.line !== undefined || vectors.length > MAX_VECTORS;
  return closeOutline(isOrdered ? vectors : chain(vectors), opening, sideFit);
}

/** Follows each vector with the one that has an end nearest to its own. */
function chain(vectors: readonly Vector[]): Vector[] {
  const [ordered, left] = [vectors.slice(0, 1), vectors.slice(1)];
  while (left.length > 0) {
    const { end } = ordered[ordered.length - 1];
    const gaps = left.flatMap((vector) => [
      gapBetween(end, vector.start),
      gapBetween(end, vector.end),
    ]);
    const nearest = gaps.indexOf(Math.min(...gaps));
    const [next] = left.splice(nearest >> 1, 1);
    ordered.push(nearest & 1 ? { ...next, start: next.end, end: next.start } : next);
  }
  return ordered;
}

/** With `sideFit`, an outline that flags no side has all of them fitted. */
export function closeOutline(
  vectors: readonly Vector[],
  opening: Place,
  sideFit: boolean,
): Outline {
  if (vectors.length < 2 || vectors.length > MAX_VECTORS) {
    const reason = `an outline needs 2 to ${MAX_VECTORS} vectors, and this has ${vectors.length}`;
    throw new InputError(reason, opening);
  }
  const fitAll = sideFit && vectors.every(({ flag }) => flag === 'none');
  const size = Math.max(...vectors.map(({ end }) => gapBetween(vectors[0].start, end)));
  const curves = vectors.map((vector, at) => {
    const next = vectors[(at + 1) % vectors.length];
    requireJoint(vector, next, JOINT_TOLERANCE * size);
    return curveOf({ ...vector, end: next.start, flag: fitAll ? 'side' : vector.flag });
  });
  const crossing = findCrossing(curves);
  if (crossing) {
    const { first, second, point } = crossing;
    const reason = `this vector crosses the one on line ${vectors[first].place.line}, near ${briefPoint(point)}`;
    throw new InputError(reason, vectors[second].place);
  }
  const outline = outlineOf(curves);
  if (outline.area > 1e-12 * size * size) return outline;
  throw new InputError('the outline encloses no area', opening);
}

function readVector(line: Line): Vector {
  const { text, place } = line[0];
  if (text.toUpperCase() === 'L') {
    const [a, b, c, d, flag] = readArguments(line, 'L', [...ENDS, SIDE_FLAG]);
    return { start: [a, b], end: [c, d], flag, place };
  }
  if (text.toUpperCase() === 'A') {
    const [a, b, c, d, e, f, flag] = readArguments(line, 'A', [...ENDS, ...CENTRE, SIDE_FLAG]);
    return { start: [a, b], end: [c, d], centre: [e, f], flag, place };
  }
  const hint = 'An outline is closed by an End of its own, before the rest of the part.';
  throw new InputError(`expected a line (L), an arc (A) or End, found ${quote(text)}`, place, hint);
}

function requireJoint(vector: Vector, next: Vector, tolerance: number): void {
  if (gapBetween(vector.end, next.start) <= tolerance) return;
  throw new InputError(
    `the outline is open: this vector ends at ${briefPoint(vector.end)}, and the next, on line ` +
      `${next.place.line}, starts at ${briefPoint(next.start)}`,
    vector.place,
    'List the vectors in order round the outline, the last ending where the first starts.',
  );
}

function curveOf({ start, end, centre, flag, place }: Vector): Curve {
  if (gapBetween(start, end) === 0) {
    const hint = centre && 'Draw a circle as three or four arcs.';
    throw new InputError('this vector ends where it starts', place, hint);
  }
  if (!centre) return { start, end, flag, winding: 1 };
  const radii = [gapBetween(start, centre), gapBetween(end, centre)];
  if (Math.abs(radii[0] - radii[1]) > RADIUS_TOLERANCE * radii[0]) {
    const reason = `the arc starts ${brief(radii[0])} from its centre and ends ${brief(radii[1])} from it`;
    throw new InputError(reason, place);
  }
  const arc = arcThrough(start, end, centre);
  if (Math.abs(arc.sweep) > Math.PI - 1e-3) {
    const hint = 'Split it into two arcs.';
    throw new InputError('an arc of 180 degrees could bulge to either side', place, hint);
  }
  return { start, end, arc, flag, winding: 1 };
}
