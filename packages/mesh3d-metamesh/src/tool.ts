import { writeMdf } from '@fieldline/formats';
import { nodeCount, nodePosition } from '@fieldline/mesh';
import { briefPoint, counted, InputError, ScriptReader } from '@fieldline/script';
import { ComputationError, requireMemory, scriptOf, type Job, type Tool } from '@fieldline/toolkit';
import { foundationShape } from './foundation.ts';
import { generateMesh, type GeneratedMesh } from './generate.ts';
import type { MeshScript } from './model.ts';
import { describeCell, meshListing, meshMetrics } from './results.ts';
import { readMeshScript } from './script.ts';
import { surveyMesh } from './survey.ts';

/** Three coordinates, three labels and a few marks. */
const BYTES_PER_NODE = 36;
const MAX_NODES = 1e9;

export const metameshTool: Tool = {
  name: 'metamesh',
  extensions: ['.min'],
  async run(job) {
    const script = readMeshScript(new ScriptReader(scriptOf(job), job.parameters, job.warn));
    admit(script);
    if (job.options.check) return;
    const mesh = await generateMesh(script, job.warn, job.progress);
    warnOfRetreat(mesh, job);
    await job.progress('writing');
    const survey = surveyMesh(mesh.grid);
    Object.assign(job.metrics, meshMetrics(mesh, survey));
    job.write('.mdf', writeMdf(mesh.grid, script.encoding));
    meshListing(script, mesh, survey).write(job, '.mls');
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

function warnOfRetreat({ grid, repair: { retreated } }: GeneratedMesh, job: Job): void {
  if (retreated.length === 0) return;
  job.warn(
    `${counted(retreated.length, 'node')} had to be drawn back from the surface to keep elements ` +
      `valid, first near ${briefPoint(nodePosition(grid, retreated[0]))}; smaller cells would fit better`,
  );
}
