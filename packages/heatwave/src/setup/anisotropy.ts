import { Element, type Domain } from '@fieldline/fem';
import {
  addScaled,
  cross,
  dot,
  norm,
  scale,
  subtract,
  TENSOR_AXES,
  type Vector3,
} from '@fieldline/mesh';
import type { MaterialAxes } from '../model.ts';
import type { Regions } from './regions.ts';

const UNIT: readonly Vector3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Six for each cell: Σ kᵢ eᵢ eᵢᵀ over the mean conductivity. Undefined if every material is isotropic. */
export function anisotropyOf(
  domain: Domain,
  regions: Regions,
  unitsPerMetre: number,
): Float64Array | undefined {
  const orthotropic = regions.conductors().filter(({ principal }) => principal);
  if (orthotropic.length === 0) return undefined;
  const tensors = new Float64Array(6 * domain.cellCount).map((_, at) => Number(at % 6 < 3));
  const element = new Element(domain);
  for (const material of orthotropic) {
    const { principal = [1, 1, 1], axes = { degrees: [0, 0, 0] } } = material;
    const tensorAt = (position: Readonly<Vector3>): number[] => {
      const frame = frameOf(axes, scale(position, unitsPerMetre));
      const parts = TENSOR_AXES.map(([a, b]) =>
        frame.reduce((sum, e, n) => sum + principal[n] * e[a] * e[b], 0),
      );
      // A quarter turn leaves round-off, which would cost a box its short stencil.
      return parts.map((part, at) => (at > 2 && Math.abs(part) < 1e-14 ? 0 : part));
    };
    const uniform = 'degrees' in axes ? tensorAt([0, 0, 0]) : undefined;
    for (const cell of regions.cellsOf(material)) {
      if (!uniform) element.load(cell).moveTo(element.reference.centre);
      tensors.set(uniform ?? tensorAt(element.position), 6 * cell);
    }
  }
  return tensors;
}

function frameOf(axes: MaterialAxes, position: Vector3): Vector3[] {
  if ('degrees' in axes) return UNIT.map((vector) => axes.degrees.reduce(turned, vector));
  const along = UNIT[axes.around];
  const offset = subtract(position, axes.origin);
  const outward = addScaled(offset, -dot(offset, along), along);
  const radial =
    norm(outward) > 0 ? scale(outward, 1 / norm(outward)) : UNIT[(axes.around + 1) % 3];
  return [radial, cross(along, radial), along];
}

function turned(vector: Vector3, degrees: number, axis: number): Vector3 {
  const angle = (degrees * Math.PI) / 180;
  const along = scale(UNIT[axis], vector[axis]);
  const level = addScaled(along, Math.cos(angle), subtract(vector, along));
  return addScaled(level, Math.sin(angle), cross(UNIT[axis], vector));
}
