import { twinSides } from '@fieldline/mesh';
import { FREE, placeAfter, type PlaneMesh } from '../plane-mesh.ts';
import { keepsMove } from '../smoothing.ts';

const GOOD_ENOUGH = 0.25;
const STAGES = 8;
/** A step towards the neighbours and then one back, after Taubin, straightens a border without shrinking it. */
const STEPS = [0.5, -0.52];

/** Moves the free nodes that lie between just two regions towards their neighbours on that border. */
export function smoothBorders(mesh: PlaneMesh, cellRegion: Int32Array, cycles: number): void {
  if (cycles === 0) return;
  const { x, y, cells, width, anchor } = mesh;
  const neighbours = new Map<number, number[]>();
  twinSides(cells, width, mesh).forEach((twin, side) => {
    if (
      twin < 0 ||
      anchor[cells[side]] !== FREE ||
      cellRegion[Math.floor(twin / width)] === cellRegion[Math.floor(side / width)]
    )
      return;
    neighbours.set(cells[side], [
      ...(neighbours.get(cells[side]) ?? []),
      cells[placeAfter(side, width)],
    ]);
  });
  const moving = [...neighbours].filter(([, others]) => others.length === 2);
  const aims = [x, y].map((of) => {
    const aim = of.slice();
    for (let round = 0; round < 2 * cycles; round++) {
      const moves = moving.map(([node, [a, b]]) => (aim[a] + aim[b]) / 2 - aim[node]);
      moving.forEach(([node], at) => (aim[node] += STEPS[round % 2] * moves[at]));
    }
    return aim;
  });
  // Each node goes as far towards its aim as its elements allow.
  for (let left = STAGES; left > 0; left--) {
    for (const [node] of moving) {
      const [oldX, oldY] = [x[node], y[node]];
      x[node] += (aims[0][node] - oldX) / left;
      y[node] += (aims[1][node] - oldY) / left;
      keepsMove(mesh, node, oldX, oldY, GOOD_ENOUGH);
    }
  }
}
