import { brief, briefPoint, counted } from '@fieldline/script';
import type { Hole } from './holes.ts';
import type { MendedSurface } from './mend.ts';

const HOLES_SHOWN = 4;

export function describeHoles(holes: readonly Hole[]): string {
  const edges = holes.reduce((sum, hole) => sum + hole.edges, 0);
  const shown = holes.slice(0, HOLES_SHOWN).map(({ centre, width }) => {
    // A centre that is zero but for round-off is shown as zero.
    const at = centre.map((value) => (Math.abs(value) < 1e-6 * width ? 0 : value));
    return `${brief(width, 3)} across at ${briefPoint(at)}`;
  });
  const rest = holes.length > HOLES_SHOWN ? `; and ${holes.length - HOLES_SHOWN} smaller` : '';
  return `${counted(edges, 'unpaired edge')} round ${counted(holes.length, 'hole')}: ${shown.join('; ')}${rest}`;
}

/** Rows for a listing. */
export function describeSurface(surface: MendedSurface): string[][] {
  const { facets, shells, bounds, measures, overlaps, repairs, holes } = surface;
  return [
    ['Facets', String(facets)],
    ['Connected surfaces', `${shells}${overlaps ? ', which touch or overlap' : ''}`],
    ['Limits', `${briefPoint(bounds.min)} to ${briefPoint(bounds.max)}`],
    [overlaps ? 'Sum of volumes' : 'Volume', brief(measures.volume, 7)],
    ['Area', brief(measures.area, 7)],
    ['Facets dropped as empty or repeated', String(repairs.dropped)],
    ['Unpaired edges welded', String(repairs.seams)],
    ['Facets turned to face outward', String(repairs.flipped)],
    ['Holes', holes.length > 0 ? describeHoles(holes) : 'none'],
  ];
}
