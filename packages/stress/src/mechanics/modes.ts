// K x = ω² M x
import { diagonalOf, Factor, lowestModes, ModesError } from '@fieldline/numerics/sparse';
import { counted, InputError } from '@fieldline/script';
import { ComputationError, type Progress } from '@fieldline/toolkit';
import type { Symmetric } from '../solver/blocks.ts';
import { Reduction } from '../solver/direct.ts';
import { admitted, explained } from '../solver/solver.ts';
import type { Structure } from './structure.ts';

export interface Mode {
  /** In hertz. */
  readonly frequency: number;
  /** Its greatest displacement is 1 m. */
  readonly shape: Float64Array;
  /** xᵀ M x for that shape, in kg. */
  readonly modalMass: number;
}

/** The lowest modes, after those in which the body moves rigidly. */
export async function solveModes(
  { body, holds, stiffness, looseness }: Structure,
  mass: Symmetric,
  progress: Progress,
): Promise<Mode[]> {
  const { model } = body;
  await progress('factorising');
  const reduction = admitted(body, new Reduction(stiffness, holds.freedom));
  const { pattern } = reduction.analysis;
  const rigid = looseness.motions.length;
  if (model.modes + rigid > pattern.size)
    throw new InputError(
      `this mesh has only ${counted(pattern.size - rigid, 'mode')}`,
      model.meshPlace,
      'Use smaller cells.',
    );
  const [k, m] = [reduction.valuesOf(stiffness), reduction.valuesOf(mass)];
  const [springs, masses] = [k, m].map((values) =>
    diagonalOf(pattern, values).reduce((sum, value) => sum + value),
  );
  // Well above the rounding of a rigid mode, and mostly below the first elastic one.
  const shift = rigid > 0 ? (-1e-8 * springs) / masses : 0;
  try {
    const { values, vectors } = await lowestModes(
      new Factor(reduction.analysis),
      k,
      m,
      model.modes + rigid,
      shift,
      (fraction) => progress('finding the modes', fraction),
    );
    if (!(values[rigid] > (1e-13 * springs) / masses))
      throw new ModesError('a piece moves freely, or nearly so');
    return values.slice(rigid).map((value, at) => ({
      frequency: Math.sqrt(value) / (2 * Math.PI),
      ...scaledToPeak(reduction.expand(vectors[rigid + at])),
    }));
  } catch (error) {
    if (error instanceof ModesError)
      throw new ComputationError(
        `the modes cannot be found: ${error.message}`,
        'Ask for fewer, and look for loose or extremely slender pieces.',
      );
    throw explained(error);
  }
}

/** From a shape whose modal mass is 1 kg. The first node to reach the peak decides the sign. */
function scaledToPeak(shape: Float64Array): Pick<Mode, 'shape' | 'modalMass'> {
  let [peak, sign] = [0, 1];
  for (let at = 0; at < shape.length; at += 3) {
    const motion = shape.subarray(at, at + 3);
    const size = Math.hypot(...motion);
    if (size > 1.000001 * peak)
      sign = Math.sign(motion.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
    peak = Math.max(peak, size);
  }
  return { shape: shape.map((value) => (sign * value) / peak), modalMass: peak ** -2 };
}
