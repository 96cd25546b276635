import { addScaled, distance, type Axis, type Bounds, type Vector3 } from '@fieldline/mesh';

export type Point = Readonly<Vector3>;

export interface SurfacePoint {
  readonly point: Point;
  /** Of unit length, and on the same side all over a face. */
  readonly normal: Point;
}

/** A smooth piece of a solid's surface. Two faces meet at an edge. */
export interface Face {
  /** False for a face that is to stay a staircase, such as a side without its S flag. */
  readonly fitted: boolean;
  closest(point: Point): SurfacePoint;
}

/** Whether the point origin + t × direction of some line is inside a solid. */
export type LineTest = (t: number) => boolean;

/** A part with volume. */
export interface Solid {
  readonly kind: 'solid';
  readonly bounds: Bounds;
  /** The size of its thinnest dimension, roughly: cells must be smaller to capture it. */
  readonly thickness: number;
  /** Where it is known exactly. */
  readonly volume?: number;
  /**
   * For a solid read from a file: the strength that stands in for that of a Surface command, and
   * whether it is fitted against earlier parts without one.
   */
  readonly fit?: { readonly strength: number; readonly unasked: boolean };
  /** Points on the surface are inside. */
  contains(x: number, y: number, z: number): boolean;
  /** Where a whole line costs little more than one point. */
  onLine?(origin: Point, direction: Point): LineTest;
  /** The face nearest to a point. */
  faceAt(point: Point): Face;
  /** Whether to fit the edge between two faces, if that is not left to the Edge option. */
  fitsEdge?(first: Face, second: Face): boolean | undefined;
}

/** An image or a photo: solids that do not overlap, each with its own region. */
export interface Bands {
  readonly kind: 'bands';
  readonly bands: readonly { readonly region: number; readonly solid: Solid }[];
}

/** A smooth curve, at uniform speed from t = 0 to 1. One of length 0 is a point. */
export interface Wire {
  readonly length: number;
  at(t: number): Point;
}

export interface Sheet {
  /** If it is flat. */
  readonly normal?: Point;
  /** The signed distance from the endless surface that the sheet is a piece of. */
  side(point: Point): number;
  /** Whether a point of that surface is within the sheet's rim. */
  covers(point: Point): boolean;
}

/** A part made only of nodes. */
export interface OpenShape {
  readonly kind: 'open';
  readonly bounds: Bounds;
  readonly thickness: number;
  readonly wires: readonly Wire[];
  readonly sheet?: Sheet;
}

/** The nodes of one face of the solution volume. */
export interface Wall {
  readonly kind: 'wall';
  readonly axis: Axis;
  readonly side: 'lower' | 'upper';
}

export type Shape = Solid | Bands | OpenShape | Wall;

/** Sizes grow by this factor in `contains`, so that round-off leaves a surface point inside. */
export const INCLUSIVE = 1 + 1e-9;

export function alongLine(solid: Solid, origin: Point, direction: Point): LineTest {
  if (solid.onLine) return solid.onLine(origin, direction);
  const [x, y, z] = [origin[0], origin[1], origin[2]];
  const [dx, dy, dz] = [direction[0], direction[1], direction[2]];
  return (t) => solid.contains(x + t * dx, y + t * dy, z + t * dz);
}

/** The bounds of a shape that reaches this far each way from the origin. */
export function centredBounds(x: number, y: number, z: number): Bounds {
  return { min: [-x, -y, -z], max: [x, y, z] };
}

/** A `faceAt` that tries each face. Where two are equally near, the earlier is taken. */
export function nearestOf(faces: readonly Face[]): (point: Point) => Face {
  return (point) => {
    let nearest = faces[0];
    let least = Infinity;
    for (const face of faces) {
      const gap = distance(point, face.closest(point).point);
      if (!(gap * INCLUSIVE < least)) continue;
      nearest = face;
      least = gap;
    }
    return nearest;
  };
}

/** The point nearest to `from` that is `radius` away from `centre`. */
export function onBall(centre: Point, radius: number, from: Point): SurfacePoint {
  const length = distance(from, centre);
  const normal: Point =
    length > 0
      ? [
          (from[0] - centre[0]) / length,
          (from[1] - centre[1]) / length,
          (from[2] - centre[2]) / length,
        ]
      : [1, 0, 0];
  return { point: addScaled(centre, radius, normal), normal };
}
