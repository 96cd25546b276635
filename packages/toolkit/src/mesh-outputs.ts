// What every tool that makes an unstructured mesh writes and reports of it.
import type { MeshFormat } from '@fieldline/formats/meshes';
import type { Mesh } from '@fieldline/mesh';
import { brief } from '@fieldline/script';
import type { Job } from './job.ts';
import type { Listing } from './listing.ts';
import { writeUnlessInput } from './meshes.ts';

/** Writes PREFIX with the format's extension, unless the job has written that name already. */
export function writeMesh(job: Job, format: MeshFormat, mesh: Mesh): void {
  const name = job.prefix + job.extension(format.extensions[0]);
  if (!job.outputs.names().includes(name))
    writeUnlessInput(job, name, format.write(mesh, job.warn));
}

/** The metrics `volume` and `regionNVolume`, or those of area or length, and their table. */
export function reportRegions(
  job: Job,
  listing: Listing,
  dimension: number,
  measures: ReadonlyMap<number, number>,
  names: Mesh['regionNames'],
): void {
  const noun = ['Length', 'Area', 'Volume'][dimension - 1];
  const rows = [...measures].sort(([a], [b]) => a - b);
  job.metrics[noun.toLowerCase()] = rows.reduce((sum, [, measure]) => sum + measure, 0);
  for (const [region, measure] of rows) job.metrics[`region${region}${noun}`] = measure;
  listing.section('Regions');
  listing.table([
    ['Region', noun, 'Name'],
    ...rows.map(([region, size]) => [`${region}`, brief(size, 7), names.get(region) ?? '']),
  ]);
}
