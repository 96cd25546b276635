// Where a field given at the nodes has one value: a plane, if it is a coordinate, or an isosurface.
import { blend, shapeOf, type GridShape, type Vector3 } from '@fieldline/mesh';
import { MAX_NODES, type Domain } from './domain.ts';
import type { Face } from './faces.ts';
import { referenceCell } from './reference.ts';

/** A flat piece of one cell. */
export interface Polygon {
  readonly cell: number;
  /** In local coordinates, in order round the polygon. */
  readonly corners: readonly Readonly<Vector3>[];
  /** For the side from each corner to the next: the cell across it, or a negative number. */
  readonly beyond: readonly number[];
}

/** The line in which one face of a cell is cut. Each end is on an edge, known as 8 · below + above. */
interface Side {
  readonly ends: readonly [number, number];
  readonly beyond: number;
}

/** Cuts solid cells where `field` is `level`, judging by their corners. A warped cell can give two polygons. */
export function cutCells(domain: Domain, field: ArrayLike<number>, level: number): Polygon[] {
  const nodes = new Int32Array(MAX_NODES);
  const polygons: Polygon[] = [];
  const mayBeCut = domain.grid && straddles(domain.grid, field, level);
  for (let cell = 0; cell < domain.cellCount; cell++) {
    if (mayBeCut && !mayBeCut(cell)) continue;
    const type = domain.typeOf(cell);
    if (!type) continue;
    const size = domain.nodesOf(cell, nodes);
    let above = 0;
    for (let at = 0; at < size; at++) if (field[nodes[at]] > level) above++;
    if (above === 0 || above === size) continue;
    const isAbove = (corner: number): boolean => field[nodes[corner]] > level;
    const sides = shapeOf(type).sides.flatMap((ring, side) => {
      const edges = ring.flatMap((from, at) => {
        const to = ring[(at + 1) % ring.length];
        return isAbove(from) === isAbove(to) ? [] : [isAbove(to) ? 8 * from + to : 8 * to + from];
      });
      // A warped face can be crossed four times.
      return [0, 2]
        .filter((first) => first < edges.length)
        .map((n): Side => ({
          ends: [edges[n], edges[n + 1]],
          beyond: domain.neighbour(cell, side),
        }));
    });
    const places = referenceCell(type).nodes;
    const crossing = (edge: number): Vector3 => {
      const [low, high] = [field[nodes[edge >> 3]], field[nodes[edge & 7]]];
      return blend(places[edge >> 3].local, places[edge & 7].local, (level - low) / (high - low));
    };
    while (sides.length > 0) {
      const { edges, beyond } = takeChain(sides);
      polygons.push({ cell, corners: edges.map(crossing), beyond });
    }
  }
  return polygons;
}

/** A quick test for a grid, nearly all of whose cells lie wholly on one side. */
function straddles(
  { nx, ny }: GridShape,
  field: ArrayLike<number>,
  level: number,
): (cell: number) => boolean {
  const plane = nx * ny;
  const above = new Uint8Array(field.length + plane + nx + 1);
  for (let node = 0; node < field.length; node++) above[node] = Number(field[node] > level);
  const onFace = (at: number): number =>
    above[at] + above[at + 1] + above[at + nx] + above[at + nx + 1];
  return (cell) => (onFace(cell) + onFace(cell + plane)) % 8 !== 0;
}

/** Removes one closed chain from `sides`. Each crossed edge of a cell joins exactly two of them. */
function takeChain(sides: Side[]): { edges: number[]; beyond: number[] } {
  const chain = { edges: [] as number[], beyond: [] as number[] };
  let [edge] = sides[0].ends;
  for (let at = 0; at >= 0; at = sides.findIndex(({ ends }) => ends.includes(edge))) {
    const [{ ends, beyond }] = sides.splice(at, 1);
    chain.edges.push(edge);
    chain.beyond.push(beyond);
    edge = ends[ends[0] === edge ? 1 : 0];
  }
  return chain;
}

/** A plane normal to an axis. One through a layer of nodes shows the cells above it, or below it at the top. */
export function cutByPlane(domain: Domain, normal: number, level: number): Polygon[] {
  const { min, max } = domain.bounds;
  // The nudge keeps round-off from splitting one layer of nodes between the two sides.
  const nudge = 1e-9 * (max[normal] - min[normal]);
  return cutCells(domain, domain.coordinates[normal], Math.min(level + nudge, max[normal] - nudge));
}

/** A cell of two dimensions, whole. A curved edge is drawn through its middle node. */
export function polygonOfCell(domain: Domain, cell: number): Polygon {
  const type = domain.typeOf(cell) ?? 'vertex';
  const { nodes, order } = referenceCell(type);
  const { corners } = shapeOf(type);
  const steps = Array.from({ length: order * corners }, (_, at) => Math.floor(at / order));
  return {
    cell,
    corners: steps.map((side, at) => nodes[side + (at % order) * corners].local),
    beyond: steps.map((side) => domain.neighbour(cell, side)),
  };
}

/** The face of a solid, whole. */
export function polygonOfFace(domain: Domain, { cell, side }: Face): Polygon {
  const type = domain.typeOf(cell) ?? 'vertex';
  const { nodes, order } = referenceCell(type);
  const corners = shapeOf(type).sides[side].flatMap((corner, at, ring) => {
    const [from, to] = [nodes[corner].local, nodes[ring[(at + 1) % ring.length]].local];
    return order === 1 ? [from] : [from, blend(from, to, 0.5)];
  });
  return { cell, corners, beyond: [] };
}
