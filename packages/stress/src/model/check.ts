// What the schema cannot say: which keys go together.
import type { Entry } from '@fieldline/fem/vocabulary';
import { InputError } from '@fieldline/script';
import type { AnalysisName, Model } from './model.ts';

const BODIES = ['solid', 'planeStress', 'planeStrain', 'axisymmetric'];

/** The analyses that a key is for. */
const SERVES: Readonly<Record<string, readonly string[]>> = {
  axis: ['axisymmetric'],
  thickness: ['planeStress', 'planeStrain'],
  material: BODIES,
  parts: BODIES,
  temperature: BODIES,
  tension: ['wire'],
  massPerLength: ['wire'],
  length: ['wire'],
  elements: ['wire'],
  pressure: BODIES,
  traction: BODIES,
  bodyForce: BODIES,
  axes: BODIES,
  lineForce: ['solid', 'planeStress', 'planeStrain', 'wire'],
  moment: ['solid', 'planeStress', 'planeStrain'],
};

function itemsOf(root: Entry, ...keys: string[]): Entry[] {
  return keys.flatMap((key) => root.find(key)?.items() ?? []);
}

export function checkKeys(root: Entry, analysis: AnalysisName): void {
  for (const entry of [root, ...itemsOf(root, 'parts', 'supports', 'loads', 'temperature')]) {
    const stray = entry.keys().find((key) => SERVES[key]?.includes(analysis) === false);
    if (stray) entry.get(stray).fail(`"${stray}" has no meaning for "${analysis}"`);
    if (!root.find('transient')) entry.find('history')?.fail('"history" needs a "transient" run');
  }
  const needed = { wire: ['tension'], axisymmetric: ['mesh', 'axis'] }[analysis as string] ?? [
    'mesh',
  ];
  const missing = needed.find((key) => !root.find(key));
  if (missing) root.get('analysis').fail(`"${analysis}" needs the key "${missing}"`);
  if (root.oneOf(['mesh', 'length'], 'a wire') === 'mesh')
    root.find('elements')?.fail('"elements" cannot go with "mesh"');
  for (const load of itemsOf(root, 'loads')) {
    if (load.find('pressure'))
      load.find('axes')?.fail('a pressure has no components, and so no "axes"');
    if (!load.find('moment')) continue;
    load.find('at')?.fail('a moment cannot act at a point of a solid', 'Spread it "on" a surface.');
  }
}

export function checkModel(model: Model, root: Entry): void {
  const { analysis, dimension, parts, loads, modes, transient, temperature } = model;
  if (!model.isStatic && modes === 0 && !transient)
    root
      .get('analysis')
      .fail('there is nothing to find', 'Give "loads", "temperature", "modes" or "transient".');
  const needsMass =
    modes > 0 || transient || loads.some(({ kind, on }) => kind === 'gravity' && !on);
  for (const { material } of parts) {
    const key = analysis === 'wire' ? 'massPerLength' : 'density';
    if (needsMass && material.density === undefined)
      throw new InputError(`modes, motion and gravity need a "${key}"`, material.place);
    if (temperature && !material.expansion)
      throw new InputError(
        'there is a temperature, but this material has no "expansion"',
        material.place,
        'Write "expansion: 0" if it has none.',
      );
  }
  const placed = [...model.supports, ...loads, ...(transient?.initial ?? [])];
  for (const { coordinates, place } of [
    ...model.points.values(),
    ...placed.flatMap(({ at }) => at ?? []),
  ]) {
    if (coordinates.length < dimension)
      throw new InputError(`a point needs ${dimension} coordinates here`, place);
  }
  for (const { kind, values, place } of [...loads, ...(transient?.initial ?? [])]) {
    if (kind !== 'pressure' && values.length < dimension)
      throw new InputError(`on a solid, "${kind}" has three components`, place);
  }
}
