import { forEachInterface, type Axis } from '@fieldline/mesh';
import type { Foundation } from './foundation.ts';
import type { Body } from './model.ts';

/** A face between two cells, as 4 × the upper cell + the axis. That cell's index is its lowest node's. */
export type Facet = number;

export function upperCell(facet: Facet): number {
  return Math.floor(facet / 4);
}

export function facetAxis(facet: Facet): Axis {
  return (facet & 3) as Axis;
}

/** All the facets that two bodies share, once every body has its cells. */
export interface Border {
  readonly earlier: Body;
  readonly later: Body;
  readonly facets: Facet[];
}

export function findBorders({ grid, cellBody }: Foundation, bodies: readonly Body[]): Border[] {
  const borders = new Map<number, Border>();
  forEachInterface(grid, cellBody, (lower, upper, axis) => {
    const first = Math.min(cellBody[lower], cellBody[upper]);
    const second = Math.max(cellBody[lower], cellBody[upper]);
    const key = first * 0x10000 + second;
    let border = borders.get(key);
    if (!border) {
      border = { earlier: bodies[first - 1], later: bodies[second - 1], facets: [] };
      borders.set(key, border);
    }
    border.facets.push(4 * upper + axis);
  });
  return [...borders.values()];
}

/** A border as each of its two bodies sees it: that body, then its neighbour. */
export function bothSides({ earlier, later }: Border): [Body, Body][] {
  return [
    [earlier, later],
    [later, earlier],
  ];
}
