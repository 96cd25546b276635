// The mesh file, the metrics and the listing.
import {
  blockRanges,
  cellMeasures,
  concatenated,
  type CellBlock,
  type CellType,
  type Mesh,
} from '@fieldline/mesh';
import { brief } from '@fieldline/script';
import { Listing, type Job } from '@fieldline/toolkit';
import type { Model } from './assembly/assemble.ts';

const COUNTS: Partial<Record<CellType, string>> = {
  hexahedron: 'hexahedra',
  prism: 'prisms',
  pyramid: 'pyramids',
  tetra: 'tetrahedra',
  quad: 'quadrilaterals',
  triangle: 'triangles',
};

/** The model with its fields, and with a cell of no region for each face of a set. */
export function meshToWrite(
  { mesh, faceSets, thickness, solidCount }: Model,
  qualities: Float64Array,
): Mesh {
  const numbers = new Map<string, number>();
  const owners: number[] = [];
  const blocks = (['quad', 'triangle'] as const).flatMap((type): CellBlock[] => {
    const nodes: number[] = [];
    for (const face of faceSets.flatMap(({ faces }) => faces)) {
      const key = `${face.cell} ${face.side}`;
      if (face.nodes.length !== (type === 'quad' ? 4 : 3) || numbers.has(key)) continue;
      numbers.set(key, qualities.length + owners.length);
      owners.push(face.cell);
      nodes.push(...face.nodes);
    }
    return nodes.length > 0 ? [{ type, nodes: Int32Array.from(nodes) }] : [];
  });
  const faceGroups = faceSets.map(({ name, faces }) => ({
    name,
    members: Int32Array.from(faces, ({ cell, side }) => numbers.get(`${cell} ${side}`) ?? 0).sort(),
  }));
  const fields = Object.entries({
    scaledJacobian: qualities,
    ...(solidCount < thickness.length && { thickness }),
  });
  return {
    ...mesh,
    blocks: [...mesh.blocks, ...blocks],
    cellRegion: concatenated([mesh.cellRegion, new Int32Array(owners.length)]),
    cellGroups: [...mesh.cellGroups, ...faceGroups],
    cellFields: fields.map(([name, values]) => ({
      name,
      components: 1,
      values: concatenated([values, Float64Array.from(owners, (cell) => values[cell])]),
    })),
  };
}

export function report(
  job: Job,
  model: Model,
  qualities: Float64Array,
  counts: Readonly<Record<string, number>>,
): void {
  const { mesh, solidCount } = model;
  const totals = new Map(
    [...mesh.regionNames.keys()].map((number) => [number, { cells: 0, volume: 0, area: 0 }]),
  );
  cellMeasures(mesh).forEach((measure, cell) => {
    const total = totals.get(mesh.cellRegion[cell]);
    if (!total) return;
    total.cells++;
    if (cell < solidCount) total.volume += measure;
    else total.area += Math.abs(measure);
  });
  const sum = (key: 'volume' | 'area'): number =>
    [...totals.values()].reduce((all, total) => all + total[key], 0);
  const figures = {
    ...counts,
    nodes: mesh.points.length / 3,
    mergedNodes: model.mergedNodes,
    elements: qualities.length,
    ...Object.fromEntries(
      blockRanges(mesh.blocks).map(({ type, count }) => [COUNTS[type] ?? type, count]),
    ),
    ...(solidCount > 0 && { volume: sum('volume') }),
    ...(solidCount < qualities.length && { area: sum('area') }),
    minScaledJacobian: qualities.reduce((least, quality) => Math.min(least, quality)),
  };
  Object.assign(job.metrics, figures);
  for (const [number, { volume, area }] of totals) {
    if (volume !== 0) job.metrics[`region${number}Volume`] = volume;
    if (area !== 0) job.metrics[`region${number}Area`] = area;
  }
  const listing = new Listing();
  listing.section('Mesh, in the units of the deck');
  listing.table(Object.entries(figures).map(([name, value]) => [name, brief(value, 9)]));
  listing.section('Materials');
  listing.table([
    ['material', 'elements', 'volume', 'shell area'],
    ...[...totals].map(([number, { cells, volume, area }]) =>
      [number, cells, volume, area].map((value) => brief(value, 9)),
    ),
  ]);
  const sets = [
    ...mesh.nodeGroups.map(({ name, members }) => [name, String(members.length), 'nodes']),
    ...model.faceSets.map(({ name, faces }) => [name, String(faces.length), 'faces']),
    ...mesh.cellGroups.map(({ name, members }) => [name, String(members.length), 'cells']),
  ];
  if (sets.length > 0) listing.section('Sets');
  listing.table(sets);
  listing.write(job, '.bls');
}
