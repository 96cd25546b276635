import { AXES, addScaled, cosSin, dot, subtract, type Bounds, type Vector3 } from '@fieldline/mesh';
import {
  alongLine,
  type Face,
  type OpenShape,
  type Point,
  type Shape,
  type Solid,
} from './shape.ts';

/** A rigid motion from the workbench to the assembly: x ↦ rows · x + shift. */
export interface Placement {
  readonly rows: readonly [Point, Point, Point];
  readonly shift: Point;
}

export const IN_PLACE: Placement = {
  rows: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  shift: [0, 0, 0],
};

export function translation(shift: Point): Placement {
  return { ...IN_PLACE, shift };
}

export function isAxisOrder(order: string): boolean {
  return /^(?!.*(.).*\1)[XYZ]{1,3}$/.test(order);
}

/** Turns about the fixed axes named in `order`, by angles in degrees. Other axes do not turn. */
export function rotation(degrees: Point, order: string): Placement {
  return order.split('').reduce((placement, letter) => {
    const axis = 'XYZ'.indexOf(letter);
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    const [cos, sin] = cosSin(degrees[axis]);
    const rows = IN_PLACE.rows.map((row) => [...row]) as [Vector3, Vector3, Vector3];
    [rows[u][u], rows[u][v], rows[v][u], rows[v][v]] = [cos, -sin, sin, cos];
    return followedBy(placement, { ...IN_PLACE, rows });
  }, IN_PLACE);
}

export function followedBy(first: Placement, second: Placement): Placement {
  const [a, b, c] = second.rows.map((row) => unturn(first, row));
  return { rows: [a, b, c], shift: toAssembly(second, first.shift) };
}

function turn({ rows }: Placement, vector: Point): Vector3 {
  return [dot(rows[0], vector), dot(rows[1], vector), dot(rows[2], vector)];
}

function unturn({ rows }: Placement, v: Point): Vector3 {
  return [
    rows[0][0] * v[0] + rows[1][0] * v[1] + rows[2][0] * v[2],
    rows[0][1] * v[0] + rows[1][1] * v[1] + rows[2][1] * v[2],
    rows[0][2] * v[0] + rows[1][2] * v[1] + rows[2][2] * v[2],
  ];
}

export function toAssembly(placement: Placement, point: Point): Vector3 {
  return addScaled(turn(placement, point), 1, placement.shift);
}

export function toWorkbench(placement: Placement, point: Point): Vector3 {
  return unturn(placement, subtract(point, placement.shift));
}

export function placeShape(shape: Shape, placement: Placement): Shape {
  if (shape.kind === 'solid') return placeSolid(shape, placement);
  if (shape.kind === 'open') return placeOpenShape(shape, placement);
  if (shape.kind === 'wall') return shape;
  const bands = shape.bands.map((band) => ({ ...band, solid: placeSolid(band.solid, placement) }));
  return { ...shape, bands };
}

function placeOpenShape(shape: OpenShape, placement: Placement): OpenShape {
  const { sheet } = shape;
  return {
    ...shape,
    bounds: placeBounds(shape.bounds, placement),
    wires: shape.wires.map(({ length, at }) => ({
      length,
      at: (t) => toAssembly(placement, at(t)),
    })),
    sheet: sheet && {
      normal: sheet.normal && turn(placement, sheet.normal),
      side: (point) => sheet.side(toWorkbench(placement, point)),
      covers: (point) => sheet.covers(toWorkbench(placement, point)),
    },
  };
}

function placeSolid(solid: Solid, placement: Placement): Solid {
  const placed = new Map<Face, Face>();
  const original = new Map<Face, Face>();
  return {
    ...solid,
    bounds: placeBounds(solid.bounds, placement),
    contains: (x, y, z) => solid.contains(...toWorkbench(placement, [x, y, z])),
    onLine: (origin, direction) =>
      alongLine(solid, toWorkbench(placement, origin), unturn(placement, direction)),
    faceAt(point) {
      const face = solid.faceAt(toWorkbench(placement, point));
      const known = placed.get(face);
      if (known) return known;
      const moved = placeFace(face, placement);
      placed.set(face, moved);
      original.set(moved, face);
      return moved;
    },
    fitsEdge: (first, second) =>
      solid.fitsEdge?.(original.get(first) ?? first, original.get(second) ?? second),
  };
}

function placeFace(face: Face, placement: Placement): Face {
  return {
    fitted: face.fitted,
    closest(from) {
      const { point, normal } = face.closest(toWorkbench(placement, from));
      return { point: toAssembly(placement, point), normal: turn(placement, normal) };
    },
  };
}

/** A box round the placed box, a little larger so that it holds all that `contains` accepts. */
function placeBounds({ min, max }: Bounds, placement: Placement): Bounds {
  const centre = toAssembly(placement, AXES.map((a) => (min[a] + max[a]) / 2) as Vector3);
  const reach = placement.rows.map((row) =>
    AXES.reduce<number>((sum, a) => sum + (Math.abs(row[a]) * (max[a] - min[a])) / 2, 0),
  ) as Vector3;
  return { min: addScaled(centre, -1.000001, reach), max: addScaled(centre, 1.000001, reach) };
}
