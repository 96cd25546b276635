import {
  blend,
  cornerOffsets,
  gatherCorners,
  isValidHex,
  nodePosition,
  subtract,
} from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import {
  cellSize,
  FOLLOWING,
  homeOf,
  moveNode,
  nodesWithRole,
  ON_SURFACE,
  spacingAt,
  type Foundation,
} from '../foundation.ts';
import { MobileNodes, type Freedom } from './mobility.ts';
import { openCorners } from './open-corners.ts';
import type { Surface } from './surface.ts';

const SWEEPS_PER_PASS = 20;
/** Passes keep to the model at first. Only what that cannot mend may cost more accuracy. */
const FAITHFUL: Freedom = { acrossSurface: 0.1, offOpenPart: 0 };
const LENIENT: Freedom = { acrossSurface: 0.7, offOpenPart: 0.3 };
/** As a share of the cell's first volume. A flatter corner could be inverted by rounding. */
const FLAT = 1e-4;
/** In cells. */
const NOTABLE_MOVE = 0.2;

export interface Repair {
  /** The number of inverted or flat elements before each pass, and after the last. */
  readonly invertedByPass: number[];
  /** Nodes that had to leave the model noticeably, because nothing else would do. */
  readonly displaced: number[];
}

export async function untangle(
  foundation: Foundation,
  surface: Surface,
  passes: number,
  progress: Progress,
): Promise<Repair> {
  const { grid } = foundation;
  const cellsTouching = cellFinder(foundation);
  const inverted = (cells: readonly number[]): number[] =>
    cells.filter((cell) => !isSound(foundation, cell));
  let active = cellsTouching(nodesWithRole(foundation, FOLLOWING));
  let left = inverted(active);
  const invertedByPass = [left.length];
  const runPasses = async (freedom: Freedom): Promise<void> => {
    const mobile = new MobileNodes(foundation, surface, freedom);
    for (let pass = 0; pass < passes && active.length > 0; pass++) {
      await progress('untangling');
      // A cell has the index of one of its nodes, so the inverted ones can be listed among them.
      const touched = [...left];
      for (let sweep = 0; sweep < SWEEPS_PER_PASS && active.length > 0; sweep++) {
        const pulled = openCorners(foundation, active, mobile);
        for (const node of pulled) touched.push(node);
        active = cellsTouching(pulled);
      }
      left = inverted(cellsTouching(touched));
      invertedByPass.push(left.length);
    }
  };
  await runPasses(FAITHFUL);
  if (passes === 0 || left.length === 0) return { invertedByPass, displaced: [] };
  const clamped = nodesWithRole(foundation, ON_SURFACE);
  const before = clamped.map((node) => nodePosition(grid, node));
  active = left;
  await runPasses(LENIENT);
  retreat(foundation, left, (nodes) => inverted(cellsTouching(nodes)));
  const displaced = clamped.filter((node, at) => {
    const [move, spacing] = [
      subtract(nodePosition(grid, node), before[at]),
      spacingAt(foundation, node),
    ];
    return move.some((length, axis) => Math.abs(length) > NOTABLE_MOVE * spacing[axis]);
  });
  return { invertedByPass, displaced };
}

const corners = new Float64Array(24);

function isSound(foundation: Foundation, cell: number): boolean {
  const size = cellSize(foundation, cell);
  return isValidHex(
    gatherCorners(foundation.grid, cell, corners),
    FLAT * size[0] * size[1] * size[2],
  );
}

/** Gives a function that lists the cells round some nodes, each once. */
function cellFinder({ grid }: Foundation): (nodes: readonly number[]) => number[] {
  const offsets = cornerOffsets(grid);
  const listed = new Uint8Array(grid.x.length);
  return (nodes) => {
    const cells: number[] = [];
    for (const node of nodes) {
      for (let corner = 0; corner < 8; corner++) {
        // A step off a lower face wraps round to an upper face, where there is no cell.
        const cell = node - offsets[corner];
        if (cell < 0 || listed[cell] || grid.cellRegion[cell] === 0) continue;
        listed[cell] = 1;
        cells.push(cell);
      }
    }
    for (const cell of cells) listed[cell] = 0;
    return cells;
  };
}

/** The foundation is valid, so drawing nodes back towards it always ends with a valid mesh. */
function retreat(
  foundation: Foundation,
  cells: readonly number[],
  invertedAround: (nodes: readonly number[]) => number[],
): void {
  const { grid } = foundation;
  const offsets = [...cornerOffsets(grid)];
  const visits = new Map<number, number>();
  for (let left = cells; left.length > 0;) {
    const nodes = new Set(left.flatMap((cell) => offsets.map((offset) => cell + offset)));
    const moving = [...nodes].filter((node) => (visits.get(node) ?? 0) < 30);
    for (const node of moving) {
      const count = (visits.get(node) ?? 0) + 1;
      visits.set(node, count);
      const kept = count < 30 ? 0.85 : 0;
      moveNode(grid, node, blend(homeOf(foundation, node), nodePosition(grid, node), kept));
    }
    left = invertedAround(moving);
  }
}
