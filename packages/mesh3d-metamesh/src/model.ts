// What a .MIN script asks for, as typed data.
import type { Encoding } from '@fieldline/formats';
import type { Place } from '@fieldline/script';
import type { Shape, Solid } from './shapes/shape.ts';

/** A stretch of an axis, divided into equal cells. */
export interface Zone {
  readonly from: number;
  readonly to: number;
  readonly cells: number;
}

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

export interface Part {
  /** From 1, in script order. */
  readonly number: number;
  readonly name: string | undefined;
  readonly type: string;
  readonly region: number;
  /** Already rotated and shifted. */
  readonly shape: Shape;
  readonly surfaces: readonly SurfaceRequest[];
  readonly coats: readonly Coat[];
  readonly place: Place;
}

export interface SolidPart extends Part {
  readonly shape: Solid;
}

export interface Settings {
  /** The zones of x, y and z. */
  zones: Zone[][];
  /** Region n is at n − 1. */
  regionNames: string[];
  fitting: boolean;
  /** 0 turns the repair of inverted elements off. */
  repairPasses: number;
  encoding: Encoding;
}

export interface MeshScript extends Readonly<Settings> {
  /** Part n is at n − 1. */
  readonly parts: readonly Part[];
  /** The Global line. */
  readonly place: Place;
}

export function isSolidPart(part: Part): part is SolidPart {
  return part.shape.kind === 'solid';
}

/** `part 3 (Cylinder)`, or with the part's name if it has one. */
export function describePart({ number, name, type }: Part): string {
  return `part ${number} (${name ?? type})`;
}
