// Puts a shape from its workbench into the assembly. A placement is a rigid motion.
import {
  addScaled,
  AXES,
  followedBy,
  IDENTITY,
  mapPoint,
  mapVector,
  rotationAbout,
  subtract,
  timesTranspose,
  type Affine,
  type Bounds,
  type Vector3,
} from '@fieldline/mesh';
import {
  alongLine,
  type Face,
  type OpenShape,
  type Point,
  type Shape,
  type Solid,
} from './shape.ts';

export function isAxisOrder(order: string): boolean {
  return /^(?!.*(.).*\1)[XYZ]{1,3}$/.test(order);
}

/** Turns about the fixed axes named in `order`, by angles in degrees. Other axes do not turn. */
export function rotation(degrees: Point, order: string): Affine {
  const axes = Array.from(order, (letter) => 'XYZ'.indexOf(letter));
  return axes.map((axis) => rotationAbout(axis, degrees[axis])).reduce(followedBy, IDENTITY);
}

export function toWorkbench(placement: Affine, point: Point): Vector3 {
  return timesTranspose(placement, subtract(point, placement.shift));
}

export function placeShape(shape: Shape, placement: Affine): Shape {
  if (shape.kind === 'solid') return placeSolid(shape, placement);
  if (shape.kind === 'open') return placeOpenShape(shape, placement);
  if (shape.kind === 'wall') return shape;
  const bands = shape.bands.map((band) => ({ ...band, solid: placeSolid(band.solid, placement) }));
  return { ...shape, bands };
}

function placeOpenShape(shape: OpenShape, placement: Affine): OpenShape {
  const { sheet } = shape;
  return {
    ...shape,
    bounds: placeBounds(shape.bounds, placement),
    wires: shape.wires.map(({ length, at }) => ({
      length,
      at: (t) => mapPoint(placement, at(t)),
    })),
    sheet: sheet && {
      normal: sheet.normal && mapVector(placement, sheet.normal),
      side: (point) => sheet.side(toWorkbench(placement, point)),
      covers: (point) => sheet.covers(toWorkbench(placement, point)),
    },
  };
}

function placeSolid(solid: Solid, placement: Affine): Solid {
  const placed = new Map<Face, Face>();
  const original = new Map<Face, Face>();
  return {
    ...solid,
    bounds: placeBounds(solid.bounds, placement),
    contains: (x, y, z) => solid.contains(...toWorkbench(placement, [x, y, z])),
    onLine: (origin, direction) =>
      alongLine(solid, toWorkbench(placement, origin), timesTranspose(placement, direction)),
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

function placeFace(face: Face, placement: Affine): Face {
  return {
    fitted: face.fitted,
    closest(from) {
      const { point, normal } = face.closest(toWorkbench(placement, from));
      return { point: mapPoint(placement, point), normal: mapVector(placement, normal) };
    },
  };
}

/** A box round the placed box, a little larger so that it holds all that `contains` accepts. */
function placeBounds({ min, max }: Bounds, placement: Affine): Bounds {
  const centre = mapPoint(placement, AXES.map((a) => (min[a] + max[a]) / 2) as Vector3);
  const reach = placement.rows.map((row) =>
    AXES.reduce<number>((sum, a) => sum + (Math.abs(row[a]) * (max[a] - min[a])) / 2, 0),
  ) as Vector3;
  return { min: addScaled(centre, -1.000001, reach), max: addScaled(centre, 1.000001, reach) };
}
