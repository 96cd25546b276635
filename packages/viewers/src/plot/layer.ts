// A layer of a structured grid: the nodes that share one index, wherever fitting has moved them.
import { polygonOfFace, type Polygon, type Result } from '@fieldline/fem';
import { AXIS_NAMES, shapeOf, strides } from '@fieldline/mesh';
import { InputError, type Place } from '@fieldline/script';

export interface Layer {
  /** Where most of its nodes are along the axis, in mesh units. */
  readonly level: number;
  readonly nodes: readonly number[];
  /** The faces of the cells above it, or below it at the top. */
  readonly polygons: Polygon[];
}

export function layerOf(
  { domain, unitsPerMetre = 1 }: Result,
  axis: number,
  index: number,
  place: Place,
): Layer {
  const { grid } = domain;
  if (!grid)
    throw new InputError(
      'only a structured mesh of solids has layers',
      place,
      'Choose the plane with "at".',
    );
  const [counts, steps] = [[grid.nx, grid.ny, grid.nz], strides(grid)];
  const last = counts[axis] - 1;
  if (index > last)
    throw new InputError(`the layers along ${AXIS_NAMES[axis]} run from 0 to ${last}`, place);
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const nodes = Array.from(
    { length: counts[u] * counts[v] },
    (_, at) =>
      index * steps[axis] + (at % counts[u]) * steps[u] + Math.floor(at / counts[u]) * steps[v],
  );
  const side = 2 * axis + Number(index === last);
  const { sides } = shapeOf('hexahedron');
  const across = sides[side].map((from, at, ring) =>
    sides.findIndex(
      (other) => other !== ring && other.includes(from) && other.includes(ring[(at + 1) % 4]),
    ),
  );
  const polygons = nodes
    .map((node) => (index === last ? node - steps[axis] : node))
    .filter((cell) => domain.typeOf(cell))
    .map((cell) => ({
      ...polygonOfFace(domain, { cell, side }),
      beyond: across.map((other) => domain.neighbour(cell, other)),
    }));
  const levels = Float64Array.from(nodes, (node) => domain.coordinates[axis][node]).sort();
  return { level: unitsPerMetre * levels[levels.length >> 1], nodes, polygons };
}
