import {
  brief,
  choice,
  flag,
  InputError,
  integer,
  INTERP_COMMAND,
  optional,
  real,
  word,
  type Argument,
  type Command,
  type Place,
} from '@fieldline/script';
import type { MagneticScript, MaterialSpec, RegionSpec } from '../model.ts';
import {
  commonSettings,
  drive,
  NO_EFFECT,
  permeability,
  property,
  setting,
} from './common-commands.ts';
import { gradeNamed } from './grades.ts';
import type { Language } from './read.ts';

const DEGREES = real('degrees');
/** Tesla. More than this is a value in kilogauss. */
export const HIGHEST_REMANENCE = 5;

const SOFT_MATERIAL: Argument<MaterialSpec> = {
  syntax: 'mu [mu2 degrees]|Table file [file2 degrees]',
  read(cursor) {
    const pair = <Value>(first: Argument<Value>, second: Argument<Value>): [Value[], number] => {
      const values = [first.read(cursor)];
      return cursor.peek() ? [[...values, second.read(cursor)], DEGREES.read(cursor)] : [values, 0];
    };
    if (flag('Table').read(cursor)) {
      const [files, angle] = pair(word('file'), word('file2'));
      return { kind: 'tables', files, angle };
    }
    const [mu, angle] = pair(permeability('mu'), permeability('mu2'));
    return { kind: 'linear', mu, angle };
  },
};

const MAGNET: Argument<MaterialSpec> = {
  syntax: 'Br [Bc] degrees|Table file degrees|Grade name degrees',
  read(cursor) {
    if (flag('Table').read(cursor))
      return { kind: 'magnet table', file: cursor.take('file'), angle: DEGREES.read(cursor) };
    if (flag('Grade').read(cursor))
      return { kind: 'magnet', ...gradeNamed(cursor.take('name')), angle: DEGREES.read(cursor) };
    const [first, second] = [cursor.peek(), cursor.peek(1)];
    const br = real('Br', { above: 0 }).read(cursor);
    if (br > HIGHEST_REMANENCE) {
      const hint = 'Give it in tesla: 10 kG is 1 T.';
      throw new InputError(`no magnet has a remanence of ${brief(br)} T`, first?.place, hint);
    }
    const bc = cursor.peek(1) ? Math.abs(real('Bc').read(cursor)) : br;
    if (bc > 0 && bc <= br) return { kind: 'magnet', br, bc, angle: DEGREES.read(cursor) };
    throw new InputError(
      `Bc must be greater than 0 and no greater than Br, which is ${brief(br)} T`,
      second?.place,
      'Bc is μ₀ times the normal coercivity HcB, in tesla; not the intrinsic HcJ.',
    );
  },
};

function setMaterial(region: RegionSpec, value: MaterialSpec, place: Place): void {
  const { material } = region;
  if (material && material.value.kind.startsWith('magnet') !== value.kind.startsWith('magnet')) {
    const reason = `this region has another material on line ${material.place.line}`;
    throw new InputError(reason, place, 'A region has Mu or PerMag, not both.');
  }
  region.material = { value, place };
}

function importing(name: 'Boundary' | 'Superposition', summary: string): Command<MagneticScript> {
  return setting({
    name: `Set ${name}`,
    args: [word('prefix'), optional(drive('scale'))],
    summary,
    apply(script, [file, scale = 1]) {
      script[name === 'Boundary' ? 'boundary' : 'superposition'] = { file, scale };
    },
  });
}

export const PERMAG_LANGUAGE: Language = {
  hasSlashes: true,
  settings: [
    ...commonSettings('The relative error to reach, if it is under 1e-7; at least 1e-10.'),
    setting({
      name: 'Set Avg',
      args: [real('share', { min: 0, max: 1 })],
      summary: NO_EFFECT,
      apply() {},
    }),
    setting({
      name: 'Set Update',
      args: [integer('cycles', { min: 1 }), optional(integer('delay', { min: 0 }))],
      summary: NO_EFFECT,
      apply() {},
    }),
    setting({
      name: 'Set GammaTarget',
      args: [real('change', { above: 0, max: 1 })],
      summary: 'The RMS change in 1/μ under which the last step must stay too. Default: 1e-5.',
      apply: (script, [change]) => void (script.gammaTarget = change),
    }),
    { ...INTERP_COMMAND, name: 'Set Interp' },
    setting({
      name: 'Set OffTable',
      args: [choice(['Saturated', 'Unity'])],
      summary:
        'Past the last row of a `Mu Table`, B rises as in free space (the default), or μ drops to 1.',
      apply: (script, [rule]) => void (script.offTable = rule),
    }),
    importing(
      'Boundary',
      'Fixes the edge of the mesh at the values of another solution, except where `VecPot` does.',
    ),
    importing('Superposition', 'Adds another solution to this one, once it is solved.'),
  ],
  regions: [
    property({
      name: 'Region n Mu',
      args: [SOFT_MATERIAL],
      summary:
        'The relative permeability, or a table of it against B. With two, the first is along an ' +
        'axis at that angle from x, and the second across it. Default: 1.',
      apply: (region, [material], { place }) => setMaterial(region, material, place),
    }),
    property({
      name: 'Region n PerMag',
      args: [MAGNET],
      summary:
        'A permanent magnet that points at that angle from x: ideal, on the two-point curve ' +
        'through Br and Bc in tesla, on a table, or of a listed grade.',
      apply: (region, [material], { place }) => setMaterial(region, material, place),
    }),
    property({
      name: 'Region n Current',
      args: [drive('amperes')],
      summary: 'The whole current along +z or +θ, spread evenly.',
      apply: (region, [amperes], { place }) =>
        void (region.current = { value: [amperes, 0], place }),
    }),
    property({
      name: 'Region n VecPot',
      aliases: ['Region n Potential'],
      args: [drive('value')],
      summary: 'Fixes Az in T·m, or r Aθ in T·m², at its nodes.',
      apply: (region, [value], { place }) => void (region.potential = { value: [value, 0], place }),
    }),
  ],
};
