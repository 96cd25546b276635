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
import type { ModelVolume } from './model-volume.ts';

export interface RegionSurvey {
  readonly number: number;
  readonly name: string;
  readonly elements: number;
  readonly nodes: number;
  /** In mesh units. */
  readonly volume: number;
  readonly modelVolume: number;
  readonly isModelExact: boolean;
  readonly sharedArea: number;
  readonly wallArea: number;
}

/** The measurements of a finished mesh. */
export interface Survey {
  /** Those that have a node, an element, or a volume in the model. */
  readonly regions: readonly RegionSurvey[];
  readonly quality: GridQuality;
}

export function surveyMesh(grid: HexGrid, model: ReadonlyMap<number, ModelVolume>): Survey {
  const isBox = markBoxCells(grid);
  const highest = Math.max(highestRegion(grid), ...model.keys());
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
      volume: volumes[number] ?? 0,
      modelVolume: model.get(number)?.volume ?? 0,
      isModelExact: model.get(number)?.isExact ?? true,
      sharedArea: shared[number] ?? 0,
      wallArea: onWalls[number] ?? 0,
    };
  });
  return {
    regions: regions.filter((region) => region.elements + region.nodes + region.modelVolume > 0),
    quality: gridQuality(grid, isBox),
  };
}

/** How much larger the meshed volume is, as a share of the model's. */
export function volumeError({ volume, modelVolume }: RegionSurvey): number {
  return volume === modelVolume ? 0 : (volume - modelVolume) / (modelVolume || volume);
}
