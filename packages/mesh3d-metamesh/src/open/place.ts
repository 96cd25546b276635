import { forEachWallNode, nodePosition, type Vector3 } from '@fieldline/mesh';
import { InputError } from '@fieldline/script';
import type { Progress } from '@fieldline/toolkit';
import { moveNode, ON_OPEN_PART, spacingAt, type Foundation } from '../foundation.ts';
import { describePart, type Part } from '../model.ts';
import type { OpenShape, Point } from '../shapes/shape.ts';
import { vanishingPart } from '../vanishing.ts';
import { captureSheet } from './sheet.ts';
import { captureWire } from './wire.ts';

/** Gives nodes to the open parts, in script order, and moves them onto those parts. */
export async function placeOpenParts(
  foundation: Foundation,
  parts: readonly Part[],
  progress: Progress,
): Promise<void> {
  const { grid } = foundation;
  for (const part of parts) {
    const { shape, region } = part;
    if (shape.kind === 'wall') {
      forEachWallNode(grid, shape.axis, shape.side, (node) => (grid.nodeRegion[node] = region));
    }
    if (shape.kind !== 'open') continue;
    await progress('placing open parts');
    for (const [node, target] of capture(foundation, part, shape)) {
      const [here, spacing] = [nodePosition(grid, node), spacingAt(foundation, node)];
      // A move at the level of round-off would only stop a box from being a box.
      const kept = here.map((now, a) =>
        Math.abs(target[a] - now) < 1e-9 * spacing[a] ? now : target[a],
      );
      moveNode(grid, node, kept as Vector3);
      foundation.role[node] = ON_OPEN_PART;
      grid.nodeRegion[node] = region;
    }
  }
}

/** The nodes that a shape takes, and where each must go. */
function capture(foundation: Foundation, part: Part, shape: OpenShape): Map<number, Point> {
  const targets = new Map<number, Point>();
  for (const wire of shape.wires) {
    if (captureWire(foundation, wire, targets)) continue;
    throw vanishingPart(foundation, part, shape, 'is smaller than the cells round it');
  }
  const rim = new Set(targets.keys());
  if (shape.sheet) captureSheet(foundation, shape.sheet, shape.bounds, targets);
  for (const node of targets.keys()) {
    if (shape.sheet?.normal && !rim.has(node))
      foundation.sheetNormals.set(node, shape.sheet.normal);
    else foundation.sheetNormals.delete(node);
  }
  if (targets.size > 0) return targets;
  const largestCell = Math.max(
    ...foundation.spacings.map((sizes) => sizes.reduce((a, b) => Math.max(a, b))),
  );
  if (shape.thickness < 2 * largestCell)
    throw vanishingPart(foundation, part, shape, 'captures no node');
  const hint = 'Check its size, its Shift and its units.';
  throw new InputError(
    `${describePart(part)} does not pass through the solution volume`,
    part.place,
    hint,
  );
}
