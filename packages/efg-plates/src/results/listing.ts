import type { Metrics } from '@fieldline/fem/vocabulary';
import { brief, briefPoint, counted, printable } from '@fieldline/script';
import { Listing } from '@fieldline/toolkit';
import { BASES } from '../model/schema.ts';
import type { Study } from '../study.ts';
import { pointValues, tipValues, type Peak } from './metrics.ts';

/** A peak stress that changes by more is said to be unsettled. */
const UNSETTLED = 0.05;

function columns(listing: Listing, title: string, items: ReadonlyMap<string, Metrics>): void {
  const all = [...items.values()];
  if (all.length === 0) return;
  listing.section(title);
  const rows = Object.keys(all[0]).map((name) => [
    name,
    ...all.map((values) => brief(values[name])),
  ]);
  listing.table([['', ...items.keys()], ...rows]);
}

export function efgListing(
  { result, error, stressChange = 0 }: Study,
  peaks: ReadonlyMap<string, Peak>,
): Listing {
  const { structure, statics, modes, intensities } = result;
  const { model, nodeCount, areas, patches, plan } = structure;
  const { degree, weight, reach, neighbours, gaussPoints } = model.method;
  const listing = new Listing();
  listing.section(printable(model.title ?? 'Model'));
  listing.table([
    ['analysis', model.theory.name],
    [
      'nodes',
      `${nodeCount}, ${plan.usesMesh ? 'from the mesh' : 'generated'}, on ${counted(patches.length, 'sheet')}`,
    ],
    ['cells', `${areas.length}, with ${gaussPoints} x ${gaussPoints} Gauss points`],
    ['basis', BASES[degree - 1]],
    [
      'weight',
      `${weight}, reaching ${neighbours ? counted(neighbours, 'neighbour') : `${reach} spacings`}`,
    ],
    ['estimated error', error === undefined ? 'not estimated' : `${brief(100 * error, 2)}%`],
  ]);
  if (statics) {
    listing.section('Peaks (SI)');
    listing.table(
      [...peaks].map(([name, { value, position }]) => [
        name,
        brief(value),
        `at ${briefPoint(position)}`,
      ]),
    );
    if (stressChange > UNSETTLED) {
      listing.line(
        `  The peak stress changes by ${brief(100 * stressChange, 2)}% with the spacing. At a point load,`,
      );
      listing.line('  a sharp inner corner or the tip of a crack, the theory makes it infinite.');
    }
    const sag = (peaks.get('maxDeflection')?.value ?? 0) / structure.thickness;
    if (sag > 0.5)
      listing.line(
        `  The deflection is ${brief(sag, 2)} thicknesses, so linear theory may not hold.`,
      );
    listing.section('Reactions (N, and N m about the origin)');
    const rows = model.supports.map(({ name }, at) => [
      name,
      ...statics.reactions[at].map((value) => brief(value)),
    ]);
    listing.table([['', 'Fx', 'Fy', 'Fz', 'Mx', 'My', 'Mz'], ...rows]);
    columns(listing, 'Points (SI)', pointValues(structure, statics));
  }
  columns(
    listing,
    'Crack tips (SI, and degrees)',
    new Map(intensities.map((tip, at) => [`tip${at + 1}`, tipValues(tip)])),
  );
  if (modes.length > 0) listing.section('Natural frequencies (Hz)');
  listing.table(modes.map(({ frequency }, at) => [String(at + 1), brief(frequency)]));
  return listing;
}
