// What a .WIN script asks for, as typed data. Everything is in SI units and degrees Celsius.
import type { Encoding } from '@fieldline/formats';
import type { Vector3 } from '@fieldline/mesh';
import type { Place, Token } from '@fieldline/script';

export interface Material {
  readonly number: number;
  /** The first line that mentions it. */
  readonly place: Place;
  fixed?: number;
  initial?: number;
  /** W/m³ */
  source?: number;
  conductivity?: number;
  density?: number;
  specificHeat?: number;
  isVoid?: boolean;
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
  tolerance: number;
  /** Data files are written at these times, at multiples of the interval, and every so many steps. */
  readonly dumpTimes: { time: number; place: Place }[];
  dumpInterval: number;
  stepsPerDump: number;
  /** In mesh units. */
  readonly probes: { position: Vector3; place: Place }[];
  stepsPerRecord: number;
}

export interface HeatScript {
  /** Where to point when a fault belongs to no line. */
  readonly place: Place;
  mesh: Token | undefined;
  mode: 'static' | 'dynamic';
  unitsPerMetre: number;
  encoding: Encoding;
  threads: number | undefined;
  readonly materials: Map<number, Material>;
  /** By region number, for the regions that do not take the material of their own number. */
  readonly assignments: Map<number, { material: number; place: Place }>;
  readonly static: StaticControl;
  readonly dynamic: DynamicControl;
}
