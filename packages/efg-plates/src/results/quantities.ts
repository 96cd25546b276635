// What is reported at a point, in SI.
import { dot, type Vector3 } from '@fieldline/mesh';
import { principalOf, stressOf, vonMises } from '../mechanics/elasticity.ts';
import { apply, type Jet } from '../mechanics/kinematics.ts';
import { jetAt, type Sample } from '../mechanics/patch.ts';
import { DERIVATIVES } from '../mls/shape.ts';
import type { Theory } from '../model/model.ts';

export interface Quantities {
  readonly displacement: Vector3;
  readonly scalars: Readonly<Record<string, number>>;
}

export function displacementOf(jet: Jet): Vector3 {
  return [jet[0], jet[DERIVATIVES], jet[2 * DERIVATIVES]];
}

function tensor(name: string, axes: string, [a, b, ab]: readonly number[]): Record<string, number> {
  const [first, second] = axes;
  return { [name + first + first]: a, [name + second + second]: b, [name + first + second]: ab };
}

export function quantitiesAt(sample: Sample, theory: Theory, parameters: Float64Array): Quantities {
  const { frame, thickness, patch } = sample;
  const jet = jetAt(sample, theory.components, parameters);
  const displacement = displacementOf(jet);
  const stress = (strains: readonly Jet[]): number[] =>
    stressOf(
      patch.moduli,
      strains.map((strain) => apply(strain, jet)),
    );
  const middle = stress(frame.strains);
  if (!theory.bends) {
    const isConfined = theory.name === 'planeStrain';
    const across = isConfined
      ? patch.sheet.part.material.poissonsRatio * (middle[0] + middle[1])
      : 0;
    const [stressPrincipal1, stressPrincipal2] = principalOf(middle);
    const scalars = { vonMises: vonMises(middle, across), ...tensor('stress', 'XY', middle) };
    return {
      displacement,
      scalars: {
        ...scalars,
        ...(isConfined && { stressZZ: across }),
        stressPrincipal1,
        stressPrincipal2,
      },
    };
  }
  const gradient = stress(frame.curvatures);
  const [top, bottom] = [0.5, -0.5].map((side) =>
    middle.map((value, at) => value + side * thickness * gradient[at]),
  );
  const moments = gradient.map((value) => (value * thickness ** 3) / 12);
  const [momentPrincipal1, momentPrincipal2] = principalOf(moments);
  const common = {
    deflection: dot(displacement, frame.axes[2]),
    vonMises: Math.max(vonMises(top), vonMises(bottom)),
    ...tensor('moment', theory.stretches ? '12' : 'XY', moments),
    momentPrincipal1,
    momentPrincipal2,
  };
  const own = theory.stretches
    ? {
        ...tensor(
          'membraneForce',
          '12',
          middle.map((value) => value * thickness),
        ),
        vonMisesTop: vonMises(top),
        vonMisesBottom: vonMises(bottom),
      }
    : {
        ...tensor('stress', 'XY', top),
        slopeX: jet[2 * DERIVATIVES + 1],
        slopeY: jet[2 * DERIVATIVES + 2],
      };
  return { displacement, scalars: { ...common, ...own } };
}

/** The energy of stretching on unit area. */
export function membraneEnergyAt(sample: Sample, theory: Theory, parameters: Float64Array): number {
  const jet = jetAt(sample, theory.components, parameters);
  const strains = sample.frame.strains.map((strain) => apply(strain, jet));
  const stresses = stressOf(sample.patch.moduli, strains);
  return (
    (sample.thickness * strains.reduce((sum, strain, at) => sum + strain * stresses[at], 0)) / 2
  );
}
