import { gap2, type Point2 } from '@fieldline/mesh';
import { modelAreas } from './geometry/model-areas.ts';
import type { Labels } from './labels.ts';
import { cellArea, cellCentre, cellQuality, placeAfter, type PlaneMesh } from './plane-mesh.ts';
import type { UnstructuredMesh } from './unstructured/engine.ts';

export interface RegionSurvey {
  readonly name: string;
  elements: number;
  nodes: number;
  area: number;
  modelArea?: number;
}

/** The measurements of a finished mesh. Quality is the least sine of an element's angles. */
export interface Survey {
  readonly regions: ReadonlyMap<number, RegionSurvey>;
  readonly elements: number;
  readonly inverted: number;
  readonly worst: { readonly quality: number; readonly at: Point2 };
  /** The same, leaving out the elements at sharp corners of the outlines. */
  readonly worstElsewhere: Survey['worst'];
  readonly shortestEdge: number;
  readonly longestEdge: number;
}

/** With `isAsDrawn`, the regions should have the areas of their outlines. */
export function surveyMesh(
  mesh: PlaneMesh,
  labels: Labels,
  sharpCorners: UnstructuredMesh['sharpCorners'],
  isAsDrawn: boolean,
): Survey {
  const { x, y, cells, width, graph } = mesh;
  const regions = new Map(
    [...labels.names]
      .sort(([a], [b]) => a - b)
      .map(([number, name]): [number, RegionSurvey] => [
        number,
        { name, elements: 0, nodes: 0, area: 0 },
      ]),
  );
  const byNumber: RegionSurvey[] = [];
  for (const [number, region] of regions) byNumber[number] = region;
  labels.nodeRegion.forEach((region) => region > 0 && byNumber[region].nodes++);
  for (const [owner, area] of isAsDrawn ? modelAreas(graph).entries() : []) {
    const region = byNumber[labels.numbers[owner]];
    if (graph.regions[owner].filled) region.modelArea = (region.modelArea ?? 0) + area;
  }
  let [elements, inverted, shortest, longest] = [0, 0, Infinity, 0];
  let worst: Survey['worst'] = { quality: Infinity, at: [0, 0] };
  let worstElsewhere = worst;
  labels.cellRegion.forEach((region, cell) => {
    if (region === 0) return;
    elements++;
    byNumber[region].elements++;
    byNumber[region].area += cellArea(mesh, cell);
    for (let place = width * cell; place < width * (cell + 1); place++) {
      const next = cells[placeAfter(place, width)];
      const square = (x[next] - x[cells[place]]) ** 2 + (y[next] - y[cells[place]]) ** 2;
      if (square < shortest) shortest = square;
      if (square > longest) longest = square;
    }
    const quality = cellQuality(mesh, cell);
    if (quality <= 0) inverted++;
    if (quality >= worstElsewhere.quality) return;
    const at = cellCentre(mesh, cell);
    if (quality < worst.quality) worst = { quality, at };
    if (!sharpCorners.some(({ corner, reach }) => gap2(graph.corners[corner].point, at) < reach))
      worstElsewhere = { quality, at };
  });
  if (worstElsewhere.quality === Infinity) worstElsewhere = worst;
  return {
    regions,
    elements,
    inverted,
    worst,
    worstElsewhere,
    shortestEdge: Math.sqrt(shortest),
    longestEdge: Math.sqrt(longest),
  };
}

export function areaError({ area, modelArea = area }: RegionSurvey): number {
  return area === 0 ? 0 : area / modelArea - 1;
}

/** A triangle's least sine is that of its smallest angle. */
export function degreesOf({ quality }: Survey['worst']): number {
  return (Math.asin(quality) * 180) / Math.PI;
}
