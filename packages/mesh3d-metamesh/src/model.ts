// What a .MIN script asks for, as typed data.
import type { Encoding } from '@fieldline/formats';
import type { Affine } from '@fieldline/mesh';
import type { Place, Zone } from '@fieldline/script';
import type { Recipe, ShapeSettings } from './shapes/part-type.ts';
import type { Shape, Solid } from './shapes/shape.ts';

/** A Surface command: fit the facets that a part shares with a region, or with another part. */
export interface SurfaceRequest {
  readonly neighbour: 'region' | 'part';
  readonly number: number;
  readonly edges: boolean;
  /** The share of the way to the surface that nodes move, from 0 to 1. */
  readonly strength: number;
  readonly place: Place;
}

/** A Coat command: the nodes shared with region `neighbour` take region `region`. */
export interface Coat {
  readonly neighbour: number;
  readonly region: number;
  readonly place: Place;
}

/** A Part section, checked. No file that it names has been opened yet. */
export interface PartPlan {
  /** From 1, in script order. */
  readonly number: number;
  readonly name: string | undefined;
  readonly type: string;
  /** 0 for an image or a photo, whose intervals name their own regions. */
  readonly region: number;
  readonly recipe: Recipe;
  readonly placement: Affine;
  /** False under `Fitting Off` and inside `#NoFit`. */
  readonly fitted: boolean;
  readonly surfaces: readonly SurfaceRequest[];
  readonly coats: readonly Coat[];
  readonly place: Place;
}

export interface Part extends PartPlan {
  /** Already rotated and shifted. */
  readonly shape: Shape;
}

/** A solid of one region: a whole part, or one interval of an image. */
export interface Body {
  /** From 1, in script order. */
  readonly label: number;
  readonly part: Part;
  readonly region: number;
  readonly solid: Solid;
}

export interface Assembly {
  /** Part n is at n − 1. */
  readonly parts: readonly Part[];
  /** Body n is at n − 1. */
  readonly bodies: readonly Body[];
}

export interface Settings extends ShapeSettings {
  /** The zones of x, y and z. */
  zones: Zone[][];
  /** Region n is at n − 1. */
  regionNames: string[];
  fitting: boolean;
  /** The cycles of PreSmooth, Smooth and Soften. */
  preSmooth: number;
  smooth: number;
  soften: number;
  /** 0 turns the repair of inverted elements off. */
  repairPasses: number;
  encoding: Encoding;
}

export interface MeshScript extends Readonly<Settings> {
  readonly parts: readonly PartPlan[];
  /** The Global line. */
  readonly place: Place;
}

/** `part 3 (Cylinder)`, or with the part's name if it has one. */
export function describePart({ number, name, type }: PartPlan): string {
  return `part ${number} (${name ?? type})`;
}
