// All quadrilaterals, by triangle pairing and subdivision: triangles are paired where they make a good
// quadrilateral, and then every cell, paired or not, is cut from its centre to the middles of its sides.
import { twinSides } from '@fieldline/mesh';
import {
  cellQuality,
  chainsOf,
  FREE,
  placeAfter,
  planeMesh,
  putOnPath,
  sideBetween,
  type PlaneMesh,
} from '../plane-mesh.ts';

/** The least scaled Jacobian of a pair. */
const WORTH_PAIRING = 0.55;

export function subdividePairs(mesh: PlaneMesh): PlaneMesh {
  const { cells, graph } = mesh;
  const twins = twinSides(cells, 3, mesh);
  const onPaths = sidesOnPaths(mesh);
  const partners = pairTriangles(mesh, twins, onPaths);
  const room = mesh.x.length + 2 * cells.length;
  const nodes = {
    x: new Float64Array(room),
    y: new Float64Array(room),
    anchor: new Int32Array(room).fill(FREE),
    along: new Float64Array(room),
  };
  for (const key of ['x', 'y', 'anchor', 'along'] as const) nodes[key].set(mesh[key]);
  let count = mesh.x.length;
  const addMean = (of: readonly number[]): number => {
    for (const node of of) {
      nodes.x[count] += nodes.x[node] / of.length;
      nodes.y[count] += nodes.y[node] / of.length;
    }
    return count++;
  };
  const middles = new Int32Array(cells.length).fill(-1);
  const middleOf = (side: number): number => {
    if (middles[side] >= 0) return middles[side];
    const node = (middles[side] = addMean([cells[side], cells[placeAfter(side, 3)]]));
    if (twins[side] >= 0) middles[twins[side]] = node;
    const onPath = onPaths.get(side);
    if (onPath) putOnPath(nodes, graph, node, onPath.path, onPath.middle);
    return node;
  };
  const quads: number[] = [];
  partners.forEach((shared, triangle) => {
    if (shared >= 0 && twins[shared] < shared) return;
    const sides =
      shared < 0
        ? [0, 1, 2].map((n) => 3 * triangle + n)
        : [shared, twins[shared]].flatMap((side) => [placeAfter(side, 3), placeAfter(side, 3, 2)]);
    const mids = sides.map(middleOf);
    const centre = addMean(mids);
    sides.forEach((side, at) =>
      quads.push(cells[side], mids[at], centre, mids.at(at - 1) as number),
    );
  });
  const used = {
    x: nodes.x.slice(0, count),
    y: nodes.y.slice(0, count),
    anchor: nodes.anchor.slice(0, count),
    along: nodes.along.slice(0, count),
  };
  return planeMesh(graph, used, mesh.cornerNodes, Int32Array.from(quads), 4);
}

/** By the place of its first node: the path that a side follows, and the distance to its middle. */
function sidesOnPaths(mesh: PlaneMesh): Map<number, { path: number; middle: number }> {
  const sides = new Map<number, { path: number; middle: number }>();
  chainsOf(mesh).forEach((chain, path) => {
    const distanceOf = (at: number): number =>
      at === 0
        ? 0
        : at === chain.length - 1
          ? mesh.graph.paths[path].length
          : mesh.along[chain[at]];
    for (let at = 1; at < chain.length; at++) {
      const middle = (distanceOf(at - 1) + distanceOf(at)) / 2;
      for (const side of [
        sideBetween(mesh, chain[at - 1], chain[at]),
        sideBetween(mesh, chain[at], chain[at - 1]),
      ])
        sides.set(side, { path, middle });
    }
  });
  return sides;
}

/** By triangle: the side that it shares with its partner, or −1. Those with the fewest choices choose first. */
function pairTriangles(
  mesh: PlaneMesh,
  twins: Int32Array,
  onPaths: ReadonlyMap<number, unknown>,
): Int32Array {
  const trial: PlaneMesh = { ...mesh, width: 4, cells: new Int32Array(4) };
  const merits = Float64Array.from(twins, (twin, side) => {
    if (twin < 0 || onPaths.has(side)) return 0;
    trial.cells.set(
      [side, placeAfter(twin, 3, 2), twin, placeAfter(side, 3, 2)].map(
        (place) => mesh.cells[place],
      ),
    );
    return cellQuality(trial, 0);
  });
  const partners = new Int32Array(twins.length / 3).fill(-1);
  const isOpen = (side: number): boolean =>
    merits[side] >= WORTH_PAIRING &&
    partners[Math.floor(side / 3)] < 0 &&
    partners[Math.floor(twins[side] / 3)] < 0;
  const sidesOf = (side: number): number[] => [side, placeAfter(side, 3), placeAfter(side, 3, 2)];
  const best = [...twins.keys()]
    .filter((side) => side < twins[side] && isOpen(side))
    .sort((a, b) => merits[b] - merits[a]);
  for (const first of best) {
    const forced = [first];
    for (const side of forced) {
      if (!isOpen(side)) continue;
      partners[Math.floor(side / 3)] = side;
      partners[Math.floor(twins[side] / 3)] = twins[side];
      for (const outer of [...sidesOf(side), ...sidesOf(twins[side])].filter(
        (one) => twins[one] >= 0,
      )) {
        const choices = sidesOf(twins[outer]).filter(isOpen);
        if (choices.length === 1) forced.push(choices[0]);
      }
    }
  }
  return partners;
}
