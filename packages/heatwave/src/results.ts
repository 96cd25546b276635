// The metrics and the .WLS listing.
import type { Probe } from '@fieldline/formats';
import { cellCount, fieldStatistics, nodeCount } from '@fieldline/mesh';
import { brief, briefPoint, counted } from '@fieldline/script';
import { Listing } from '@fieldline/toolkit';
import type { Balance } from './balance.ts';
import type { HeatProblem } from './setup.ts';
import type { Solution } from './solution.ts';

export interface Temperatures {
  /** m³ */
  readonly volume: number;
  readonly min: number;
  readonly max: number;
  readonly mean: number;
}

/** Over everything but voids, and over each region that has elements and is not one. */
export interface TemperatureSurvey extends Temperatures {
  readonly byRegion: ReadonlyMap<number, Temperatures>;
}

export interface DumpRecord {
  readonly file: string;
  readonly time: number;
  readonly temperatures: TemperatureSurvey;
}

export function surveyTemperatures({ grid, isBox, u, regions }: HeatProblem): TemperatureSurvey {
  const { volume, integral, min, max } = fieldStatistics(grid, isBox, u, regions.highest);
  const over = (set: readonly number[]): Temperatures => {
    const total = set.reduce((sum, region) => sum + volume[region], 0);
    return {
      volume: total,
      min: set.reduce((least, region) => Math.min(least, min[region]), Infinity),
      max: set.reduce((most, region) => Math.max(most, max[region]), -Infinity),
      mean: set.reduce((sum, region) => sum + integral[region], 0) / total,
    };
  };
  const solid = [...volume.keys()].filter((r) => volume[r] > 0 && !regions.materials[r]?.isVoid);
  return { ...over(solid), byRegion: new Map(solid.map((region) => [region, over([region])])) };
}

export function heatMetrics(
  { grid, regions }: HeatProblem,
  { balance, work }: Solution,
  temperatures: TemperatureSurvey,
  probes: readonly Probe[],
): Record<string, number> {
  const metrics: Record<string, number> = {
    minTemperature: temperatures.min,
    maxTemperature: temperatures.max,
    meanTemperature: temperatures.mean,
    heatIn: balance.heatIn,
    heatOut: balance.heatOut,
    heatStored: balance.stored,
    heatBalanceError: balance.error,
  };
  regions.materials.forEach((material, region) => {
    const own = temperatures.byRegion.get(region);
    if (material?.fixed !== undefined)
      metrics[`region${region}HeatIn`] = balance.throughFixed[region];
    else if (own) {
      metrics[`region${region}MaxTemperature`] = own.max;
      metrics[`region${region}MeanTemperature`] = own.mean;
    }
  });
  probes.forEach(({ quantities: [{ values }] }, index) => {
    metrics[`probe${index + 1}Temperature`] = values[values.length - 1];
  });
  return { ...metrics, nodes: nodeCount(grid), ...work };
}

export function heatListing(
  problem: HeatProblem,
  solution: Solution,
  dumps: readonly DumpRecord[],
): Listing {
  const { script, grid } = problem;
  const listing = new Listing();
  listing.section('Problem');
  listing.table([
    ['Mode', script.mode],
    ['Mesh', `${counted(nodeCount(grid), 'node')}, ${counted(cellCount(grid), 'element')}`],
    ['Mesh units in a metre', brief(script.unitsPerMetre)],
    ...script.dynamic.probes.map(({ position }, at) => [`Probe ${at + 1}`, briefPoint(position)]),
  ]);
  listMaterials(listing, problem);
  listing.section('Solver');
  listing.table([
    ['multigrid levels', solution.levels.join(', ')],
    ...Object.entries(solution.work).map(([name, value]) => [name, brief(value)]),
  ]);
  for (const dump of dumps) listDump(listing, problem, dump);
  listBalance(listing, problem, solution.balance);
  return listing;
}

function listMaterials(listing: Listing, { grid, regions }: HeatProblem): void {
  const rows = regions.materials.flatMap((material, region) => {
    if (!material) return [];
    const { fixed, conductivity, density, specificHeat, source, initial } = material;
    const values = [fixed, conductivity, density, specificHeat, source, initial];
    const number = material.isVoid ? `${material.number} (void)` : `${material.number}`;
    const cells = values.map((value) => (value === undefined ? '-' : brief(value)));
    return [[`${region}`, grid.regionNames[region - 1] ?? '', number, ...cells]];
  });
  listing.section('Regions and materials, in SI units and degrees Celsius');
  listing.table([
    ['Region', 'Name', 'Material', 'Fixed', 'Cond', 'Dens', 'Cp', 'Source', 'Init'],
    ...rows,
  ]);
}

function listDump(
  listing: Listing,
  { script }: HeatProblem,
  { file, time, temperatures }: DumpRecord,
): void {
  const row = (name: string, { volume, min, max, mean }: Temperatures): string[] => [
    name,
    ...[volume, min, max, mean].map((value) => brief(value, 7)),
  ];
  listing.section(script.mode === 'static' ? file : `${file}: t = ${brief(time, 9)} s`);
  listing.table([
    ['Region', 'Volume (m3)', 'Least T', 'Greatest T', 'Mean T'],
    ...[...temperatures.byRegion].map(([region, own]) => row(`${region}`, own)),
    row('all', temperatures),
  ]);
}

function listBalance(listing: Listing, { script, regions }: HeatProblem, balance: Balance): void {
  const fixed = [...balance.throughFixed.entries()].filter(
    ([r]) => regions.materials[r]?.fixed !== undefined,
  );
  const entries: [string, number][] = [
    ...fixed.map(([region, heat]): [string, number] => [`In through fixed region ${region}`, heat]),
    ['From sources', balance.generated],
    ['To sinks', balance.absorbed],
    ['Heat in', balance.heatIn],
    ['Heat out', balance.heatOut],
    ['Heat stored', balance.stored],
    ['Relative error', balance.error],
  ];
  listing.section(`Heat balance (${script.mode === 'static' ? 'W' : 'J'})`);
  listing.table(entries.map(([name, value]) => [name, brief(value, 9)]));
}
