// The metrics and the .MLS listing.
import { AXES, AXIS_NAMES, cellCount, gridBounds, nodeCount, nodeIndices } from '@fieldline/mesh';
import { brief, briefPoint, counted } from '@fieldline/script';
import type { Listing } from '@fieldline/toolkit';
import { cellCentre } from './foundation.ts';
import type { GeneratedMesh } from './generate.ts';
import type { MeshScript } from './model.ts';
import { volumeError, type Survey } from './survey.ts';

export function meshMetrics(
  { grid, foundation }: GeneratedMesh,
  survey: Survey,
): Record<string, number> {
  const [worstElementX, worstElementY, worstElementZ] = cellCentre(
    foundation,
    survey.quality.worstCell,
  );
  const { quality, regions } = survey;
  return {
    nodes: nodeCount(grid),
    elements: cellCount(grid),
    distortedElements: quality.distortedCells,
    invertedElements: quality.invertedCells,
    minScaledJacobian: quality.worst,
    worstElementX,
    worstElementY,
    worstElementZ,
    maxVolumeError: Math.max(...regions.map((region) => Math.abs(volumeError(region)))),
    ...Object.fromEntries(
      regions.flatMap((region) =>
        Object.entries(
          region.volume + region.modelVolume === 0
            ? { Nodes: region.nodes }
            : {
                Volume: region.volume,
                ModelVolume: region.modelVolume,
                VolumeError: volumeError(region),
                SharedArea: region.sharedArea,
              },
        ).map(([name, value]) => [`region${region.number}${name}`, value]),
      ),
    ),
  };
}

export function listMesh(
  listing: Listing,
  script: MeshScript,
  mesh: GeneratedMesh,
  survey: Survey,
): void {
  listFoundation(listing, script, mesh);
  listing.section('Regions, as comments to paste into a solver script');
  const names = survey.regions.map(({ number, name }) => [String(number), name]);
  listing.table([['NReg', 'RegName'], ...names], '*  ');
  listing.section('Parts');
  listing.table([
    ['Part', 'Name', 'Type', 'Region'],
    ...script.parts.map(({ number, name, type, region }) => [
      `${number}`,
      name ?? '',
      type,
      region === 0 ? 'by interval' : `${region}`,
    ]),
  ]);
  listMeasures(listing, mesh, survey);
  listQuality(listing, mesh, survey);
}

function listFoundation(listing: Listing, script: MeshScript, { grid }: GeneratedMesh): void {
  listing.section('Foundation mesh');
  const nodes = `${grid.nx} × ${grid.ny} × ${grid.nz} = ${counted(nodeCount(grid), 'node')}`;
  listing.line(`  ${nodes}, ${counted(cellCount(grid), 'element')}`);
  const zones = AXES.flatMap((axis) =>
    script.zones[axis].map(({ from, to, cells }) => [
      AXIS_NAMES[axis],
      ...[from, to, cells, (to - from) / cells].map((value) => brief(value)),
    ]),
  );
  listing.table([['Axis', 'From', 'To', 'Cells', 'Size'], ...zones]);
}

function listMeasures(listing: Listing, { grid }: GeneratedMesh, { regions }: Survey): void {
  listing.section('Volumes and areas, in mesh units');
  listing.table([
    ['Region', 'Name', 'Elements', 'Nodes', 'Volume', 'Shared area', 'Area on box faces'],
    ...regions.map((region) => [
      String(region.number),
      region.name,
      String(region.elements),
      String(region.nodes),
      ...[region.volume, region.sharedArea, region.wallArea].map((value) => brief(value, 7)),
    ]),
  ]);
  listing.section('The mesh against the model');
  listing.table([
    ['Region', 'Meshed volume', 'Model volume', 'Difference', 'Model volume is'],
    ...regions
      .filter(({ volume, modelVolume }) => volume + modelVolume > 0)
      .map((region) => [
        String(region.number),
        brief(region.volume, 7),
        brief(region.modelVolume, region.isModelExact ? 7 : 5),
        `${(100 * volumeError(region)).toFixed(3).replace(/^-(?=[0.]*$)/, '')}%`,
        region.isModelExact ? 'exact' : 'sampled',
      ]),
  ]);
  const { min, max } = gridBounds(grid);
  const box = AXES.reduce<number>((product, axis) => product * (max[axis] - min[axis]), 1);
  const total = regions.reduce((sum, { volume }) => sum + volume, 0);
  listing.table([
    ['Volume of the box', brief(box, 10)],
    ['Volume of all elements', brief(total, 10)],
    ['Relative difference', brief(total / box - 1, 2)],
  ]);
}

function listQuality(listing: Listing, mesh: GeneratedMesh, { quality }: Survey): void {
  const { invertedByPass, displaced } = mesh.repair;
  listing.section('Element integrity');
  listing.table([
    ['Fitted nodes', String(mesh.fittedNodes)],
    ['Inverted after fitting, then after each repair pass', invertedByPass.join(', ')],
    ['Nodes moved off the model by over a fifth of a cell', String(displaced.length)],
    ['Inverted elements in the mesh', String(quality.invertedCells)],
    ['Elements that are not boxes', String(quality.distortedCells)],
    [
      'Least scaled Jacobian',
      `${brief(quality.worst, 3)}, in ${describeCell(mesh, quality.worstCell)}`,
    ],
  ]);
}

export function describeCell({ grid, foundation }: GeneratedMesh, cell: number): string {
  const indices = nodeIndices(grid, cell).join(', ');
  return `element [${indices}] at ${briefPoint(cellCentre(foundation, cell))}`;
}
