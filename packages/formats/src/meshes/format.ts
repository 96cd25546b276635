import type { CellType, Mesh } from '@fieldline/mesh';
import type { Warn } from '@fieldline/script';
import type { Chunks } from '../bytes.ts';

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

export interface MeshFormat {
  readonly name: string;
  /** The name for messages. */
  readonly title: string;
  /** In lower case, with the dot; the usual one first. */
  readonly extensions: readonly string[];
  /** The default first. */
  readonly encodings: readonly string[];
  readonly holds: readonly Feature[];
  readonly cellTypes: readonly CellType[];
  /** Warns of everything that the format cannot hold. */
  write(mesh: Mesh, warn: Warn, encoding?: string): Chunks;
}
