import { AXES, cellCount, countLabels, gridBounds, nodeCount } from '@fieldline/mesh';
import { brief, briefPoint, counted, InputError, type Warn } from '@fieldline/script';
import type { Progress } from '@fieldline/toolkit';
import { cellCentre, countBelow, type Foundation } from './foundation.ts';
import { describePart, isSolidPart, type MeshScript, type SolidPart } from './model.ts';

/** Gives each cell, and its nodes, to the last part that holds its centre. */
export async function assignRegions(
  foundation: Foundation,
  script: MeshScript,
  warn: Warn,
  progress: Progress,
): Promise<void> {
  const solids = script.parts.filter(isSolidPart);
  for (const [index, part] of solids.entries()) {
    await progress('assigning regions', index / solids.length);
    if (claimCells(foundation, part) === 0) throw capturesNothing(foundation, part);
  }
  const cells = countLabels(foundation.cellPart, script.parts.length);
  const uncovered = cells[0] - (nodeCount(foundation.grid) - cellCount(foundation.grid));
  if (uncovered > 0) {
    throw new InputError(
      `no part covers ${counted(uncovered, 'element')}, the first at ${briefPoint(firstUncovered(foundation))}`,
      script.place,
      'Start with a Box that fills the solution volume.',
    );
  }
  for (const part of solids.filter(({ number }) => cells[number] === 0)) {
    warn(`later parts cover every element of ${describePart(part)}`, part.place);
  }
}

function claimCells({ axes, grid, cellPart }: Foundation, part: SolidPart): number {
  const { nx, ny, cellRegion, nodeRegion } = grid;
  const { shape, region, number } = part;
  const centres = axes.map((axis) => axis.subarray(1).map((upper, i) => (axis[i] + upper) / 2));
  const from = AXES.map((axis) => countBelow(centres[axis], shape.bounds.min[axis]));
  const to = AXES.map((axis) => countBelow(centres[axis], shape.bounds.max[axis]));
  const [xs, ys, zs] = centres;
  let claimed = 0;
  for (let k = from[2]; k < to[2]; k++) {
    for (let j = from[1]; j < to[1]; j++) {
      const row = nx * (j + ny * k);
      for (let i = from[0]; i < to[0]; i++) {
        const first = i;
        while (i < to[0] && shape.contains(xs[i], ys[j], zs[k])) i++;
        if (i === first) continue;
        claimed += i - first;
        cellPart.fill(number, row + first, row + i);
        cellRegion.fill(region, row + first, row + i);
        for (const start of [row, row + nx, row + nx * ny, row + nx * ny + nx]) {
          nodeRegion.fill(region, start + first, start + i + 1);
        }
      }
    }
  }
  return claimed;
}

function capturesNothing({ grid }: Foundation, part: SolidPart): InputError {
  const box = gridBounds(grid);
  const { bounds, thickness } = part.shape;
  if (AXES.some((axis) => bounds.min[axis] >= box.max[axis] || bounds.max[axis] <= box.min[axis])) {
    return new InputError(
      `${describePart(part)} lies outside the solution volume`,
      part.place,
      `It reaches from ${briefPoint(bounds.min)} to ${briefPoint(bounds.max)}; check its Shift.`,
    );
  }
  const overlap = AXES.map(
    (a) => Math.min(bounds.max[a], box.max[a]) - Math.max(bounds.min[a], box.min[a]),
  );
  return new InputError(
    `${describePart(part)} holds the centre of no element, so it would vanish from the mesh`,
    part.place,
    `It needs cells of ${brief(Math.min(thickness, ...overlap) / 2, 2)} or less across it.`,
  );
}

function firstUncovered(foundation: Foundation): number[] {
  const { cellPart } = foundation;
  let cell = cellPart.indexOf(0);
  // The nodes of the upper faces have no cell, and so no centre.
  while (cellCentre(foundation, cell).some(Number.isNaN)) cell = cellPart.indexOf(0, cell + 1);
  return cellCentre(foundation, cell);
}
