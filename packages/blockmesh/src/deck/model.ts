// What a deck describes.
import type { DeckMaterial, Formulation, Solver, StepControls } from '@fieldline/formats/decks';
import type { Affine, Vector3 } from '@fieldline/mesh';
import type { Place } from '@fieldline/script';
import type { Curve } from '../geometry/curves.ts';
import type { Surface } from '../geometry/surfaces.ts';
import type { Reader } from './reader.ts';
import type { Word } from './words.ts';

/** From one partition to another along i, j and k, counted from 0. */
export interface Box {
  readonly low: Vector3;
  readonly high: Vector3;
}

/** What a command acts on. */
export interface Selection {
  readonly boxes: readonly Box[];
  readonly place: Place;
}

export interface Axis {
  /** The node of each partition, counted from 0. */
  readonly nodes: number[];
  readonly isShell: readonly boolean[];
  readonly coordinates: readonly number[];
}

export type SetOperator = 'replace' | 'add' | 'remove' | 'intersect';

export interface SetChange extends Selection {
  readonly kind: 'node' | 'face' | 'cell';
  readonly name: string;
  readonly operator: SetOperator;
}

/** Bits of the six freedoms. `name` is the set of its nodes. */
export interface Support {
  readonly name: string;
  readonly holds: number;
  readonly frees: number;
  readonly place: Place;
}

export interface Load {
  readonly name: string;
  readonly kind: 'displacement' | 'force';
  readonly number: number;
  readonly amplitude: number;
  readonly direction: Vector3;
  readonly place: Place;
}

export interface Part {
  readonly place: Place;
  readonly axes: readonly Axis[];
  material: number;
  readonly deletions: Selection[];
  readonly moves: (Selection & { readonly move: (point: Vector3) => Vector3 })[];
  readonly attachments: (Selection & { readonly number: number; curve?: Curve })[];
  readonly projections: (Selection & { readonly number: number; surface?: Surface })[];
  readonly materials: (Selection & { readonly value: number })[];
  readonly thicknesses: (Selection & { readonly value: number })[];
  readonly sets: SetChange[];
  copies?: readonly Affine[];
}

export interface Material extends DeckMaterial {
  readonly formulation: Formulation;
  /** Of the shells that are given none. */
  readonly thickness?: number;
}

export interface StepPlan extends StepControls {
  /** By default, all. */
  readonly loads?: readonly Pick<Load, 'kind' | 'number' | 'place'>[];
  readonly place?: Place;
}

export interface Deck {
  title?: string;
  readonly parts: Part[];
  tolerance?: { readonly value: number; readonly place: Place };
  readonly supports: Support[];
  readonly loads: Load[];
  readonly solvers: Map<Solver, Place>;
  /** By number, and then by the solver in whose words it was given. */
  readonly materials: Map<number, Map<Solver, Material>>;
  readonly steps: Map<Solver, StepPlan[]>;
  /** With no solver, for all of them. */
  readonly verbatim: { readonly solver?: Solver; readonly text: string }[];
}

/** A deck while it is read. */
export interface State extends Deck {
  part?: Part;
  material: number;
  solver?: Solver;
  isWritten: boolean;
  isEnded: boolean;
  transforms: Affine[];
  readonly curves: Map<number, Curve>;
  readonly surfaces: Map<number, Surface>;
  /** By name in lower case. */
  readonly setNames: Map<string, Pick<SetChange, 'name' | 'kind'>>;
}

export interface DeckCommand {
  readonly usage: string;
  readonly summary: string;
  read(reader: Reader, state: State, word: Word): void;
}

export type Commands = Readonly<Record<string, DeckCommand>>;
