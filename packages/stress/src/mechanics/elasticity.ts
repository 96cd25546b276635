// Hooke's law in the global axes: σ = D ε − β ΔT. In a body of revolution, z is the hoop direction.
import type { Element } from '@fieldline/fem';
import { TENSOR_AXES, type Vector3 } from '@fieldline/mesh';
import { GLOBAL_FRAME, type Frame } from '../model/axes.ts';
import type { Material } from '../model/material.ts';
import { siteOf, type Model } from '../model/model.ts';

export interface Law {
  /** D, 6 × 6 by rows. */
  readonly stiffness: Float64Array;
  /** The strain of one kelvin, and β, which is D times that. */
  readonly expansion: Float64Array;
  readonly thermalStress: Float64Array;
}

export type LawAt = (position: Readonly<Vector3>) => Law;

const OUT_OF_PLANE = [2, 4, 5];

/** One for each part of the model. */
export function lawsOf(model: Model): LawAt[] {
  const isPlaneStress = model.analysis === 'planeStress';
  return model.parts.map(({ material }): LawAt => {
    const { axes } = material;
    if (axes?.isVarying)
      return (position) => lawIn(axes.at(siteOf(model, position)), material, isPlaneStress);
    const law = lawIn(axes?.at([0, 0, 0, 0, 0]) ?? GLOBAL_FRAME, material, isPlaneStress);
    return () => law;
  });
}

/** Takes engineering strains into a frame. */
function strainRotation(frame: Frame): Float64Array {
  const rotation = new Float64Array(36);
  for (let row = 0; row < 6; row++) {
    const [a, b] = [frame[TENSOR_AXES[row][0]], frame[TENSOR_AXES[row][1]]];
    for (let column = 0; column < 6; column++) {
      const [k, l] = TENSOR_AXES[column];
      rotation[6 * row + column] = (a[k] * b[l] + a[l] * b[k]) * (row < 3 ? 0.5 : 1);
    }
  }
  return rotation;
}

export function applyMatrix(
  matrix: Float64Array,
  vector: ArrayLike<number>,
  out = new Float64Array(6),
): Float64Array {
  for (let i = 0; i < 6; i++) {
    let total = 0;
    for (let j = 0; j < 6; j++) total += matrix[6 * i + j] * vector[j];
    out[i] = total;
  }
  return out;
}

function lawIn(frame: Frame, material: Material, isPlaneStress: boolean): Law {
  const rotation = strainRotation(frame);
  const [turned, stiffness] = [new Float64Array(36), new Float64Array(36)];
  for (let at = 0; at < 36; at++)
    for (let k = 0, j = at % 6; k < 6; k++)
      turned[at] += material.stiffness[at - j + k] * rotation[6 * k + j];
  for (let at = 0; at < 36; at++)
    for (let k = 0, j = at % 6; k < 6; k++)
      stiffness[at] += rotation[6 * k + (at - j) / 6] * turned[6 * k + j];
  // Those stresses are zero in a thin sheet, so their strains are eliminated.
  for (const k of isPlaneStress ? OUT_OF_PLANE : []) {
    const pivot = stiffness.slice(6 * k, 6 * k + 6);
    for (let i = 0; i < 6; i++) {
      for (let j = 0; j < 6; j++)
        stiffness[6 * i + j] =
          i === k || j === k ? 0 : stiffness[6 * i + j] - (pivot[i] * pivot[j]) / pivot[k];
    }
  }
  const back = [0, 1, 2].map((axis): Vector3 => [frame[0][axis], frame[1][axis], frame[2][axis]]);
  const expansion = material.expansion
    ? applyMatrix(strainRotation(back), material.expansion)
    : new Float64Array(6);
  return { stiffness, expansion, thermalStress: applyMatrix(stiffness, expansion) };
}

/** Whether strain in the plane makes shear out of it, which a model in two dimensions cannot follow. */
export function shearsOutOfPlane({ stiffness }: Law): boolean {
  return [4, 5].some((i) =>
    [0, 1, 2, 3].some(
      (j) => Math.abs(stiffness[6 * i + j]) > 1e-3 * Math.sqrt(stiffness[7 * i] * stiffness[7 * j]),
    ),
  );
}

/**
 * The strain operator at an element's present point. For each node: ∂N/∂x, ∂N/∂y, ∂N/∂z, and the
 * hoop strain of a unit motion along x and along y.
 */
export function strainOperator(element: Element, out: Float64Array): Float64Array {
  const { size, shape, position, domain } = element;
  const gradients = element.gradients();
  for (let a = 0; a < size; a++) for (let n = 0; n < 3; n++) out[5 * a + n] = gradients[3 * a + n];
  if (domain.revolvedAbout === undefined) return out;
  const radial = 1 - domain.revolvedAbout;
  // On the axis, u / r tends to ∂u/∂r.
  const isOnAxis = position[radial] <= 1e-6 * domain.bounds.max[radial];
  for (let a = 0; a < size; a++)
    out[5 * a + 3 + radial] = isOnAxis
      ? gradients[3 * a + radial]
      : shape.values[a] / position[radial];
  return out;
}

/** ε = B u */
export function strainOf(
  { size, nodes }: Element,
  operator: Float64Array,
  displacement: Float64Array,
  out: Float64Array,
): Float64Array {
  out.fill(0);
  for (let a = 0, k = 0; a < size; a++, k += 5) {
    const u = displacement[3 * nodes[a]];
    const v = displacement[3 * nodes[a] + 1];
    const w = displacement[3 * nodes[a] + 2];
    out[0] += operator[k] * u;
    out[1] += operator[k + 1] * v;
    out[2] += operator[k + 2] * w + operator[k + 3] * u + operator[k + 4] * v;
    out[3] += operator[k + 1] * u + operator[k] * v;
    out[4] += operator[k + 2] * v + operator[k + 1] * w;
    out[5] += operator[k + 2] * u + operator[k] * w;
  }
  return out;
}

/** Adds Bᵀ σ of node `a` to three numbers of `out`, a `stride` apart. σ starts at `from`. */
export function addNodeForce(
  operator: Float64Array,
  a: number,
  stress: Float64Array,
  from: number,
  out: Float64Array,
  to: number,
  stride: number,
): void {
  const x = operator[5 * a];
  const y = operator[5 * a + 1];
  const z = operator[5 * a + 2];
  const zz = stress[from + 2];
  out[to] +=
    x * stress[from] + y * stress[from + 3] + z * stress[from + 5] + operator[5 * a + 3] * zz;
  out[to + stride] +=
    y * stress[from + 1] + x * stress[from + 3] + z * stress[from + 4] + operator[5 * a + 4] * zz;
  out[to + 2 * stride] += z * zz + y * stress[from + 4] + x * stress[from + 5];
}
