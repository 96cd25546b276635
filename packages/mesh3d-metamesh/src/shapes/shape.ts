import { distance, type Axis, type Bounds, type Vector3 } from '@fieldline/mesh';
import {
  readArguments,
  type Argument,
  type Line,
  type ScriptReader,
  type Values,
} from '@fieldline/script';

export type Point = Readonly<Vector3>;

export interface SurfacePoint {
  readonly point: Point;
  /** Of unit length, out of the solid. */
  readonly normal: Point;
}

/** A smooth piece of a solid's surface. Two faces meet at an edge. */
export interface Face {
  /** False where the script has left a side of an outline without its S flag. */
  readonly fitted: boolean;
  closest(point: Point): SurfacePoint;
}

/** A part with volume. */
export interface Solid {
  readonly kind: 'solid';
  readonly bounds: Bounds;
  /** The size of its thinnest dimension, roughly: cells must be smaller to capture it. */
  readonly thickness: number;
  /** Points on the surface are inside. */
  contains(x: number, y: number, z: number): boolean;
  /** The face nearest to a point. */
  faceAt(point: Point): Face;
  /** Whether to fit the edge between two faces, if that is not left to the Edge option. */
  fitsEdge?(first: Face, second: Face): boolean | undefined;
}

/** The nodes of one face of the solution volume. */
export interface Wall {
  readonly kind: 'wall';
  readonly axis: Axis;
  readonly side: 'lower' | 'upper';
}

export type Shape = Solid | Wall;

/** One value of the Type command. */
export interface PartType {
  readonly name: string;
  /** What follows the name on the Type line, and the values of Fab, for the reference page. */
  readonly options: readonly Argument<unknown>[];
  readonly fab: readonly Argument<unknown>[];
  readonly summary: string;
  /**
   * Reads the Type line, which starts at the type's name, and any block under it. The result makes
   * the shape, on the workbench, from the part's Fab line.
   */
  read(line: Line, reader: ScriptReader): (fab: Line) => Shape;
}

/** A type that is wholly described by its Fab values. */
export function simpleType<const Fab extends readonly Argument<unknown>[]>(
  name: string,
  fab: Fab,
  summary: string,
  make: (values: Values<Fab>, line: Line) => Shape,
): PartType {
  return {
    name,
    options: [],
    fab,
    summary,
    read(line) {
      readArguments(line, `Type ${name}`, []);
      return (fabLine) => make(readArguments(fabLine, 'Fab', fab), fabLine);
    },
  };
}

/** Sizes grow by this factor in `contains`, so that round-off leaves a surface point inside. */
export const INCLUSIVE = 1 + 1e-9;

/** The bounds of a shape that reaches this far each way from the origin. */
export function centredBounds(x: number, y: number, z: number): Bounds {
  return { min: [-x, -y, -z], max: [x, y, z] };
}

/** A `faceAt` that tries each face. Where two are equally near, the earlier is taken. */
export function nearestOf(faces: readonly Face[]): (point: Point) => Face {
  return (point) => {
    let [nearest, least] = [faces[0], Infinity];
    for (const face of faces) {
      const gap = distance(point, face.closest(point).point);
      if (gap * INCLUSIVE < least) [nearest, least] = [face, gap];
    }
    return nearest;
  };
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}
