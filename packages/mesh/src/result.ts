import type { HexGrid } from './hex-grid.ts';
import { interpolate, locatePoint, type Location } from './locate.ts';
import { scale } from './vector.ts';

/** Takes a field given at nodes to its value at one particular point. */
export type Interpolant = (valueAt: (node: number) => number) => number;

export interface Quantity {
  /** The camelCase name that commands use. */
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  /** The value at a point of `cell`. The cell matters where materials meet. */
  valueIn(cell: number, interpolant: Interpolant): number;
}

/** A solution, or a bare mesh, as the analysis and plotting tools see it whatever its format. */
export interface GridResult {
  /** Positions that users give are these coordinates times `unitsPerMetre`. */
  readonly grid: HexGrid;
  /** Undefined for a bare mesh, which is in its own units. */
  readonly unitsPerMetre: number | undefined;
  /** Seconds; undefined if the solution is static. */
  readonly time: number | undefined;
  /** The first is the one to show by default. */
  readonly quantities: readonly Quantity[];
  /** False where the solution is undefined, as in a void. */
  isSolved(cell: number): boolean;
}

/** Finds a point given in mesh units among the solved cells, or says why it is not there. */
export function locateInResult(
  result: GridResult,
  position: readonly [number, number, number],
): Location | 'outside' | 'unsolved' {
  const point = scale(position, 1 / (result.unitsPerMetre ?? 1));
  const location = locatePoint(result.grid, point);
  if (!location) return 'outside';
  if (result.isSolved(location.cell)) return location;
  return locatePoint(result.grid, point, result.isSolved) ?? 'unsolved';
}

export function sample({ grid }: GridResult, quantity: Quantity, location: Location): number {
  return quantity.valueIn(location.cell, (valueAt) => interpolate(grid, location, valueAt));
}
