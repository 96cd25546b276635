import {
  choice,
  commandsOn,
  integer,
  meshCommand,
  optional,
  real,
  UNIT_COMMAND,
  type Argument,
  type Command,
} from '@fieldline/script';
import type { MagneticScript, RegionSpec } from '../model.ts';

export const setting = commandsOn<MagneticScript>();
export const property = commandsOn<RegionSpec>();

export const NO_EFFECT = 'Accepted, with no effect: there is no relaxation.';

export function permeability(name: string): Argument<number> {
  return real(name, { above: 0, min: 1e-9, max: 1e9 });
}

/** A current or a potential, within a range whose squares can be added up. */
export function drive(name: string): Argument<number> {
  return real(name, { min: -1e15, max: 1e15 });
}

const OMEGA = { above: 0, max: 2 };

/** `tolerance` says what ResTarget means to the tool. */
export function commonSettings(tolerance: string): Command<MagneticScript>[] {
  return [
    setting({
      name: 'Set Geometry',
      args: [choice(['Rect', 'Cylin'], { planar: 'Rect', cylindrical: 'Cylin' })],
      summary: 'Planar (the default), or turned about x, so that x is z and y is r.',
      apply(script, [geometry], { place }) {
        script.cylindrical = geometry === 'Cylin' ? place : undefined;
      },
    }),
    { ...UNIT_COMMAND, name: 'Set DUnit' },
    { ...meshCommand('The mesh, in any format'), name: 'Set Mesh' },
    setting({
      name: 'Set ResTarget',
      aliases: ['Set ResTarg'],
      args: [real('error', { above: 0, max: 1 })],
      summary: tolerance,
      apply: (script, [error]) => void (script.tolerance = error),
    }),
    setting({
      name: 'Set MaxCycle',
      args: [integer('steps', { min: 1 })],
      summary: 'The most steps to take, up to 300, which is the default.',
      apply: (script, [steps]) => void (script.maxCycles = steps),
    }),
    setting({
      name: 'Set Omega',
      args: [real('first', OMEGA), optional(real('last', OMEGA))],
      summary: NO_EFFECT,
      apply() {},
    }),
  ];
}
