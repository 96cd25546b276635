// On a fitted staircase, a cell with two faces on the surface is flat at their common edge, and on
// a curved surface it is slightly inside out. Untangling opens such corners with the least
// movement away from the surface.
import {
  addScaled,
  blend,
  cellsAround,
  cornerJacobian,
  cornerOffsets,
  cornerSign,
  cross,
  dot,
  gatherCorners,
  isValidHex,
  nodePosition,
  norm,
  scale,
  subtract,
  type Vector3,
} from '@fieldline/mesh';
import { cellSize, homeOf, moveNode, type Foundation } from '../foundation.ts';
import type { Point } from '../shapes/shape.ts';
import { MobileNode } from './mobility.ts';
import { toCells } from './projection.ts';
import type { Surface } from './surface-nodes.ts';

/** Corner Jacobians, as a share of the cell's first volume: below the one, we aim for the other. */
const ACCEPTED = 0.008;
const AIMED = 0.016;
const SWEEPS_PER_PASS = 20;
/** Makes up for the caution of dividing each step by the number of pulls. It must be under 2. */
const OVERSHOOT = 1.4;
/** In cells, for one corner in one sweep. */
const LONGEST_PUSH = 0.1;

export interface Repair {
  /** The number of inverted elements before each pass, and after the last. */
  readonly invertedByPass: number[];
  /** Nodes that were drawn back towards the foundation because nothing else would do. */
  readonly retreated: number[];
}

interface PoorCorner {
  /** The corner, then the far ends of its three edges. */
  readonly nodes: readonly MobileNode[];
  /** Of the Jacobian, with respect to each of those nodes. */
  readonly gradients: readonly Point[];
  readonly shortfall: number;
  readonly cellSize: Point;
}

export function untangle(
  foundation: Foundation,
  surface: Surface,
  distorted: readonly number[],
  passes: number,
): Repair {
  const { grid } = foundation;
  const corners = new Float64Array(24);
  const inverted = (cells: readonly number[]): number[] =>
    cells.filter((cell) => !isValidHex(gatherCorners(grid, cell, corners)));
  const mobileNodes = new Map<number, MobileNode>();
  const mobile = (node: number): MobileNode => {
    const known = mobileNodes.get(node) ?? new MobileNode(foundation, surface, node);
    mobileNodes.set(node, known);
    return known;
  };
  const cellsTouching = cellFinder(foundation);
  let left = inverted(distorted);
  const invertedByPass = [left.length];
  if (passes === 0) return { invertedByPass, retreated: [] };
  let active = distorted;
  for (let pass = 0; pass < passes && active.length > 0; pass++) {
    for (let sweep = 0; sweep < SWEEPS_PER_PASS && active.length > 0; sweep++) {
      active = cellsTouching(openCorners(foundation, findPoorCorners(foundation, active, mobile)));
    }
    left = inverted([...new Set([...left, ...cellsTouching(mobileNodes.keys())])]);
    invertedByPass.push(left.length);
  }
  const retreated = retreat(foundation, left, (nodes) => inverted(cellsTouching(nodes)));
  return { invertedByPass, retreated };
}

/** Gives a function that lists the cells round some nodes, each once. */
function cellFinder({ grid }: Foundation): (nodes: Iterable<number>) => number[] {
  const listed = new Uint8Array(grid.x.length);
  return (nodes) => {
    const cells: number[] = [];
    for (const node of nodes) {
      for (const cell of cellsAround(grid, node)) {
        if (!listed[cell]) cells.push(cell);
        listed[cell] = 1;
      }
    }
    for (const cell of cells) listed[cell] = 0;
    return cells;
  };
}

function findPoorCorners(
  foundation: Foundation,
  cells: readonly number[],
  mobile: (node: number) => MobileNode,
): PoorCorner[] {
  const { grid } = foundation;
  const offsets = cornerOffsets(grid);
  const corners = new Float64Array(24);
  const poor: PoorCorner[] = [];
  for (const cell of cells) {
    gatherCorners(grid, cell, corners);
    const size = cellSize(foundation, cell);
    const volume = size[0] * size[1] * size[2];
    for (let corner = 0; corner < 8; corner++) {
      const jacobian = cornerJacobian(corners, corner);
      if (jacobian >= ACCEPTED * volume) continue;
      const nodes = [0, 1, 2, 4].map((step) => mobile(cell + offsets[corner ^ step]));
      const positions = nodes.map(({ node }) => nodePosition(grid, node));
      const gradients = jacobianGradients(positions, corner);
      poor.push({ nodes, gradients, shortfall: AIMED * volume - jacobian, cellSize: size });
    }
  }
  return poor;
}

/**
 * One step of component averaging: a Newton step for every corner at once, each shortened by the
 * number of corners that share its nodes. A corner's node goes in as far as its neighbours go out,
 * so volumes are kept. Returns the nodes that moved.
 */
function openCorners({ grid }: Foundation, poor: readonly PoorCorner[]): number[] {
  const pulled: MobileNode[] = [];
  for (const { nodes } of poor) for (const node of nodes) if (node.pulls++ === 0) pulled.push(node);
  for (const { nodes, gradients, shortfall, cellSize: size } of poor) {
    const moves = nodes.map((node, at) => node.respond(gradients[at]));
    let response = 0;
    let longest = 0;
    for (let at = 0; at < 4; at++) {
      response += nodes[at].pulls * dot(moves[at], gradients[at]);
      longest = Math.max(longest, norm(toCells(moves[at], size)));
    }
    if (!(response > 0)) continue;
    const factor = Math.min((OVERSHOOT * shortfall) / response, LONGEST_PUSH / longest);
    for (let at = 0; at < 4; at++) {
      for (let axis = 0; axis < 3; axis++) nodes[at].move[axis] += factor * moves[at][axis];
    }
  }
  return pulled.map((mobile) => {
    moveNode(grid, mobile.node, addScaled(nodePosition(grid, mobile.node), 1, mobile.move));
    mobile.move.fill(0);
    mobile.pulls = 0;
    return mobile.node;
  });
}

function jacobianGradients([corner, ...ends]: readonly Point[], index: number): Vector3[] {
  const [a, b, c] = ends.map((end) => subtract(end, corner));
  const [da, db, dc] = [cross(b, c), cross(c, a), cross(a, b)].map((v) =>
    scale(v, cornerSign(index)),
  );
  return [scale(addScaled(addScaled(da, 1, db), 1, dc), -1), da, db, dc];
}

/** The foundation is valid, so drawing nodes back towards it always ends with a valid mesh. */
function retreat(
  foundation: Foundation,
  cells: readonly number[],
  invertedAround: (nodes: readonly number[]) => number[],
): number[] {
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
  return [...visits.keys()];
}
