// A Delaunay mesh in which no tetrahedron crosses from one material to another.
import {
  boundsOfPoints,
  concatenated,
  distance,
  extentOf,
  firstCoincident,
  indicesWhere,
  pickRows,
  pointAt,
  type Mesh,
  type Vector3,
} from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import { keepCells, numbersFrom, simplicesOf, withCells } from '../edit/cells.ts';
import { Complex } from '../edit/complex.ts';
import { keepNodes, nodeCountOf, pickNodes, type Interpolations } from '../edit/nodes.ts';
import type { Geometry, Signs } from '../geometry/geometry.ts';
import { centreOf } from '../geometry/simplex.ts';
import { cutAtBorders, meetingOver } from './cut.ts';
import { delaunay } from './delaunay.ts';
import { flipAll } from './flips.ts';

/** So many rounds in a row may fail to lessen the tetrahedra that cross borders. */
const PATIENCE = 4;
/** How far the fence stands from the points, in sizes of the model. */
const FENCE = 3.3;
/** Of two new nodes closer than this share of the edge that was cut, only one is taken in a round. */
const CROWDED = 0.45;

/** The same nodes, with these tetrahedra and nothing else on cells. */
export function withTetrahedra(mesh: Mesh, nodes: Int32Array): Mesh {
  return {
    ...mesh,
    blocks: [{ type: 'tetra', nodes }],
    cellRegion: new Int32Array(nodes.length / 4).fill(1),
    cellFields: [],
    cellGroups: [],
  };
}

export function signsOfNodes(mesh: Mesh, geometry: Geometry): Signs[] {
  return Array.from({ length: nodeCountOf(mesh) }, (_, node) =>
    geometry.signsAt(pointAt(mesh.points, node)),
  );
}

/** Meshes all that the materials hold with the nodes that `isLive` accepts; their hull, if that has no end. */
export async function conformingMesh(
  given: Mesh,
  isLive: (node: number) => boolean,
  geometry: Geometry,
  progress: Progress,
  interpolations: Interpolations,
): Promise<Mesh> {
  const count = nodeCountOf(given);
  const fenced = withFence(withCells(given, []), isLive, geometry);
  const isUsed = (node: number): boolean => node >= count || isLive(node);
  const mesh = await connect(fenced, isUsed, geometry, progress, interpolations);
  const isOwn = (node: number): boolean => node < count || node >= nodeCountOf(fenced);
  return keepNodes(
    keepCells(mesh, (nodes) => nodes.every(isOwn)),
    isOwn,
  );
}

/** Adds the corners of a large box, if they are outside all materials. Each has the values of the nearest node. */
function withFence(mesh: Mesh, isLive: (node: number) => boolean, geometry: Geometry): Mesh {
  const live = indicesWhere(nodeCountOf(mesh), isLive);
  const points = pickRows(mesh.points, 3, live);
  const { min, max } = boundsOfPoints(points, FENCE * Math.max(geometry.size, extentOf(points)));
  const corners = Array.from(
    { length: 8 },
    (_, corner) => min.map((low, axis) => ((corner >> axis) & 1 ? max[axis] : low)) as Vector3,
  );
  const isOutside = (corner: Vector3): boolean =>
    geometry.meetingAt(geometry.signsAt(corner)).materials.every((material) => material === 0);
  if (live.length === 0 || !corners.every(isOutside)) return mesh;
  const nearest = corners.map((corner) => {
    const gaps = Float64Array.from(live, (node) => distance(pointAt(mesh.points, node), corner));
    return live[gaps.indexOf(gaps.reduce((a, b) => Math.min(a, b)))];
  });
  const all = concatenated([numbersFrom(0, nodeCountOf(mesh)), Int32Array.from(nearest)]);
  const fenced = pickNodes(mesh, all);
  fenced.points.set(corners.flat(), mesh.points.length);
  return fenced;
}

/**
 * Where tetrahedra cross a border, nodes are added on it and all are connected again. If that does
 * not end, the last mesh is cut and then flipped.
 */
async function connect(
  given: Mesh,
  isLive: (node: number) => boolean,
  geometry: Geometry,
  progress: Progress,
  interpolations: Interpolations,
): Promise<Mesh> {
  let mesh = given;
  let [fewest, stalled] = [Infinity, 0];
  for (;;) {
    const live = [...indicesWhere(nodeCountOf(mesh), isLive)];
    const signs = signsOfNodes(mesh, geometry);
    const points = mesh.points.slice();
    for (const node of live)
      points.set(geometry.settle(pointAt(points, node), signs[node]), 3 * node);
    const chosen = Float64Array.from(live.flatMap((node) => pointAt(points, node)));
    const tetrahedra = (await delaunay(chosen, progress)).map((at) => live[at]);
    mesh = withTetrahedra({ ...mesh, points }, tetrahedra);
    const crossing = keepCells(
      mesh,
      (nodes) =>
        meetingOver(geometry, nodes, signs, (node) => pointAt(points, node)).borders.length > 0,
    );
    const grown = withBorderNodes(crossing, geometry, [...signs], interpolations);
    if (grown === undefined) return coloured(mesh, geometry, signs);
    const crossers = crossing.cellRegion.length;
    [fewest, stalled] = crossers < fewest ? [crossers, 0] : [fewest, stalled + 1];
    if (stalled < PATIENCE && nodeCountOf(grown) > nodeCountOf(mesh)) {
      mesh = grown;
      continue;
    }
    const cut = new Complex(mesh);
    cutAtBorders(cut, geometry, signs);
    const complex = new Complex(coloured(cut.toMesh(interpolations), geometry, signs));
    flipAll(complex, complex.cells, 4);
    return complex.toMesh();
  }
}

/** The nodes alone, with some more where the cells cross borders; or nothing, if they cross none. */
function withBorderNodes(
  crossing: Mesh,
  geometry: Geometry,
  signs: Signs[],
  interpolations: Interpolations,
): Mesh | undefined {
  if (crossing.cellRegion.length === 0) return undefined;
  const complex = new Complex(crossing);
  const spans = cutAtBorders(complex, geometry, signs);
  const rankOf = (node: number): number => geometry.meetingAt(signs[node]).borders.length;
  // Corners of the borders go first, then their edges, then their faces.
  const candidates = [...spans]
    .filter(([node]) => rankOf(node) > 0)
    .sort(([a, first], [b, second]) => rankOf(b) - rankOf(a) || first - second);
  if (candidates.length === 0) return undefined;
  const mesh = withCells(complex.toMesh(interpolations), []);
  const taken = new Set<number>();
  for (const [node, span] of candidates) {
    const crowds = (other: number): boolean =>
      taken.has(other) && distance(complex.points[node], complex.points[other]) < CROWDED * span;
    if (rankOf(node) < 3 && complex.star([node]).some(({ nodes }) => nodes.some(crowds))) continue;
    taken.add(node);
    mesh.points.set(geometry.settle(complex.points[node], signs[node]), 3 * node);
  }
  const old = nodeCountOf(crossing);
  const connected = [...new Set(simplicesOf(crossing, 3).nodes), ...taken].sort((a, b) => a - b);
  const firsts = firstCoincident(mesh.points, geometry.tolerance, Int32Array.from(connected));
  return keepNodes(mesh, (node) => node < old || (taken.has(node) && firsts[node] === node));
}

/** Gives each tetrahedron its material, and leaves out those that have none. */
export function coloured(mesh: Mesh, geometry: Geometry, signs: readonly Signs[]): Mesh {
  const { nodes, first } = simplicesOf(mesh, 3);
  const cellRegion = mesh.cellRegion.slice();
  const pointOf = (node: number): Vector3 => pointAt(mesh.points, node);
  const isGone = new Uint8Array(cellRegion.length);
  for (let at = 0, cell = first; at < nodes.length; at += 4, cell++) {
    const corners = nodes.subarray(at, at + 4);
    const { materials } = meetingOver(geometry, corners, signs, pointOf);
    const inner =
      materials.length > 1 ? geometry.signsAt(centreOf(Array.from(corners, pointOf))) : undefined;
    cellRegion[cell] = (inner ? geometry.meetingAt(inner).materials : materials).at(-1) ?? 0;
    isGone[cell] = cellRegion[cell] === 0 ? 1 : 0;
  }
  return keepCells({ ...mesh, cellRegion }, (_, cell) => isGone[cell] === 0);
}
