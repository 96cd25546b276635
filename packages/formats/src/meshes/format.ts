import type { CellType, Mesh } from '@fieldline/mesh';
import type { Place, Warn } from '@fieldline/script';
import type { ByteSource, Chunks } from '../bytes.ts';

/** What a mesh may have besides its nodes and cells. */
export type Feature =
  | 'regions'
  | 'regionNames'
  | 'nodeRegions'
  | 'nodeGroups'
  | 'cellGroups'
  | 'nodeFields'
  | 'cellFields'
  | 'time';

export interface FormatTraits {
  readonly name: string;
  /** The name for messages. */
  readonly title: string;
  /** In lower case, with the dot; the usual one first. */
  readonly extensions: readonly string[];
  /** The default first. */
  readonly encodings: readonly string[];
  readonly holds: readonly Feature[];
  readonly cellTypes: readonly CellType[];
}

export interface MeshFormat extends FormatTraits {
  /** Warns of everything that the format cannot hold. */
  write(mesh: Mesh, warn: Warn, encoding?: string): Chunks;
}

/** The states of a solution in order of time. Each is read when it is asked for. */
export type Series = readonly (() => Mesh)[];

/** A format of several files, which can hold a whole series. */
export interface SeriesFormat extends FormatTraits {
  /** The name and the content of each file, given the name of the main one. */
  files(name: string, series: Series, warn: Warn, encoding?: string): Iterable<[string, Chunks]>;
}

/** Reads the first that exists of some files that another names at `place`. */
export type Opener = <Result>(
  names: readonly string[],
  place: Place,
  use: (file: ByteSource) => Result,
) => Result;
