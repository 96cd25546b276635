import {
  cellArea,
  cellCentre,
  cellCountOf,
  cornerArea,
  FREE,
  placeAfter,
  type PlaneMesh,
} from '../plane-mesh.ts';
import { descend } from '../smoothing.ts';
import type { Fitting } from './fitting.ts';
import { cellSizeAt } from './foundation.ts';

/** The share of a foundation triangle's area that each should have, tried in turn. */
const AIMS = [0.25, 0.05, 0.008, 0.001];
const SWEEPS = 12;
/** A smaller share than this could be inverted by the rounding in a file. */
const FLAT = 1e-4;

function areaShare({ mesh, foundation }: Fitting, cell: number): number {
  const [width, height] = cellSizeAt(foundation, cellCentre(mesh, cell));
  return (2 * cellArea(mesh, cell)) / (width * height);
}

export function isSpare({ mesh, spares }: Fitting, cell: number): boolean {
  return spares.size > 0 && [0, 1, 2].some((corner) => spares.has(mesh.cells[3 * cell + corner]));
}

/** The cells with less than `share` of their usual area, among `cells` or among all. */
export function squeezedCells(fitting: Fitting, share = FLAT, cells?: Iterable<number>): number[] {
  const { mesh, foundation } = fitting;
  const isSqueezed = (cell: number): boolean =>
    areaShare(fitting, cell) < share && !isSpare(fitting, cell);
  if (cells) return [...cells].filter(isSqueezed);
  const [width, height] = foundation.axes.map((axis) =>
    axis.reduce((most, at, n) => Math.max(most, n > 0 ? at - axis[n - 1] : 0), 0),
  );
  const found: number[] = [];
  for (let cell = 0; cell < cellCountOf(mesh); cell++) {
    if (cornerArea(mesh, 3 * cell) < share * width * height && isSqueezed(cell)) found.push(cell);
  }
  return found;
}

/** Each clamped node draws its free neighbours after it by `share` of its own move. */
export function dragNeighbours(fitting: Fitting, share: number): void {
  const {
    mesh: { x, y, anchor },
    foundation,
  } = fitting;
  anchor.forEach((held, node) => {
    if (held === FREE) return;
    for (const other of fitting.neighbours(node)) {
      if (other < 0 || anchor[other] !== FREE) continue;
      x[other] += share * (x[node] - foundation.x[node]);
      y[other] += share * (y[node] - foundation.y[node]);
    }
  });
}

/**
 * Moves nodes one at a time to lower Σ (aim − area)² over the triangles that fall short, a convex
 * problem for each. Gives the cells that are still inverted.
 */
export function untangle(fitting: Fitting, slides: (path: number) => boolean): number[] {
  const { mesh, foundation } = fitting;
  let left: number[] = [];
  for (const aim of AIMS) {
    let cells = squeezedCells(fitting, aim / 2);
    for (let sweep = 0; sweep < SWEEPS && cells.length > 0; sweep++) {
      const nodes = new Set(
        cells.flatMap((cell) => [...mesh.cells.subarray(3 * cell, 3 * cell + 3)]),
      );
      const moved = [...nodes].filter((node) => {
        if (mesh.anchor[node] >= 0 && !slides(mesh.anchor[node])) return false;
        const [width, height] = cellSizeAt(foundation, [mesh.x[node], mesh.y[node]]);
        return descend(mesh, node, () => shortfall(fitting, node, aim * width * height));
      });
      cells = squeezedCells(
        fitting,
        0.8 * aim,
        new Set(moved.flatMap((node) => cellsAt(mesh, node))),
      );
    }
    left = squeezedCells(fitting);
    if (left.length === 0) break;
  }
  return left;
}

function cellsAt({ starts, places }: PlaneMesh, node: number): number[] {
  return Array.from(places.subarray(starts[node], starts[node + 1]), (place) =>
    Math.floor(place / 3),
  );
}

function shortfall({ mesh, spares }: Fitting, node: number, wanted: number): number {
  let sum = 0;
  for (let n = mesh.starts[node]; n < mesh.starts[node + 1]; n++) {
    const place = mesh.places[n];
    if (
      spares.size > 0 &&
      [1, 2].some((steps) => spares.has(mesh.cells[placeAfter(place, 3, steps)]))
    )
      continue;
    sum += Math.max(0, 1 - cornerArea(mesh, place) / wanted) ** 2;
  }
  return sum;
}
