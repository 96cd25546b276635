import type { ByteSource } from '@fieldline/formats';
import {
  readArguments,
  type Argument,
  type Line,
  type Parameters,
  type Place,
  type ScriptReader,
  type Token,
  type Values,
  type Warn,
} from '@fieldline/script';
import type { Shape } from './shape.ts';

export type StlMethod = 'Line' | 'Proximity';

/** Values from `low` to `high`, both included, belong to `region`. */
export interface Interval {
  readonly low: number;
  readonly high: number;
  readonly region: number;
  readonly place: Place;
}

/** What the Global section says about shapes. */
export interface ShapeSettings {
  stlMethod: StlMethod;
  photo?: { readonly measure: 'Lightness' | 'Hue'; readonly intervals: readonly Interval[] };
}

/** What a shape may use while it is made. */
export interface Workshop {
  /**
   * Finds and parses the `what` that a script names, with or without `extension`. The same file is
   * parsed only once for each `what`.
   */
  read<Content>(
    what: string,
    name: Token,
    extension: string,
    parse: (file: ByteSource) => Content,
  ): Content;
  /** Adds a table to the listing. */
  list(title: string, rows: readonly (readonly string[])[]): void;
  readonly parameters: Parameters;
  readonly warn: Warn;
}

/** Makes a shape on the workbench. It is not called when a script is only checked. */
export type Recipe = (workshop: Workshop) => Shape;

/** One value of the Type command. */
export interface PartType {
  readonly name: string;
  /** What follows the name on the Type line, and the values of Fab, for the reference page. */
  readonly options: readonly Argument<unknown>[];
  readonly fab: readonly Argument<unknown>[];
  readonly summary: string;
  /** The part commands that mean nothing for this type. */
  readonly ignores?: readonly ('Region' | 'Surface' | 'Coat')[];
  /**
   * Reads the Type line, which starts at the type's name, and any block under it. The result takes
   * the part's Fab line.
   */
  read(line: Line, reader: ScriptReader): (fab: Line, settings: ShapeSettings) => Recipe;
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
      return (fabLine) => {
        const shape = make(readArguments(fabLine, 'Fab', fab), fabLine);
        return () => shape;
      };
    },
  };
}

/** As `simpleType`, for a part that has only nodes. */
export const openType: typeof simpleType = (...description) => ({
  ...simpleType(...description),
  ignores: ['Surface', 'Coat'],
});
