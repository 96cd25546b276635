// What a .WIN script asks for, as typed data. Everything is in SI units and degrees Celsius.
import type { Encoding } from '@fieldline/formats';
import type { Vector3 } from '@fieldline/mesh';
import type { Interpolation } from '@fieldline/numerics/curve';
import type { Formula, Place, Token } from '@fieldline/script';

export const ABSOLUTE_ZERO = -273.15;

export interface Table {
  readonly file: Token;
  /** For the two columns. */
  readonly factors?: readonly [number, number];
}

/** A constant, or a table against temperature. */
export type Property = number | Table;

/** A constant, or a table or a formula against time. */
export type Timed = number | Table | { readonly formula: Formula; readonly place: Place };

/** A number, or the name of a region. */
export type Key = number | string;

/** The principal axes of an orthotropic material. */
export type MaterialAxes =
  | { readonly degrees: Readonly<Vector3> }
  /** Radial, round and along an axis through `origin`, which is in mesh units. */
  | { readonly around: 0 | 1 | 2; readonly origin: Readonly<Vector3> };

export interface Material {
  readonly key: Key;
  /** The first line that mentions it. */
  readonly place: Place;
  fixed?: Timed;
  initial?: number;
  /** W/m³ */
  source?: Timed;
  conductivity?: Property;
  /** Along the three `axes`, each over `conductivity`. */
  principal?: Readonly<Vector3>;
  axes?: MaterialAxes;
  density?: number;
  specificHeat?: Property;
  /** W/m³·K, and the temperature of the fluid that enters. */
  perfusion?: { readonly rate: number; readonly temperature: number };
  /** The thickness of a surface or the cross-section of a line, in mesh units. */
  section?: { readonly dimension: number; readonly size: number; readonly place: Place };
  isVoid?: boolean;
  radiation?: { readonly emissivity: number; readonly ambient: Timed; readonly place: Place };
  /** W/m²·K */
  convection?: { readonly coefficient: number; readonly ambient: Timed; readonly place: Place };
  /** W/m², which enters if `sign` is 1. */
  flux?: { readonly value: Timed; readonly sign: 1 | -1; readonly place: Place };
}

export interface ImportedSource {
  file?: Token;
  factor: number;
  modulation?: Timed;
  /** In mesh units, along x, y and z. */
  readonly displacement: (Timed | undefined)[];
}

export interface StaticControl {
  tolerance: number;
  maxIterations: number;
}

export interface DynamicControl {
  endTime: number;
  minStep: number;
  maxStep: number;
  maxSteps: number;
  tolerance?: number;
  /** Data files are written at these times, at multiples of the interval, and every so many steps. */
  readonly dumpTimes: { time: number; place: Place }[];
  dumpInterval: number;
  stepsPerDump: number;
  /** In mesh units; a flat mesh needs fewer than three coordinates. */
  readonly probes: { position: readonly number[]; place: Place }[];
  stepsPerRecord: number;
}

export interface HeatScript {
  /** Where to point when a fault belongs to no line. */
  readonly place: Place;
  mesh: Token | undefined;
  mode: 'static' | 'dynamic';
  revolved: { readonly about: 0 | 1; readonly place: Place } | undefined;
  unitsPerMetre: number;
  encoding: Encoding;
  interpolation: Interpolation;
  threads: number | undefined;
  initialFile: Token | undefined;
  /** These two are by `foldKey`. */
  readonly materials: Map<Key, Material>;
  /** For the regions that do not take the material of their own name or number. */
  readonly assignments: Map<Key, { region: Key; material: Key; place: Place }>;
  readonly imported: ImportedSource;
  readonly static: StaticControl;
  readonly dynamic: DynamicControl;
}

export function foldKey(key: Key): Key {
  return typeof key === 'number' ? key : key.normalize('NFC').toLowerCase();
}

export function meshPlace(script: HeatScript): Place {
  return script.mesh?.place ?? script.place;
}

export function hasSurface({ radiation, convection, flux }: Material): boolean {
  return (radiation ?? convection ?? flux) !== undefined;
}

/** Whether its elements take part in the solve. */
export function conducts(material: Material): boolean {
  return material.conductivity !== undefined && material.fixed === undefined;
}
