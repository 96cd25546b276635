// On a fitted staircase, a cell with two faces on the surface is flat at their common edge, and on
// a curved surface it is slightly inside out. A sweep opens such corners with the least movement
// away from the surface.
import {
  cornerJacobian,
  cornerOffsets,
  cornerSign,
  gatherCorners,
  type Vector3,
} from '@fieldline/mesh';
import { cellSize, type Foundation } from '../foundation.ts';
import { MOBILITY, MOVE, PULLS, type MobileNodes } from './mobility.ts';

/** Corner Jacobians, as a share of the cell's first volume: below the one, we aim for the other. */
const ACCEPTED = 0.008;
const AIMED = 0.016;
/** Makes up for the caution of dividing each step by the number of pulls. It must be under 2. */
const OVERSHOOT = 1.4;
/** In cells, for one corner in one sweep. */
const LONGEST_PUSH = 0.1;
/** From a corner to itself, and to the far ends of its three edges. */
const ENDS = [0, 1, 2, 4];

const corners = new Float64Array(24);
/** For those four nodes: the gradient of the Jacobian, the move that it causes, and the record. */
const gradients = new Float64Array(12);
const moves = new Float64Array(12);
const starts = new Int32Array(4);

/**
 * One step of component averaging: a Newton step for every poor corner at once, each shortened by
 * the number of corners that share its nodes. A corner's node goes in as far as its neighbours go
 * out, so volumes are kept. Returns the nodes that were pulled.
 */
export function openCorners(
  foundation: Foundation,
  cells: readonly number[],
  mobile: MobileNodes,
): number[] {
  const { grid } = foundation;
  const offsets = cornerOffsets(grid);
  const pulled: number[] = [];
  const poor: number[] = [];
  for (const cell of cells) {
    const bits = poorCorners(gatherCorners(grid, cell, corners), cellSize(foundation, cell));
    for (let corner = 0; bits >> corner !== 0; corner++) {
      if (!(bits & (1 << corner))) continue;
      poor.push(8 * cell + corner);
      for (let end = 0; end < 4; end++) {
        const node = cell + offsets[corner ^ ENDS[end]];
        const record = mobile.recordOf(node);
        if (mobile.records[record + PULLS]++ === 0) pulled.push(node);
      }
    }
  }
  const { records } = mobile;
  for (const code of poor) {
    const [cell, corner] = [Math.floor(code / 8), code & 7];
    for (let end = 0; end < 4; end++)
      starts[end] = mobile.recordOf(cell + offsets[corner ^ ENDS[end]]);
    gatherCorners(grid, cell, corners);
    pullOnCorner(records, corner, cellSize(foundation, cell));
  }
  for (const node of pulled) {
    const at = mobile.recordOf(node);
    grid.x[node] += records[at + MOVE];
    grid.y[node] += records[at + MOVE + 1];
    grid.z[node] += records[at + MOVE + 2];
    for (let entry = MOVE; entry <= PULLS; entry++) records[at + entry] = 0;
  }
  return pulled;
}

/** A bit for each corner that needs opening. */
function poorCorners(cell: Float64Array, size: Vector3): number {
  const least = ACCEPTED * size[0] * size[1] * size[2];
  let bits = 0;
  for (let corner = 0; corner < 8; corner++) {
    if (cornerJacobian(cell, corner) < least) bits |= 1 << corner;
  }
  return bits;
}

function pullOnCorner(records: Float64Array, corner: number, size: Vector3): void {
  findGradients(corner);
  let response = 0;
  let longest = 0;
  for (let end = 0; end < 4; end++) {
    const at = 3 * end;
    let length = 0;
    for (let axis = 0; axis < 3; axis++) {
      const row = starts[end] + MOBILITY + 3 * axis;
      const move =
        records[row] * gradients[at] +
        records[row + 1] * gradients[at + 1] +
        records[row + 2] * gradients[at + 2];
      moves[at + axis] = move;
      response += records[starts[end] + PULLS] * move * gradients[at + axis];
      length += (move / size[axis]) ** 2;
    }
    longest = Math.max(longest, Math.sqrt(length));
  }
  const volume = size[0] * size[1] * size[2];
  if (!(response > 1e-9 * volume * volume)) return;
  const shortfall = AIMED * volume - cornerJacobian(corners, corner);
  const factor = Math.min((OVERSHOOT * shortfall) / response, LONGEST_PUSH / longest);
  for (let end = 0; end < 4; end++) {
    for (let axis = 0; axis < 3; axis++) {
      records[starts[end] + MOVE + axis] += factor * moves[3 * end + axis];
    }
  }
}

/** The gradient at the end of each edge is the cross product of the other two edges. */
function findGradients(corner: number): void {
  const sign = cornerSign(corner);
  const own = 3 * corner;
  gradients[0] = gradients[1] = gradients[2] = 0;
  for (let edge = 0; edge < 3; edge++) {
    const a = 3 * (corner ^ (1 << ((edge + 1) % 3)));
    const b = 3 * (corner ^ (1 << ((edge + 2) % 3)));
    for (let axis = 0; axis < 3; axis++) {
      const u = (axis + 1) % 3;
      const v = (axis + 2) % 3;
      const product =
        (corners[a + u] - corners[own + u]) * (corners[b + v] - corners[own + v]) -
        (corners[a + v] - corners[own + v]) * (corners[b + u] - corners[own + u]);
      gradients[3 * edge + 3 + axis] = sign * product;
      gradients[axis] -= sign * product;
    }
  }
}
