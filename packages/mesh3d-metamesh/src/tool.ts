import { writeMdf } from '@fieldline/formats';
import { describeRegion, nodeCount, nodePosition } from '@fieldline/mesh';
import { brief, briefPoint, counted, InputError, ScriptReader } from '@fieldline/script';
import {
  ComputationError,
  Listing,
  requireMemory,
  scriptOf,
  type Job,
  type Tool,
} from '@fieldline/toolkit';
import { assemble } from './assembly.ts';
import { foundationShape } from './foundation.ts';
import { generateMesh, type GeneratedMesh } from './generate.ts';
import { modelVolumes } from './model-volume.ts';
import type { MeshScript } from './model.ts';
import { describeCell, listMesh, meshMetrics } from './results.ts';
import { readMeshScript } from './script.ts';
import { surveyMesh, volumeError, type Survey } from './survey.ts';
import { openWorkshop } from './workshop.ts';

/** Three coordinates, three labels and a few marks. */
const BYTES_PER_NODE = 50;
const MAX_NODES = 1e9;
const NOTABLE_VOLUME_ERROR = 0.05;

export const metameshTool: Tool = {
  name: 'metamesh',
  extensions: ['.min'],
  async run(job) {
    const script = readMeshScript(new ScriptReader(scriptOf(job), job.parameters, job.warn));
    admit(script);
    if (job.options.check) return;
    const listing = new Listing();
    const assembly = assemble(script.parts, openWorkshop(job, listing));
    const mesh = await generateMesh(script, assembly, job.warn, job.progress);
    const model = await modelVolumes(mesh.foundation, assembly.bodies, job.progress);
    await job.progress('writing');
    const survey = surveyMesh(mesh.grid, model);
    warnOfDisplacement(mesh, job);
    warnOfVolumes(mesh, survey, job);
    Object.assign(job.metrics, meshMetrics(mesh, survey));
    job.write('.mdf', writeMdf(mesh.grid, script.encoding));
    listMesh(listing, script, mesh, survey);
    listing.write(job, '.mls');
    const { invertedCells, worstCell } = survey.quality;
    if (invertedCells === 0) return;
    throw new ComputationError(
      `the mesh has ${counted(invertedCells, 'inverted element')}; the worst is ${describeCell(mesh, worstCell)}`,
      'Turn AutoCorrect on, use smaller cells there, or lower the strength in its Surface line.',
    );
  },
};

function admit({ zones, place }: MeshScript): void {
  const shape = foundationShape(zones);
  const nodes = nodeCount(shape);
  const what = `${shape.nx} × ${shape.ny} × ${shape.nz} nodes`;
  requireMemory(nodes * BYTES_PER_NODE, what, place);
  if (nodes > MAX_NODES) throw new InputError(`${what} are more than the limit of 1e9`, place);
}

function warnOfDisplacement({ grid, repair: { displaced } }: GeneratedMesh, job: Job): void {
  if (displaced.length === 0) return;
  job.warn(
    `${counted(displaced.length, 'node')} had to leave the model by over a fifth of a cell to keep elements ` +
      `valid, first near ${briefPoint(nodePosition(grid, displaced[0]))}; smaller cells would fit better`,
  );
}

function warnOfVolumes({ grid }: GeneratedMesh, { regions }: Survey, job: Job): void {
  for (const region of regions.filter((one) => Math.abs(volumeError(one)) > NOTABLE_VOLUME_ERROR)) {
    job.warn(
      `${describeRegion(grid.regionNames, region.number)} has a volume of ${brief(region.volume, 4)} in the mesh ` +
        `and ${brief(region.modelVolume, 4)} in the model; fit its surface, or use smaller cells`,
    );
  }
}
