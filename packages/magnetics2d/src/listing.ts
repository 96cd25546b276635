// The .PLS and .NLS listings, after their tables.
import {
  degreesOf,
  type Figure,
  type MagneticSolution,
  type Phasor,
  type VolumeIntegrals,
} from '@fieldline/formats/magnetics';
import { brief, counted } from '@fieldline/script';
import type { Listing } from '@fieldline/toolkit';
import type { Outcome } from './solve/system.ts';

export function listSolution(
  listing: Listing,
  solution: MagneticSolution,
  { whole, byRegion }: VolumeIntegrals,
  { errors, materialError }: Outcome,
): void {
  const { triangles, frequency } = solution;
  const rowsOf = (figures: readonly Figure[]): string[][] =>
    figures.map(([name, value, unit]) => [name, `${brief(value)} ${unit}`]);
  listing.section('Problem');
  listing.table([
    ['Geometry', triangles.isCylindrical ? 'cylindrical' : 'planar'],
    ['Mesh', `${counted(triangles.x.length, 'node')}, ${counted(triangles.count, 'triangle')}`],
    ['Units in a metre', brief(solution.unitsPerMetre)],
    ...(frequency === undefined ? [] : [['Frequency', `${brief(frequency)} Hz`]]),
  ]);
  listRegions(listing, solution);
  listing.section('Convergence');
  listing.table([['Step', 'Error'], ...errors.map((error, at) => [String(at), brief(error, 3)])]);
  if (materialError !== undefined)
    listing.line(`  The next step would change 1/Mu by ${brief(materialError, 3)}, RMS.`);
  listing.section('The whole mesh');
  listing.table(rowsOf(whole));
  for (const [region, figures] of byRegion) {
    listing.section(`Region ${region} ${triangles.regionNames.get(region) ?? ''}`.trimEnd());
    listing.table(rowsOf(figures));
  }
  const magnets = [...byRegion].flatMap(([region, figures]) => {
    const values = ['energyProduct', 'volume', 'meanEnergyProduct'].flatMap((wanted) =>
      figures.filter(([name]) => name === wanted),
    );
    return values.length < 3 ? [] : [[String(region), ...rowsOf(values).map(([, text]) => text)]];
  });
  if (magnets.length === 0) return;
  listing.section('Energy products of the magnets');
  listing.table([['Region', 'Int(BH)', 'Volume', 'Avg(BH)'], ...magnets]);
}

function listRegions(listing: Listing, solution: MagneticSolution): void {
  const { triangles, regions, permeability, frequency } = solution;
  const ranges = new Map<number, number[]>();
  triangles.region.forEach((number, cell) => {
    const mu = permeability[0][cell];
    const range = ranges.get(number) ?? [mu, mu];
    range[0] = Math.min(range[0], mu);
    range[1] = Math.max(range[1], mu);
    ranges.set(number, range);
  });
  const spell = (phasor: Phasor | undefined): string => {
    if (!phasor) return '';
    if (phasor[1] === 0) return brief(phasor[0]);
    return `${brief(Math.hypot(...phasor))} at ${brief(degreesOf(phasor))}°`;
  };
  listing.section('Regions');
  const last = frequency === undefined ? 'Bc (T)' : 'Conductivity (S/m)';
  listing.table([
    ['Region', 'Name', 'Area (m²)', 'Mu', 'Current (A)', 'Fixed at', last],
    ...[...regions]
      .sort(([a], [b]) => a - b)
      .map(([number, { current, potential, coercivity, conductivity }]) => [
        String(number),
        triangles.regionNames.get(number) ?? '',
        brief(triangles.regionArea.get(number) ?? 0),
        [...new Set(ranges.get(number)?.map((mu) => brief(mu)))].join(' to '),
        spell(current),
        spell(potential),
        brief(coercivity || conductivity),
      ]),
  ]);
}
