import {
  countLabels,
  gridQuality,
  highestRegion,
  markBoxCells,
  regionAreas,
  regionVolumes,
  type GridQuality,
  type HexGrid,
} from '@fieldline/mesh';

export interface RegionSurvey {
  readonly number: number;
  readonly name: string;
  readonly elements: number;
  readonly nodes: number;
  /** In mesh units. */
  readonly volume: number;
  readonly sharedArea: number;
  readonly wallArea: number;
}

/** The measurements of a finished mesh. */
export interface Survey {
  /** Those that have a node or an element. */
  readonly regions: readonly RegionSurvey[];
  readonly quality: GridQuality;
}

export function surveyMesh(grid: HexGrid): Survey {
  const isBox = markBoxCells(grid);
  const highest = highestRegion(grid);
  const elements = countLabels(grid.cellRegion, highest);
  const nodes = countLabels(grid.nodeRegion, highest);
  const volumes = regionVolumes(grid, isBox);
  const { shared, onWalls } = regionAreas(grid);
  const regions = Array.from({ length: highest }, (_, index) => {
    const number = index + 1;
    return {
      number,
      name: grid.regionNames[index] ?? '',
      elements: elements[number],
      nodes: nodes[number],
      volume: volumes[number],
      sharedArea: shared[number],
      wallArea: onWalls[number],
    };
  });
  return {
    regions: regions.filter((region) => region.elements + region.nodes > 0),
    quality: gridQuality(grid, isBox),
  };
}
