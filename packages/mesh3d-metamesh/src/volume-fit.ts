import { AXES, cellCount, countBelow, countLabels, nodeCount } from '@fieldline/mesh';
import { briefPoint, counted, InputError, type Place, type Warn } from '@fieldline/script';
import type { Progress } from '@fieldline/toolkit';
import { cellCentre, type Foundation } from './foundation.ts';
import { describePart, type Assembly, type Body } from './model.ts';
import { alongLine } from './shapes/shape.ts';
import { vanishingPart } from './vanishing.ts';

/** Gives each cell, and its nodes, to the last body that holds its centre. */
export async function assignRegions(
  foundation: Foundation,
  { parts, bodies }: Assembly,
  global: Place,
  warn: Warn,
  progress: Progress,
): Promise<void> {
  const claimed = new Float64Array(parts.length + 1);
  for (const [index, body] of bodies.entries()) {
    const { part, solid } = body;
    await progress('assigning regions', index / bodies.length);
    claimed[part.number] += claimCells(foundation, body);
    if (claimed[part.number] > 0 || bodies[index + 1]?.part === part) continue;
    throw vanishingPart(foundation, part, solid, 'holds the centre of no element');
  }
  const cells = countLabels(foundation.cellBody, bodies.length);
  const uncovered = cells[0] - (nodeCount(foundation.grid) - cellCount(foundation.grid));
  if (uncovered > 0) {
    throw new InputError(
      `no part covers ${counted(uncovered, 'element')}, the first at ${briefPoint(firstUncovered(foundation))}`,
      global,
      'Start with a Box that fills the solution volume.',
    );
  }
  const visible = new Set(bodies.flatMap(({ label, part }) => (cells[label] > 0 ? [part] : [])));
  for (const part of parts.filter((one) => claimed[one.number] > 0 && !visible.has(one))) {
    warn(`later parts cover every element of ${describePart(part)}`, part.place);
  }
}

function claimCells({ axes, grid, cellBody }: Foundation, { solid, region, label }: Body): number {
  const { nx, ny, cellRegion, nodeRegion } = grid;
  const centres = axes.map((axis) => axis.subarray(1).map((upper, i) => (axis[i] + upper) / 2));
  const from = AXES.map((axis) => countBelow(centres[axis], solid.bounds.min[axis]));
  const to = AXES.map((axis) => countBelow(centres[axis], solid.bounds.max[axis]));
  const [xs, ys, zs] = centres;
  let claimed = 0;
  for (let k = from[2]; k < to[2]; k++) {
    for (let j = from[1]; j < to[1]; j++) {
      const row = nx * (j + ny * k);
      const holds = alongLine(solid, [0, ys[j], zs[k]], [1, 0, 0]);
      for (let i = from[0]; i < to[0]; i++) {
        const first = i;
        while (i < to[0] && holds(xs[i])) i++;
        if (i === first) continue;
        claimed += i - first;
        cellBody.fill(label, row + first, row + i);
        cellRegion.fill(region, row + first, row + i);
        for (const start of [row, row + nx, row + nx * ny, row + nx * ny + nx]) {
          nodeRegion.fill(region, start + first, start + i + 1);
        }
      }
    }
  }
  return claimed;
}

function firstUncovered(foundation: Foundation): number[] {
  const { cellBody } = foundation;
  let cell = cellBody.indexOf(0);
  // The nodes of the upper faces have no cell, and so no centre.
  while (cellCentre(foundation, cell).some(Number.isNaN)) cell = cellBody.indexOf(0, cell + 1);
  return cellCentre(foundation, cell);
}
