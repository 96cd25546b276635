import {
  cellCountOf,
  cellQuality,
  FREE,
  PINNED,
  placeAfter,
  putOnPath,
  qualityAround,
  type PlaneMesh,
} from './plane-mesh.ts';

export interface Smoothing {
  readonly cycles: number;
  /** A move is undone if it leaves a cell worse than this, and worse than before. */
  readonly goodEnough: number;
  /** Whether the nodes of a path may slide along it. */
  slides(path: number): boolean;
}

/** A node rests once it, and all its neighbours, move less than this share of their distance apart. */
const AT_REST = 0.004;

const mean = new Float64Array(3);

/** Finds the way from a node to the mean of its neighbours, and their mean squared distance. */
export function meanOffset(
  { x, y, cells, width, starts, places }: PlaneMesh,
  node: number,
): Float64Array {
  let sumX = 0;
  let sumY = 0;
  let squares = 0;
  for (let n = starts[node]; n < starts[node + 1]; n++) {
    const next = cells[placeAfter(places[n], width)];
    const before = cells[placeAfter(places[n], width, width - 1)];
    sumX += x[next] + x[before] - 2 * x[node];
    sumY += y[next] + y[before] - 2 * y[node];
    squares += (x[next] - x[node]) ** 2 + (y[next] - y[node]) ** 2;
  }
  const count = starts[node + 1] - starts[node];
  mean[0] = sumX / (2 * count);
  mean[1] = sumY / (2 * count);
  mean[2] = squares / count;
  return mean;
}

/** Laplacian smoothing, in place. */
export function smooth(mesh: PlaneMesh, { cycles, goodEnough, slides }: Smoothing): void {
  const { x, y, anchor, along, graph, starts, places, cells, width } = mesh;
  const isAwake = new Uint8Array(x.length).fill(1);
  for (let cycle = 0; cycle < cycles; cycle++) {
    for (let node = 0; node < x.length; node++) {
      const path = anchor[node];
      if (!isAwake[node] || path === PINNED || (path !== FREE && !slides(path))) continue;
      isAwake[node] = 0;
      const offset = meanOffset(mesh, node);
      const slide = path === FREE ? 0 : slideOf(mesh, node);
      const squaredMove = path === FREE ? offset[0] ** 2 + offset[1] ** 2 : slide ** 2;
      if (!(squaredMove > AT_REST ** 2 * offset[2])) continue;
      const oldX = x[node];
      const oldY = y[node];
      const oldAlong = along[node];
      if (path !== FREE) putOnPath(mesh, graph, node, path, oldAlong + slide);
      else {
        x[node] += offset[0];
        y[node] += offset[1];
      }
      if (!keepsMove(mesh, node, oldX, oldY, goodEnough)) {
        along[node] = oldAlong;
        continue;
      }
      for (let n = starts[node]; n < starts[node + 1]; n++) {
        isAwake[cells[placeAfter(places[n], width)]] = isAwake[
          cells[placeAfter(places[n], width, width - 1)]
        ] = 1;
      }
    }
  }
}

/** How far a node of a path is from the middle between its two neighbours on that path. */
function slideOf(mesh: PlaneMesh, node: number): number {
  const { anchor, along, cells, width, starts, places } = mesh;
  const path = mesh.graph.paths[anchor[node]];
  let [before, after] = [0, path.length];
  for (let n = starts[node]; n < starts[node + 1]; n++) {
    for (const steps of [1, width - 1]) {
      const other = cells[placeAfter(places[n], width, steps)];
      if (anchor[other] !== anchor[node]) continue;
      if (along[other] < along[node]) before = Math.max(before, along[other]);
      else after = Math.min(after, along[other]);
    }
  }
  return (before + after) / 2 - along[node];
}

/** Takes a node back to where it was, if its move did harm. */
export function keepsMove(
  mesh: PlaneMesh,
  node: number,
  oldX: number,
  oldY: number,
  goodEnough: number,
): boolean {
  const { x, y } = mesh;
  const after = qualityAround(mesh, node);
  if (after >= goodEnough) return true;
  const [newX, newY] = [x[node], y[node]];
  [x[node], y[node]] = [oldX, oldY];
  if (qualityAround(mesh, node) > after) return false;
  [x[node], y[node]] = [newX, newY];
  return true;
}

/** Lowers `cost` by trying steps round a node, or along its path, each half as long as the last. Tells whether it did. */
export function descend(mesh: PlaneMesh, node: number, cost: () => number): boolean {
  const { x, y, anchor, along, graph } = mesh;
  const path = anchor[node];
  if (path === PINNED) return false;
  const start = cost();
  let best = { cost: start, x: x[node], y: y[node], along: along[node] };
  let step = Math.sqrt(meanOffset(mesh, node)[2]) / 4;
  for (let round = 0, halvings = 0; round < 40 && halvings < 12 && best.cost > 0; round++) {
    const from = best;
    const ways = path === FREE ? 8 : 2;
    for (let way = 0; way < ways; way++) {
      const angle = (2 * Math.PI * way) / ways + (path === FREE ? round : 0);
      if (path === FREE)
        [x[node], y[node]] = [from.x + step * Math.cos(angle), from.y + step * Math.sin(angle)];
      else {
        const distance = from.along + step * Math.cos(angle);
        if (distance <= 0 || distance >= graph.paths[path].length) continue;
        putOnPath(mesh, graph, node, path, distance);
      }
      const value = cost();
      if (value < best.cost) best = { cost: value, x: x[node], y: y[node], along: along[node] };
    }
    if (best === from) [step, halvings] = [step / 2, halvings + 1];
  }
  [x[node], y[node], along[node]] = [best.x, best.y, best.along];
  return best.cost < start * (1 - 1e-3);
}

/** Moves the nodes of cells that are poorer than `wanted`, to raise the least quality round each. */
export function improvePoorCells(
  mesh: PlaneMesh,
  wanted: number,
  slides: (path: number) => boolean,
): void {
  const { cells, width, anchor } = mesh;
  let poor: number[] = [];
  for (let cell = 0; cell < cellCountOf(mesh); cell++)
    if (cellQuality(mesh, cell) < wanted) poor.push(cell);
  for (let round = 0; round < 8 && poor.length > 0; round++) {
    poor = poor.filter((cell) => {
      const movable = [...cells.subarray(width * cell, width * (cell + 1))].filter(
        (node) => anchor[node] < 0 || slides(anchor[node]),
      );
      const moved = movable.filter((node) =>
        descend(mesh, node, () => Math.max(0, 1.15 * wanted - qualityAround(mesh, node))),
      );
      return moved.length > 0 && cellQuality(mesh, cell) < wanted;
    });
  }
}
