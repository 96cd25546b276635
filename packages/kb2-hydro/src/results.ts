// The metrics and the .KLS listing.
import { brief, briefPoint, counted, printable } from '@fieldline/script';
import { listCurve, Listing } from '@fieldline/toolkit';
import { PROBED } from './probes.ts';
import type { Problem } from './problem.ts';
import type { Records } from './records.ts';
import type { Account } from './stepper.ts';

export function stateMetrics(
  { system, mesh, zones }: Problem,
  { recorder }: Records,
  { time, steps, shortenedSteps, offTable }: Account,
): Record<string, number> {
  const { found } = system;
  const [{ velocity }] = system.states;
  const most = [0, 0, 0, 0];
  for (let at = 0; at < found.length; at++) most[at & 3] = Math.max(most[at & 3], found[at]);
  let fastest = 0;
  for (let at = 0; at < velocity.length; at += 2)
    fastest = Math.max(fastest, velocity[at] ** 2 + velocity[at + 1] ** 2);
  const probed = recorder.probes.flatMap(({ element }, index) =>
    recorder.sample(element).map((value, at) => [`probe${index + 1}${PROBED[at]}`, value] as const),
  );
  return {
    maxDensity: most[0],
    maxPressure: most[1],
    ...(most[2] > 0 && { maxTemperatureKelvin: most[2] }),
    maxVelocity: Math.sqrt(fastest),
    ...Object.fromEntries(probed),
    time,
    steps,
    shortenedSteps,
    offTable,
    nodes: mesh.nodeRegion.length,
    elements: mesh.region.length,
    zones: zones.count,
  };
}

/** The part of the listing that is known at t = 0, once that state has been evaluated. */
export function listProblem(problem: Problem, { recorder }: Records): Listing {
  const { script, mesh, zones, waveforms } = problem;
  const listing = new Listing();
  listing.section('Problem');
  listing.table([
    ['Title', printable(script.title)],
    ['Geometry', script.geometry],
    [
      'Mesh',
      `${counted(mesh.nodeRegion.length, 'node')}, ${counted(mesh.region.length, 'element')} in ${counted(zones.count, 'zone')}`,
    ],
    ['Mesh units in a metre', brief(script.unitsPerMetre)],
    ['TMax (s)', brief(script.steps.endTime)],
    ...[...script.materials].map(([number, { model, description }]) => [
      `Material ${number}`,
      `${model}: ${description}`,
    ]),
    ...recorder.probes.map(({ element, position }, at) => [
      `Probe ${at + 1}`,
      `element ${element} at ${briefPoint(position.map((value) => value * script.unitsPerMetre))}`,
    ]),
  ]);
  listRegions(listing, problem);
  for (const [table, curve] of waveforms) {
    listCurve(listing, `Pressure table ${table}`, curve);
    listing.section(`Pressure table ${table} at 50 times of the run`);
    const times = Array.from({ length: 50 }, (_, at) => (at * script.steps.endTime) / 49);
    listing.table([
      ['Time (s)', 'Pressure (Pa)'],
      ...times.map((time) => [brief(time), brief(curve.value(time))]),
    ]);
  }
  return listing;
}

function listRegions(listing: Listing, { script, bodies, system }: Problem): void {
  listing.section('Filled regions at t = 0, in SI units');
  listing.table([
    ['Region', 'Material', 'Viscosity', 'Density', 'Pressure', 'Temperature', 'Internal energy'],
    ...bodies.map(({ number, material, viscosity }, index) => {
      const zone = system.bodyOf.indexOf(index);
      const state = [
        ...system.found.subarray(4 * zone, 4 * zone + 3),
        system.states[0].energy[zone],
      ];
      return [number, material, viscosity, ...state].map((value) => brief(value));
    }),
  ]);
  listing.section('Conditions on nodes');
  listing.table(
    [...script.regions].flatMap(([region, { fixed, sliding, pressure }]) => {
      const conditions = [
        fixed && 'fixed',
        sliding && `sliding along ${briefPoint(sliding.value)}`,
        pressure && `pressure table ${pressure.value}`,
      ].filter(Boolean);
      return conditions.length > 0 ? [[`Region ${region}`, conditions.join(', ')]] : [];
    }),
  );
}

export function listRun(
  listing: Listing,
  { dumps }: Records,
  metrics: Readonly<Record<string, number>>,
): void {
  const columns = ['kineticEnergy', 'internalEnergy', 'driveWork', 'momentumX', 'energyDrift'];
  listing.section('Dumps');
  listing.table([
    ['file', 'time', 'steps', ...columns],
    ...dumps.map(({ file, time, steps, balance }) => [
      file,
      ...[time, steps, ...columns.map((name) => balance[name])].map((value) => brief(value, 9)),
    ]),
  ]);
  listing.section('At the end, in SI units');
  listing.table(Object.entries(metrics).map(([name, value]) => [name, brief(value, 9)]));
}
