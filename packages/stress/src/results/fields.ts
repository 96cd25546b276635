// A state as a mesh with fields, and the figures that sum it up.
import { Element } from '@fieldline/fem';
import { byAxis, type Metrics } from '@fieldline/fem/vocabulary';
import {
  AXES,
  pickRows,
  principalValues,
  type Field,
  type Location,
  type Mesh,
} from '@fieldline/mesh';
import { ComputationError, metricName } from '@fieldline/toolkit';
import type { Body } from '../body/body.ts';
import { locatePoint } from '../body/sampling.ts';
import type { Resultant, State } from '../mechanics/structure.ts';
import type { Model } from '../model/model.ts';
import { sheetsOf, type Sheets } from './sheets.ts';
import { stressesOf, vonMises, type Stresses } from './stresses.ts';

/** What every state of a run is reported on. */
export interface Gauges {
  readonly body: Body;
  readonly sheets: Sheets;
  readonly points: ReadonlyMap<string, Location>;
}

export interface Snapshot {
  readonly mesh: Mesh;
  /** The greatest values, each with the node of the body where it is. */
  readonly peaks: ReadonlyMap<string, { readonly value: number; readonly node: number }>;
  readonly stresses: Stresses;
}

const TENSOR_PARTS = ['XX', 'YY', 'ZZ', 'XY', 'YZ', 'XZ'];

export function gaugesOf(body: Body): Gauges {
  const points = new Map(
    [...body.model.points].map(([name, point]) => [name, locatePoint(body, point)]),
  );
  return { body, sheets: sheetsOf(body), points };
}

export function snapshotOf({ body, sheets }: Gauges, state: State): Snapshot {
  const { model } = body;
  const { origin } = sheets;
  const stresses = stressesOf(body, sheets, state);
  const vector = (name: string, values?: Float64Array): Field[] =>
    values ? [{ name, components: 3, values: pickRows(values, 3, origin) }] : [];
  const tensorAt = (node: number): Float64Array => stresses.nodal.subarray(6 * node, 6 * node + 6);
  const equivalent = Float64Array.from(origin, (_, node) => vonMises(tensorAt(node)));
  const reference = model.temperature?.reference ?? 0;
  const reaction = vector('reaction', state.reaction);
  reaction[0]?.values.fill(0, 3 * body.nodes.length);
  const isWire = model.analysis === 'wire';
  const nodeFields: Field[] = [
    ...(isWire ? [] : [{ name: 'vonMises', components: 1, values: equivalent }]),
    ...vector('displacement', state.displacement),
    ...vector('velocity', state.velocity),
    ...(isWire ? [] : [{ name: 'stress', components: 6, values: stresses.nodal }]),
    ...reaction,
    ...(state.rise
      ? [
          {
            name: 'temperature',
            components: 1,
            values: pickRows(state.rise, 1, origin).map((rise) => rise + reference),
          },
        ]
      : []),
  ];
  if (nodeFields.some(({ values }) => values.some((value) => !Number.isFinite(value))))
    throw new ComputationError(
      'the results overflowed',
      'Check the unit, the materials and the loads.',
    );
  const peaks = new Map<string, { value: number; node: number }>();
  const offer = (name: string, value: number, node: number, sign = 1): void => {
    const known = peaks.get(name);
    if (!known || sign * value > sign * known.value) peaks.set(name, { value, node: origin[node] });
  };
  const partNames = model.parts.map(
    ({ group }) =>
      group && metricName(/^\d+$/.test(group.text) ? 'region' : '', group.text, 'MaxVonMises'),
  );
  const { displacement: u } = state;
  origin.forEach((from, node) => {
    offer('maxDisplacement', Math.hypot(u[3 * from], u[3 * from + 1], u[3 * from + 2]), node);
    if (isWire) return;
    const [greatest, , least] = principalValues(tensorAt(node));
    offer('maxVonMises', equivalent[node], node);
    offer('maxPrincipalStress', greatest, node);
    offer('minPrincipalStress', least, node, -1);
    const name = partNames[sheets.partOf[node]];
    if (name) offer(name, equivalent[node], node);
  });
  return { mesh: { ...sheets.mesh, nodeFields }, peaks, stresses };
}

/** What there is at a point. The stresses need a snapshot. */
export function valuesAt(
  { body, sheets }: Gauges,
  { cell, local }: Location,
  state: State,
  snapshot?: Snapshot,
): Metrics {
  const { components, dimension } = body.model;
  const element = new Element(body.domain).load(cell);
  const { values } = element.reference.at(local);
  const interpolate = (valueOf: (node: number) => number): number =>
    values.reduce((sum, weight, a) => sum + weight * valueOf(element.nodes[a]), 0);
  const vector = (name: string, field?: Float64Array): Metrics =>
    field
      ? byAxis(
          name,
          components,
          AXES.map((axis) => interpolate((node) => field[3 * node + axis])),
        )
      : {};
  const motion = {
    ...vector('displacement', state.displacement),
    ...vector('velocity', state.velocity),
  };
  if (!snapshot || dimension === 1) return motion;
  const stress = Float64Array.from(TENSOR_PARTS, (_, i) =>
    interpolate((node) => snapshot.stresses.nodal[6 * sheets.nodeOf(node, body.partOf[cell]) + i]),
  );
  return Object.assign(
    motion,
    ...TENSOR_PARTS.slice(0, 2 * dimension).map((part, i) => ({ [`stress${part}`]: stress[i] })),
    ...principalValues(stress).map((value, rank) => ({ [`stressPrincipal${rank + 1}`]: value })),
    { vonMises: vonMises(stress) },
  );
}

/** Round a body of revolution, all but the axial force cancels. */
export function reactionValues(
  { components, dimension, revolvedAbout }: Model,
  { force, moment }: Resultant,
): Metrics {
  if (revolvedAbout !== undefined) return byAxis('reaction', [revolvedAbout], force);
  return {
    ...byAxis('reaction', components, force),
    ...byAxis('reactionMoment', [[], [2], [0, 1, 2]][dimension - 1], moment),
  };
}
