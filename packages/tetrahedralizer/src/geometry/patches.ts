// The smooth pieces that surfaces are made of.
import {
  addScaled,
  areaVector,
  BoxTree,
  cross,
  distance,
  dot,
  gapToSegment,
  norm,
  scale,
  simplexBoxes,
  squaredGapToTriangle,
  subtract,
  unit,
  type Point2,
  type TriangleMesh,
  type Vector3,
} from '@fieldline/mesh';

export interface Patch {
  /** Negative inside. It changes by no more than the distance moved, and nearly as much. */
  value(point: Vector3): number;
  /** The unit normal, if it is a plane. */
  readonly normal?: Vector3;
}

export function planePatch(through: Vector3, outward: Vector3): Patch {
  const normal = unit(outward);
  return { normal, value: (point) => dot(subtract(point, through), normal) };
}

export function spherePatch(centre: Vector3, radius: number): Patch {
  return { value: (point) => distance(point, centre) - radius };
}

/** `axes` are unit vectors at right angles. */
export function ellipsoidPatch(centre: Vector3, axes: Vector3[], radii: Vector3): Patch {
  const least = Math.min(...radii);
  return {
    value: (point) =>
      least *
      (Math.hypot(...axes.map((axis, at) => dot(subtract(point, centre), axis) / radii[at])) - 1),
  };
}

/** A surface of revolution, from its value at a radius and a height along the axis. */
export function turnedPatch(
  from: Vector3,
  to: Vector3,
  value: (radius: number, height: number) => number,
): Patch {
  const axis = unit(subtract(to, from));
  return {
    value(point) {
      const offset = subtract(point, from);
      return value(norm(cross(offset, axis)), dot(offset, axis));
    },
  };
}

/** The signed distance from a profile of radii and heights, whose ends are joined to the axis. */
export function profileValue(given: readonly Point2[]): (radius: number, height: number) => number {
  const profile: Point2[] = [[0, given[0][1]], ...given, [0, given[given.length - 1][1]]];
  return (radius, height) => {
    let [gap, sign] = [Infinity, 1];
    for (let at = 1; at < profile.length; at++) {
      const [[r1, z1], [r2, z2]] = [profile[at - 1], profile[at]];
      if (r1 === 0 && r2 === 0) continue;
      gap = Math.min(gap, gapToSegment(profile[at - 1], profile[at], [radius, height]));
      if (z1 > height !== z2 > height && radius < r1 + ((height - z1) * (r2 - r1)) / (z2 - z1))
        sign = -sign;
    }
    return sign * gap;
  };
}

/** The side is that of the nearest triangle, so a sheet runs on past its edges. */
export function sheetPatch(sheet: TriangleMesh): Patch {
  const tree = new BoxTree(simplexBoxes(sheet.points, sheet.triangles, 3));
  const offset = new Float64Array(3);
  const heightOver = (triangle: number, point: Vector3): number => {
    squaredGapToTriangle(sheet, triangle, point, offset);
    return -dot([offset[0], offset[1], offset[2]], unit(areaVector(sheet, triangle)));
  };
  return {
    value(point) {
      const gapTo = (triangle: number): number =>
        squaredGapToTriangle(sheet, triangle, point, offset);
      const nearest = tree.nearest(point, gapTo, Infinity);
      // Where an edge or a corner is nearest, the triangle that faces the point most squarely decides.
      const limit = gapTo(nearest) * (1 + 1e-9);
      let height = heightOver(nearest, point);
      const visit = (triangle: number): number => {
        if (gapTo(triangle) <= limit && Math.abs(heightOver(triangle, point)) > Math.abs(height))
          height = heightOver(triangle, point);
        return Infinity;
      };
      tree.nearest(point, visit, limit);
      return height;
    },
  };
}

/** The share of the way from a to b at which a patch is crossed, given that its sign changes. */
export function crossingShare(patch: Patch, a: Vector3, b: Vector3): number {
  const [first, last] = [patch.value(a), patch.value(b)];
  if (patch.normal) return first / (first - last);
  let [low, high] = [0, 1];
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (patch.value(addScaled(a, middle, subtract(b, a))) < 0 === first < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The nearby point that is on all the patches, by Newton's method. `step` is for their slopes. */
export function projected(start: Vector3, patches: readonly Patch[], step: number): Vector3 {
  let point = start;
  for (let round = 0; round < 5; round++) {
    const done: Vector3[] = [];
    for (const patch of patches) {
      const slope = patch.normal ?? slopeOf(patch, point, step);
      const way = done.reduce((left, other) => addScaled(left, -dot(left, other), other), slope);
      if (!(norm(way) > 0.02)) continue;
      point = addScaled(point, -patch.value(point) / dot(way, slope), way);
      done.push(unit(way));
    }
  }
  return point;
}

function slopeOf(patch: Patch, point: Vector3, step: number): Vector3 {
  const rises = point.map((_, axis) => {
    const [ahead, behind] = [step, -step].map((move) => point.with(axis, point[axis] + move));
    return patch.value(ahead as Vector3) - patch.value(behind as Vector3);
  });
  return scale(rises as Vector3, 0.5 / step);
}
