import {
  COORDINATES,
  openModel,
  readLoads,
  readPoint,
  readPoints,
  readSelection,
  readSupports,
  type Entry,
  type Varying,
} from '@fieldline/fem/vocabulary';
import { type Parameters, type Source } from '@fieldline/script';
import { readAxes } from './axes.ts';
import { checkKeys, checkModel } from './check.ts';
import { readElastic, wireMaterial } from './material.ts';
import {
  THEORIES,
  type AnalysisName,
  type History,
  type InitialField,
  type Method,
  type Model,
  type Part,
  type StressSupport,
  type Temperature,
  type Transient,
} from './model.ts';
import { MODEL_SCHEMA, SUPPORT_TYPES } from './schema.ts';

export function readModel(source: Source, parameters: Parameters): Model {
  const variables = [...COORDINATES, 't'];
  const { root, unitsPerMetre, creaseAngle } = openModel(
    source,
    parameters,
    MODEL_SCHEMA,
    variables,
  );
  const analysis = root.get('analysis').text as AnalysisName;
  checkKeys(root, analysis);
  const supports = readHolds(root, THEORIES[analysis].components);
  const loads = readLoads(root.find('loads')).map((load, at) => {
    const item = root.get('loads').get(at);
    return { ...load, axes: readAxes(item.find('axes')), history: readHistory(item) };
  });
  const temperature = root.find('temperature') && readTemperature(root.get('temperature'));
  const transient = root.find('transient') && readTransient(root.get('transient'));
  const isMoved = supports.some(({ motions }) => [...motions.values()].some(Boolean));
  const model: Model = {
    title: root.find('title')?.text,
    analysis,
    ...THEORIES[analysis],
    revolvedAbout: root.find('axis') && (root.get('axis').text === 'x' ? 0 : 1),
    unitsPerMetre,
    mesh: root.find('mesh')?.text ?? {
      length: root.get('length').positive(),
      cells: root.find('elements')?.number() ?? 100,
    },
    meshPlace: (root.find('mesh') ?? root.get('length')).place,
    isQuadratic: root.find('order')?.number() === 2,
    group: root.find('group'),
    omit: root.find('omit')?.items() ?? [],
    parts: readParts(root, analysis, unitsPerMetre),
    creaseAngle,
    supports,
    supportsPlace: (root.find('supports') ?? root.get('analysis')).place,
    loads,
    temperature,
    isStatic: !transient && (loads.length > 0 || isMoved || temperature !== undefined),
    modes: root.find('modes')?.number() ?? 0,
    transient,
    points: readPoints(root.find('points')),
    method: readMethod(root.find('method')),
  };
  checkModel(model, root);
  return model;
}

function readParts(root: Entry, analysis: AnalysisName, unitsPerMetre: number): Part[] {
  if (analysis === 'wire')
    return [{ material: wireMaterial(root.get('tension').positive(), root), section: () => 1 }];
  const common = root.find('material') && readElastic(root.get('material'));
  const entries = [...(root.find('parts')?.items() ?? []), ...(common ? [root] : [])];
  if (entries.length === 0) root.get('analysis').fail('the model has no "material" and no "parts"');
  return entries.map((entry): Part => {
    const own = entry === root ? undefined : entry.find('material');
    const thickness = entry.find('thickness') ?? root.find('thickness');
    if (!thickness && analysis === 'planeStress')
      (entry === root ? root.get('analysis') : entry).fail('plane stress needs a "thickness"');
    return {
      group: entry === root ? undefined : entry.get('group'),
      material: own ? readElastic(own) : (common ?? entry.fail('this part has no "material"')),
      section: thickness ? readThickness(thickness, unitsPerMetre) : (): number => 1,
    };
  });
}

function readThickness(entry: Entry, unitsPerMetre: number): Varying {
  if (!entry.isVarying) entry.positive();
  const formula = entry.varying();
  return (site) => {
    const value = formula(site) / unitsPerMetre;
    return value > 0 ? value : entry.fail('the thickness must be greater than zero everywhere');
  };
}

function readHolds(root: Entry, components: readonly number[]): StressSupport[] {
  return readSupports(root.find('supports')).map(({ type, motions, ...support }, at) => {
    const item = root.get('supports').get(at);
    const exists = (motion: string): boolean =>
      motion.length > 1 ? components.length > 1 : components.includes('xyz'.indexOf(motion));
    const absent = [...motions.keys()].find((motion) => !exists(motion));
    if (absent) item.fail(`"${root.get('analysis').text}" has no motion "${absent}"`);
    if (motions.get('tangent') && components.length === 3)
      item.fail('a face has no single tangent to move along', 'Give the support "axes".');
    const usual = type ? SUPPORT_TYPES[type].filter(exists) : [];
    if (type && usual.length === 0) item.get('type').fail('the support of a wire is "fixed"');
    // A move across or along a surface takes its turn among that surface's own directions.
    const isLocal = usual.length > 1 && (motions.has('normal') || motions.has('tangent'));
    const held = (isLocal ? ['normal', 'tangent'] : usual).map(
      (motion) => [motion, undefined] as const,
    );
    const all = new Map<string, Varying | undefined>([...held, ...motions]);
    if (![...all.keys()].some((motion) => motion.length === 1))
      item.find('axes')?.fail('"axes" apply to x, y and z, and this support holds none of them');
    return {
      ...support,
      motions: all,
      axes: readAxes(item.find('axes')),
      history: readHistory(item),
    };
  });
}

function readHistory(owner: Entry): History | undefined {
  const formula = owner.find('history')?.varying(['t']);
  return formula && ((time): number => formula([time]));
}

function readTemperature(entry: Entry): Temperature {
  const kind = entry.oneOf(['value', 'file'], '"temperature"');
  return {
    source: kind === 'file' ? entry.get('file') : entry.get('value').varying(),
    reference: entry.get('reference').number(),
    history: readHistory(entry),
  };
}

function readTransient(entry: Entry): Transient {
  const [mass, stiffness] = ['mass', 'stiffness'].map((key) => {
    const factor = entry.find('damping')?.find(key);
    if (factor && factor.number() < 0) factor.fail('damping cannot be negative');
    return factor?.number() ?? 0;
  });
  const steps = entry.get('steps').number();
  return {
    duration: entry.get('duration').positive(),
    steps,
    frames: Math.min(steps, entry.find('frames')?.number() ?? 10),
    integrator: (entry.find('integrator')?.text ?? 'newmark') as Transient['integrator'],
    damping: { mass, stiffness },
    initial: entry.find('initial')?.items().map(readInitial) ?? [],
    place: entry.get('steps').place,
  };
}

function readInitial(entry: Entry): InitialField {
  const kind = entry.oneOf(['displacement', 'velocity'], 'a starting value');
  const [on, at] = [entry.find('on'), entry.find('at')];
  if (on) at?.fail('"at" cannot go with "on"');
  return {
    kind,
    values: entry
      .get(kind)
      .items()
      .map((item) => item.varying()),
    on: on && readSelection(on),
    at: at && readPoint(at),
    place: entry.get(kind).place,
  };
}

function readMethod(entry: Entry | undefined): Method {
  return {
    solver: (entry?.find('solver')?.text ?? 'auto') as Method['solver'],
    residual: entry?.find('residual')?.number() ?? 1e-8,
    tolerance: entry?.find('tolerance')?.number() ?? 0.15,
    isLumped: entry?.find('mass')?.text === 'lumped',
  };
}
