import { byAxis, prefixed, type Metrics } from '@fieldline/fem/vocabulary';
import type { Mesh } from '@fieldline/mesh';
import type { Intensity } from '../fracture/intensity.ts';
import { eachPoint } from '../mechanics/loading.ts';
import type { Statics } from '../mechanics/statics.ts';
import type { Structure } from '../mechanics/structure.ts';
import type { Study } from '../study.ts';
import { membraneEnergyAt, quantitiesAt } from './quantities.ts';

/** The greatest size of some fields, and where it is, in metres. */
export interface Peak {
  readonly value: number;
  readonly position: readonly number[];
}

const PEAKS = {
  maxDisplacement: ['displacement'],
  maxDeflection: ['deflection'],
  maxMoment: ['momentPrincipal1', 'momentPrincipal2'],
  maxVonMises: ['vonMises'],
};

export function peaksOf({ nodeFields, points }: Mesh): Map<string, Peak> {
  const peaks = new Map<string, Peak>();
  for (const [metric, names] of Object.entries(PEAKS)) {
    for (const { components, values } of nodeFields.filter(({ name }) => names.includes(name))) {
      for (let node = 0; 3 * node < points.length; node++) {
        const value = Math.hypot(...values.subarray(components * node, components * (node + 1)));
        if (value <= (peaks.get(metric)?.value ?? -1)) continue;
        peaks.set(metric, { value, position: [...points.subarray(3 * node, 3 * node + 3)] });
      }
    }
  }
  return peaks;
}

/** By point, every quantity there. */
export function pointValues(structure: Structure, { parameters }: Statics): Map<string, Metrics> {
  const { theory, points } = structure.model;
  return new Map(
    [...points].map(([name, point]) => {
      const { displacement, scalars } = quantitiesAt(
        structure.sampleAt(point, 6),
        theory,
        parameters,
      );
      return [
        name,
        {
          ...byAxis('displacement', theory.stretches ? theory.components : [], displacement),
          ...scalars,
        },
      ];
    }),
  );
}

export function tipValues({ tip, opening, sliding, releaseRate, turn }: Intensity): Metrics {
  return {
    x: tip.point[0],
    y: tip.point[1],
    KI: opening,
    KII: sliding,
    J: releaseRate,
    turn: (turn * 180) / Math.PI,
  };
}

function staticMetrics(structure: Structure, statics: Statics): Metrics {
  const { components, model } = structure;
  const { strainEnergy, reactions, parameters } = statics;
  const total = [0, 1, 2].map((axis) =>
    reactions.reduce((sum, reaction) => sum + reaction[axis], 0),
  );
  const metrics = { strainEnergy, ...byAxis('reaction', components, total) } as Metrics;
  if (model.theory.name === 'shell') {
    let energy = 0;
    eachPoint({ edges: [], areas: structure.areas }, 3, (sample, area) => {
      energy += area * membraneEnergyAt(sample, model.theory, parameters);
    });
    metrics.membraneEnergyShare = strainEnergy > 0 ? Math.min(1, energy / strainEnergy) : 0;
  }
  model.supports.forEach(({ name }, at) =>
    Object.assign(metrics, prefixed(name, byAxis('reaction', components, reactions[at]))),
  );
  for (const [name, values] of pointValues(structure, statics))
    Object.assign(metrics, prefixed(name, values));
  return metrics;
}

export function metricsOf(
  { result, error, stressChange }: Study,
  peaks: ReadonlyMap<string, Peak>,
): Metrics {
  const { structure, statics, modes, rigidModes, intensities } = result;
  const { nodeCount, unknowns, patches, model } = structure;
  const misfits = patches.map(({ misfit, sheet }) => misfit + (sheet.misfit ?? 0));
  return Object.assign(
    { nodes: nodeCount, unknowns },
    error !== undefined && { estimatedError: error },
    stressChange !== undefined && { maxVonMisesChange: stressChange },
    model.theory.name === 'shell' && { surfaceError: Math.max(...misfits) },
    Object.fromEntries([...peaks].map(([name, { value }]) => [name, value])),
    statics && staticMetrics(structure, statics),
    model.modes > 0 && { rigidModes },
    ...modes.map(({ frequency }, at) => ({ [`frequency${at + 1}`]: frequency })),
    ...intensities.map((intensity, at) => prefixed(`tip${at + 1}`, tipValues(intensity))),
  );
}
