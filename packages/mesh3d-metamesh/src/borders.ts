import { forEachInterface, type Axis } from '@fieldline/mesh';
import type { Foundation } from './foundation.ts';
import type { Part, SolidPart } from './model.ts';

/** A face between two cells; its lowest node has the index of the upper cell. */
export interface Facet {
  readonly lower: number;
  readonly upper: number;
  readonly axis: Axis;
}

/** All the facets that two parts share, once every part has its cells. */
export interface Border {
  readonly earlier: SolidPart;
  readonly later: SolidPart;
  readonly facets: Facet[];
}

export function findBorders({ grid, cellPart }: Foundation, parts: readonly Part[]): Border[] {
  const borders = new Map<number, Border>();
  forEachInterface(grid, cellPart, (lower, upper, axis) => {
    const first = Math.min(cellPart[lower], cellPart[upper]);
    const second = Math.max(cellPart[lower], cellPart[upper]);
    const key = first * 0x10000 + second;
    const border = borders.get(key) ?? {
      earlier: parts[first - 1] as SolidPart,
      later: parts[second - 1] as SolidPart,
      facets: [],
    };
    border.facets.push({ lower, upper, axis });
    borders.set(key, border);
  });
  return [...borders.values()];
}

/** A border as each of its two parts sees it: that part, then its neighbour. */
export function bothSides({ earlier, later }: Border): [SolidPart, SolidPart][] {
  return [
    [earlier, later],
    [later, earlier],
  ];
}
