// What a .MIN script for two dimensions asks for, as typed data.
import type { PixelMeasure } from '@fieldline/formats/geometry';
import type { PlaneCurve, Point2 } from '@fieldline/mesh';
import type { Place, Token, Zone } from '@fieldline/script';

export interface Vector {
  readonly curve: PlaneCurve;
  readonly place: Place;
  /** The mean length of its elements, and that of the last over that of the first. */
  readonly spacing?: { readonly size: number; readonly ratio: number };
}

export interface Region {
  readonly kind: 'region';
  /** If the script states it. Otherwise it follows the highest so far. */
  readonly number?: number;
  readonly name: string;
  readonly filled: boolean;
  readonly size?: number;
  /** Already turned and shifted. */
  readonly vectors: readonly Vector[];
  readonly place: Place;
}

export interface ImageSection {
  readonly kind: 'image';
  readonly place: Place;
  picture?: { readonly name: Token; readonly corners: readonly number[] };
  dataFile?: Token;
  intervals?: { readonly count: number; readonly isLogarithmic: boolean };
  intervalFile?: Token;
  measure?: PixelMeasure;
  smoothing: number;
}

/** A DXF file, whose layers stand for as many Region sections. */
export interface DrawingSection {
  readonly kind: 'drawing';
  readonly name: Token;
  readonly layers: readonly Token[];
}

export interface Box {
  readonly min: Point2;
  readonly max: Point2;
}

export type Repair = { readonly place: Place } & (
  | { readonly kind: 'relaxBad' }
  | { readonly kind: 'relaxBox'; readonly box: Box }
  | { readonly kind: 'move'; readonly from: Point2; readonly to: Point2 }
  | {
      readonly kind: 'nodeRegion' | 'elementRegion';
      readonly region: number;
      readonly where: Box | Point2;
    }
);

export interface Settings {
  /** Of x and y. */
  zones: Zone[][];
  engine: 'Structured' | 'Triangles' | 'Quads';
  tolerance?: number;
  smooth: number;
  /** For the structured engine. */
  preSmooth: number;
  triType: 'Iso' | 'Right' | 'Glass';
  disorder: number;
  fixBound: boolean;
  autoCorrect: boolean;
  relax: number;
  isPolar: boolean;
  /** For the unstructured engine. */
  grading: number;
  arcAngle: number;
}

export interface PlaneScript extends Readonly<Settings> {
  readonly sections: readonly (Region | ImageSection | DrawingSection)[];
  readonly repairs: readonly Repair[];
  /** The Global line. */
  readonly place: Place;
}

export function describeRegion({ name, place }: Region): string {
  return name ? `region ${name}` : `the region of line ${place.line}`;
}

export function boxOf([x, y]: readonly (readonly Zone[])[]): Box {
  return { min: [x[0].from, y[0].from], max: [x[x.length - 1].to, y[y.length - 1].to] };
}

export function cellOf({ from, to, cells }: Zone): number {
  return (to - from) / cells;
}
