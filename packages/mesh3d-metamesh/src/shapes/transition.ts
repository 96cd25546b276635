import {
  addScaled,
  boundsOfPoints,
  clamp,
  cross,
  dot,
  norm,
  scale,
  type Vector3,
} from '@fieldline/mesh';
import {
  flag,
  InputError,
  positive,
  readArguments,
  real,
  type Line,
  type Place,
} from '@fieldline/script';
import { type Curve, type Point2 } from '../outline/curve.ts';
import { outlineOf, type Outline } from '../outline/outline.ts';
import { closeOutline, SIDE_FLAG, type Vector } from '../outline/read-outline.ts';
import type { PartType } from './part-type.ts';
import { INCLUSIVE, nearestOf, type Face, type Solid } from './shape.ts';

const OPTIONS = [flag('SideFit')] as const;
const FAB = [positive('height')] as const;
const ENDS = [real('startX'), real('startY'), real('endX'), real('endY')] as const;
/** Sections at which a twisted transition is checked for passing through itself. */
const CHECKED_SECTIONS = 16;

export const transitionType: PartType = {
  name: 'Transition',
  options: OPTIONS,
  fab: FAB,
  summary:
    'Ruled sides between two polygons in (x, y), centred along z. Each line of its block is a ' +
    'side of the lower polygon, the matching side of the upper one, and a flag.',
  read(line, reader) {
    const [sideFit] = readArguments(line, 'Type Transition', OPTIONS);
    const { place } = line[0];
    const rows = Array.from(reader.block('transition', place), readRow);
    const [lower, upper] = [0, 1].map((level) =>
      closeOutline(
        rows.map((row) => row[level]),
        place,
        sideFit,
      ),
    );
    requireSections(lower, upper, rows, place);
    return (fab) => {
      const solid = transition(lower, upper, readArguments(fab, 'Fab', FAB)[0], !sideFit);
      return () => solid;
    };
  },
};

function readRow(line: Line): Vector[] {
  const [a, b, c, d, e, f, g, h, sideFlag] = readArguments(line, '', [...ENDS, ...ENDS, SIDE_FLAG]);
  const { place } = line[0];
  return [
    { start: [a, b], end: [c, d], flag: sideFlag, place },
    { start: [e, f], end: [g, h], flag: sideFlag, place },
  ];
}

function between(low: Point2, high: Point2, share: number): Point2 {
  return [low[0] + share * (high[0] - low[0]), low[1] + share * (high[1] - low[1])];
}

/** The sides of the section a share of the way up. */
function section(lower: Outline, upper: Outline, share: number): Curve[] {
  return lower.curves.map((low, at) => ({
    ...low,
    start: between(low.start, upper.curves[at].start, share),
    end: between(low.end, upper.curves[at].end, share),
  }));
}

function requireSections(lower: Outline, upper: Outline, rows: Vector[][], place: Place): void {
  if (lower.curves[0].winding !== upper.curves[0].winding) {
    throw new InputError('the two polygons run opposite ways round', place);
  }
  for (let level = 1; level < CHECKED_SECTIONS; level++) {
    const sides = section(lower, upper, level / CHECKED_SECTIONS);
    try {
      closeOutline(
        sides.map((side, at) => ({ ...side, place: rows[at][0].place })),
        place,
        false,
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const hint = 'Pair each lower side with the upper side that lies over it.';
      throw new InputError('the sides twist through one another', error.place, hint);
    }
  }
}

function transition(lower: Outline, upper: Outline, height: number, fitEnds: boolean): Solid {
  const half = height / 2;
  const sides = lower.curves.map((low, at) => ruledFace(low, upper.curves[at], height));
  const ends = [lower, upper].map((outline): Face => {
    const way = outline === lower ? -1 : 1;
    return {
      fitted: fitEnds,
      closest(from) {
        const { u, v } = outline.nearestInside(from[0], from[1]);
        return { point: [u, v, way * half], normal: [0, 0, way] };
      },
    };
  });
  const middle = outlineOf(section(lower, upper, 0.5));
  const corners = [lower, upper].flatMap(({ curves }, level) =>
    curves.flatMap(({ start }) => [...start, level ? half : -half]),
  );
  const flagged = (from: number, to: number): boolean =>
    (from + 1) % sides.length === to && lower.curves[from].flag === 'edge';
  return {
    kind: 'solid',
    bounds: boundsOfPoints(corners),
    thickness: Math.min(height, lower.thickness, middle.thickness, upper.thickness),
    // The area of a section is quadratic in z, so Simpson's rule is exact.
    volume: (height * (lower.area + 4 * middle.area + upper.area)) / 6,
    contains: (x, y, z) =>
      Math.abs(z) <= half * INCLUSIVE && inSection(lower, upper, z / height + 0.5, x, y),
    faceAt: nearestOf([...sides, ...ends]),
    fitsEdge(first, second) {
      const [a, b] = [sides.indexOf(first), sides.indexOf(second)];
      return a < 0 || b < 0 ? undefined : flagged(a, b) || flagged(b, a);
    },
  };
}

/** Counts the sides that a ray along +x crosses, on either side of y so that a side counts as inside. */
function inSection(lower: Outline, upper: Outline, share: number, x: number, y: number): boolean {
  const slack = 1e-9 * lower.thickness;
  let parities = 0;
  let start = between(lower.curves[0].start, upper.curves[0].start, share);
  for (let side = 0; side < lower.curves.length; side++) {
    const end = between(lower.curves[side].end, upper.curves[side].end, share);
    for (let ray = 0; ray < 2; ray++) {
      const level = ray ? y + slack : y - slack;
      if (start[1] > level === end[1] > level) continue;
      const crossing = start[0] + ((level - start[1]) / (end[1] - start[1])) * (end[0] - start[0]);
      if (Math.abs(crossing - x) <= slack) return true;
      if (crossing > x) parities ^= 1 << ray;
    }
    start = end;
  }
  return parities !== 0;
}

/** The bilinear patch between two sides, with s along them and t upward. */
function ruledFace(low: Curve, high: Curve, height: number): Face {
  const at = (s: number, t: number): Point2 =>
    between(between(low.start, low.end, s), between(high.start, high.end, s), t);
  const difference = (a: Point2, b: Point2, dz: number): Vector3 => [b[0] - a[0], b[1] - a[1], dz];
  return {
    fitted: low.flag !== 'none',
    closest(from) {
      let t = clamp(from[2] / height + 0.5, 0, 1);
      let s = 0.5;
      // Gauss-Newton on both parameters, each held within the patch.
      for (let iteration = 0; ; iteration++) {
        const along = difference(at(0, t), at(1, t), 0);
        const miss = difference(at(s, t), [from[0], from[1]], from[2] - (t - 0.5) * height);
        const before = s;
        s = clamp(s + dot(miss, along) / dot(along, along), 0, 1);
        const rest = addScaled(miss, before - s, along);
        const up = difference(at(s, 0), at(s, 1), height);
        const across =
          s > 0 && s < 1 ? addScaled(up, -dot(up, along) / dot(along, along), along) : up;
        const next = clamp(t + dot(rest, across) / dot(across, across), 0, 1);
        if (Math.abs(next - t) < 1e-10 || iteration === 20) {
          const normal = cross(along, up);
          return {
            point: [...at(s, t), (t - 0.5) * height],
            normal: scale(normal, 1 / norm(normal)),
          };
        }
        t = next;
      }
    },
  };
}
