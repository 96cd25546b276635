// The metrics, the warnings and the .MLS listing.
import { curveAt } from '@fieldline/mesh';
import { brief, briefPoint, type Warn } from '@fieldline/script';
import type { Listing } from '@fieldline/toolkit';
import type { Graph } from './geometry/graph.ts';
import type { Labels } from './labels.ts';
import type { Settings } from './model.ts';
import { areaError, degreesOf, type Survey } from './survey.ts';

const NOTABLE_AREA_ERROR = 0.05;
/** By engine: a lower quality than this, away from sharp corners, gives a warning. */
const EXPECTED_QUALITY = { Structured: 0, Triangles: Math.sin((25 * Math.PI) / 180), Quads: 0.3 };

export function meshMetrics(survey: Survey, engine: Settings['engine']): Record<string, number> {
  const { elements, inverted, worst, worstElsewhere, shortestEdge, longestEdge, regions } = survey;
  const [name, measure] =
    engine === 'Quads'
      ? ['minScaledJacobian', ({ quality }: Survey['worst']) => quality]
      : ['minAngle', degreesOf];
  const ofRegions = [...regions].flatMap(([number, region]) => {
    const { elements: count, nodes, area, modelArea } = region;
    const values =
      count === 0
        ? { Nodes: nodes }
        : { Elements: count, Area: area, ...(modelArea !== undefined && { ModelArea: modelArea }) };
    return Object.entries(values).map(([key, value]) => [`region${number}${key}`, value] as const);
  });
  return {
    elements,
    invertedElements: inverted,
    [name]: measure(worst),
    ...(engine !== 'Structured' && { [`${name}AwayFromCorners`]: measure(worstElsewhere) }),
    worstElementX: worst.at[0],
    worstElementY: worst.at[1],
    minEdgeLength: shortestEdge,
    maxEdgeLength: longestEdge,
    maxAreaError: Math.max(...[...regions.values()].map((region) => Math.abs(areaError(region)))),
    ...Object.fromEntries(ofRegions),
  };
}

export function warnOfDoubts(
  { regions, worstElsewhere }: Survey,
  engine: Settings['engine'],
  warn: Warn,
): void {
  for (const [number, region] of regions) {
    if (!(Math.abs(areaError(region)) > NOTABLE_AREA_ERROR)) continue;
    warn(
      `region ${number} has an area of ${brief(region.area, 4)} in the mesh and ${brief(region.modelArea ?? 0, 4)} as drawn; use smaller cells`,
    );
  }
  if (worstElsewhere.quality <= 0 || worstElsewhere.quality >= EXPECTED_QUALITY[engine]) return;
  const fault =
    engine === 'Quads'
      ? `a scaled Jacobian of ${brief(worstElsewhere.quality, 2)}`
      : `an angle of ${brief(degreesOf(worstElsewhere), 3)}°`;
  warn(`the element at ${briefPoint(worstElsewhere.at)} has ${fault}`);
}

export function listRegions(
  listing: Listing,
  { regions }: Survey,
  graph: Graph,
  { numbers }: Labels,
): void {
  listing.section('Regions, as comments to paste into a solver script');
  listing.table(
    [['NReg', 'RegName'], ...[...regions].map(([number, { name }]) => [`${number}`, name])],
    '*  ',
  );
  listing.section('Areas, in mesh units');
  listing.table([
    ['Region', 'Name', 'Elements', 'Nodes', 'Area', 'As drawn', 'Difference'],
    ...[...regions].map(([number, region]) => {
      const { name, elements, nodes, area, modelArea } = region;
      const drawn =
        modelArea === undefined || elements === 0
          ? ['', '']
          : [brief(modelArea, 7), `${brief(Math.round(1e5 * areaError(region)) / 1e3 + 0)}%`];
      return [
        `${number}`,
        name,
        `${elements}`,
        `${nodes}`,
        elements > 0 ? brief(area, 7) : '',
        ...drawn,
      ];
    }),
  ]);
  listing.section('Outlines of the filled regions, sorted');
  const rows = graph.loops.flatMap((loops, owner) =>
    loops.flatMap((loop, at) =>
      loop.map(({ index, isReversed }) => {
        const { curve, place } = graph.regions[owner].vectors[index];
        const ends = [0, 1].map((t) =>
          briefPoint(
            curveAt(curve, isReversed ? 1 - t : t).map((value) => Number(value.toFixed(12))),
          ),
        );
        return [
          `${numbers[owner]}`,
          `${at + 1}`,
          `${place.line ?? ''}`,
          curve.kind === 'ellipse' ? 'arc' : curve.kind,
          ...ends,
        ];
      }),
    ),
  );
  listing.table([['Region', 'Loop', 'Line', 'Kind', 'From', 'To'], ...rows]);
}
