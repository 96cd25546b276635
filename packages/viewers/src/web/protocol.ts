// What the server and the page say to each other. Files go by their paths from the project's folder.
import type { RunRecord, StepRecord } from '@fieldline/formats';
import type { Preview, Word } from '@fieldline/toolkit';
import type { Interval, View } from '../plot/view.ts';

export type { Preview, PreviewItem, Word } from '@fieldline/toolkit';
export type {
  CameraView,
  FieldView,
  Interval,
  SliceView,
  SurfaceView,
  View,
} from '../plot/view.ts';

export interface StepState {
  readonly key: string;
  readonly tool: string;
  status: StepRecord['status'] | 'waiting' | 'running';
  /** Why it ran, or what it is doing. */
  note: string;
  record?: StepRecord;
  files: readonly string[];
  readonly log: string;
}

export interface ProjectState {
  title: string;
  /** Goes up whenever results may have changed. */
  revision: number;
  steps: readonly StepState[];
  scripts: readonly string[];
  /** The files to offer if there is no pipeline. */
  files: readonly string[];
  /** What to show first. */
  opening?: { readonly file: string; readonly view?: View };
  run?: Pick<RunRecord, 'status' | 'swept' | 'cases' | 'convergence'>;
  error?: string;
}

export interface Named {
  readonly name: string;
  readonly label: string;
  readonly unit: string;
}

export interface FieldDescription {
  readonly kind: 'field';
  readonly dimension: number;
  readonly isFlat: boolean;
  readonly nodes: number;
  readonly unit: string;
  readonly box: readonly Interval[];
  /** Along each axis of a structured mesh, the positions of its layers of nodes. */
  readonly layers?: readonly (readonly number[])[];
  readonly quantities: readonly Named[];
  readonly vectors: readonly Named[];
  readonly regions: readonly { readonly number: number; readonly name: string }[];
  readonly hasPhase: boolean;
  /** The files of the same run, in order of time. */
  readonly series: readonly string[];
}

export type Description =
  | FieldDescription
  | {
      readonly kind: 'probe' | 'table';
      readonly columns: readonly string[];
      readonly others: readonly string[];
    }
  | { readonly kind: 'picture' | 'text' };

/** Comes with a picture, in the header `Picture`. */
export interface PictureFacts {
  readonly range: Interval;
  /** For a slice: its plotting area in pixels, the two axes that it shows, and where the plane is. */
  readonly frame?: {
    readonly left: number;
    readonly top: number;
    readonly width: number;
    readonly height: number;
  };
  readonly axes?: readonly { readonly axis: number; readonly range: Interval }[];
  readonly level?: number;
}

/** Starts the bytes of a figure. Its arrays follow, of four bytes an entry, in the order of `lengths`. */
export interface FigureHeader {
  readonly title: string;
  readonly unit: string;
  readonly range: Interval;
  readonly box: readonly Interval[];
  /** Positions are measured from here, to keep their digits in single precision. */
  readonly origin: readonly number[];
  readonly raisedAlong?: number;
  readonly label: string;
  readonly colours: readonly string[];
  /** The key: a bar with ticks at shares of its height, or one name for each colour. */
  readonly ticks?: readonly (readonly [share: number, text: string])[];
  readonly names?: readonly string[];
  /** A vertex has x, y, z, its quantity, and its place on the scale of colours, where band n starts at n. */
  readonly lengths: Readonly<
    Record<'vertices' | 'triangles' | 'edges' | 'outlines' | 'paths', number>
  >;
}

export interface PointValues {
  readonly position: readonly number[];
  readonly element: number;
  readonly values: readonly (Named & { readonly value: number })[];
}

export interface ChartData {
  readonly title: string;
  readonly horizontalLabel: string;
  readonly verticalLabel: string;
  /** JSON has null for a gap. */
  readonly series: readonly {
    readonly label: string;
    readonly points: readonly (readonly (number | null)[])[];
  }[];
  readonly csv: string;
}

export interface ScriptText {
  readonly text: string;
  /** Of the bytes on disk. A save must quote it. */
  readonly stamp: string;
  readonly words: readonly Word[];
}

export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly line?: number;
  readonly column?: number;
  readonly length?: number;
}

export interface CheckReport {
  readonly diagnostics: readonly Diagnostic[];
  readonly preview?: Preview;
  /** For a geometry script: what each `${}` stands for. */
  readonly parameters?: Readonly<Record<string, string>>;
}
