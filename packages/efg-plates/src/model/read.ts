import {
  COORDINATES,
  openModel,
  readLoads,
  readMaterial,
  readPoint,
  readPoints,
  readSupports,
  type Entry,
  type Varying,
} from '@fieldline/fem/vocabulary';
import { gap2 } from '@fieldline/mesh';
import { briefPoint, type Parameters, type Source } from '@fieldline/script';
import { WEIGHTS, type WeightName } from '../mls/weights.ts';
import { checkModel } from './check.ts';
import {
  THEORIES,
  type AnalysisName,
  type Crack,
  type Growth,
  type Method,
  type Model,
  type NodeSettings,
  type Part,
  type Theory,
} from './model.ts';
import { readLoop, readPoint2 } from './outline.ts';
import { BASES, MODEL_SCHEMA } from './schema.ts';

export function readModel(source: Source, parameters: Parameters): Model {
  const { root, unitsPerMetre, creaseAngle } = openModel(
    source,
    parameters,
    MODEL_SCHEMA,
    COORDINATES,
  );
  const name = root.get('analysis').text as AnalysisName;
  const theory = { name, ...THEORIES[name] };
  const supports = readSupports(root.find('supports'));
  const loads = readLoads(root.find('loads'));
  const model: Model = {
    title: root.find('title')?.text,
    theory,
    unitsPerMetre,
    parts: readParts(root, theory, unitsPerMetre),
    creaseAngle,
    cracks: root.find('cracks')?.items().map(readCrack) ?? [],
    growth: root.find('growth') && readGrowth(root.get('growth')),
    supports,
    loads,
    points: readPoints(root.find('points')),
    isLoaded:
      loads.length > 0 || supports.some(({ motions }) => [...motions.values()].some(Boolean)),
    modes: root.find('modes')?.number() ?? 0,
    nodes: readNodes(root),
    method: readMethod(root, theory),
    place: (root.find('supports') ?? root.get('analysis')).place,
  };
  checkModel(model, root);
  return model;
}

function readParts(root: Entry, theory: Theory, unitsPerMetre: number): Part[] {
  const isSplit = root.oneOf(['outline', 'mesh', 'parts'], 'a model') === 'parts';
  for (const key of isSplit ? ['holes', 'surface', 'group'] : [])
    root.find(key)?.fail(`"${key}" belongs inside one of the parts`);
  let holeCount = 0;
  return (isSplit ? root.get('parts').items() : [root]).map((entry): Part => {
    const kind = entry.oneOf(['outline', 'mesh'], 'a part');
    for (const key of kind === 'mesh' ? ['holes', 'surface'] : ['group'])
      entry.find(key)?.fail(`"${key}" cannot go with "${kind}"`);
    const surface = entry.find('surface');
    if (theory.name !== 'shell')
      surface?.fail('only a shell has a surface', 'Write "analysis: shell".');
    const inherited = (key: string): Entry =>
      entry.find(key) ??
      root.find(key) ??
      entry.get(kind).fail(`this ${theory.noun} needs a "${key}"`);
    const isUnitSlice =
      theory.name === 'planeStrain' && !entry.find('thickness') && !root.find('thickness');
    const holes = (entry.find('holes')?.items() ?? []).map((hole) =>
      readLoop(hole, ['holes', `hole${++holeCount}`], true),
    );
    return {
      loops: kind === 'mesh' ? [] : [readLoop(entry.get(kind), ['outline'], false), ...holes],
      surface: surface && ['x', 'y', 'z'].map((axis) => surface.get(axis).varying(['u', 'v'])),
      mesh:
        kind === 'mesh'
          ? { file: entry.get(kind).text, group: entry.find('group')?.text.toLowerCase() }
          : undefined,
      thickness: isUnitSlice ? () => unitsPerMetre : readThickness(inherited('thickness')),
      material: readMaterial(inherited('material')),
      place: entry.get(kind).place,
    };
  });
}

function readThickness(entry: Entry): Varying {
  if (!entry.isVarying) entry.positive();
  const thickness = entry.varying();
  return (site) => {
    const value = thickness(site);
    if (value > 0) return value;
    return entry.fail(`the thickness is not above zero at ${briefPoint(site.slice(0, 3))}`);
  };
}

function readCrack(entry: Entry, index: number): Crack {
  const points = entry.items().map(readPoint2);
  const repeat = points.findIndex((point, at) => at > 0 && gap2(point, points[at - 1]) === 0);
  if (repeat > 0) entry.get(repeat).fail('this point repeats the one before');
  return { name: `crack${index + 1}`, points, place: entry.place };
}

function readGrowth(entry: Entry): Growth {
  const paris = entry.find('paris');
  return {
    steps: entry.get('steps').number(),
    increment: entry.get('increment').positive(),
    paris: paris && {
      coefficient: paris.get('coefficient').positive(),
      exponent: paris.get('exponent').positive(),
    },
    place: entry.place,
  };
}

function readNodes(root: Entry): NodeSettings {
  const entry = root.find('nodes');
  return {
    spacing: entry?.find('spacing')?.positive(),
    scatter: entry?.find('scatter')?.number() ?? 0,
    isGraded: entry?.find('graded')?.value !== false,
    refinements: (entry?.find('refine')?.items() ?? []).map((item) => ({
      at: readPoint(item.get('at')),
      spacing: item.get('spacing').positive(),
    })),
    place: (entry?.find('spacing') ?? entry ?? root.find('mesh') ?? root.get('analysis')).place,
  };
}

const DEFAULT_BASES = {
  plate: 'quartic',
  shell: 'quartic',
  planeStress: 'quadratic',
  planeStrain: 'quadratic',
};

function readMethod(root: Entry, theory: Theory): Method {
  const entry = root.find('method');
  const [radius, neighbours] = [entry?.find('supportRadius'), entry?.find('neighbours')];
  if (radius) neighbours?.fail('give "supportRadius" or "neighbours", not both');
  const degree = 1 + BASES.indexOf(entry?.find('basis')?.text ?? DEFAULT_BASES[theory.name]);
  const weight = (entry?.find('weight')?.text ?? 'smooth') as WeightName;
  const constraints = entry?.find('constraints')?.text === 'nitsche' ? 'nitsche' : 'multipliers';
  if (entry && theory.bends) {
    if (degree < 2) entry.get('basis').fail('bending needs a basis that is at least quadratic');
    if (weight === 'gaussian')
      entry.get('weight').fail('this weight has a kink at its rim, which bending cannot bear');
    if (constraints === 'nitsche')
      entry.get('constraints').fail(`the supports of a ${theory.noun} need multipliers`);
  }
  const isEstimated = entry?.find('estimateError')?.value !== false;
  return {
    degree,
    weight,
    reach: radius?.number() ?? WEIGHTS[weight].reaches[degree - 1],
    neighbours: neighbours?.number(),
    isReachGiven: Boolean(radius ?? neighbours),
    gaussPoints: entry?.find('gaussPoints')?.number() ?? WEIGHTS[weight].gaussPoints,
    constraints,
    tolerance: isEstimated ? (entry?.find('tolerance')?.number() ?? 0.005) : undefined,
    place: (radius ?? neighbours ?? entry ?? root.get('analysis')).place,
  };
}
