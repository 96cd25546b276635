import { writeNou } from '@fieldline/formats/magnetics';
import { ScriptReader } from '@fieldline/script';
import { Listing, scriptOf, type Tool } from '@fieldline/toolkit';
import { checkConductors } from './conductors.ts';
import { report, watched } from './run.ts';
import { NELSON_LANGUAGE } from './script/nelson-commands.ts';
import { readMagneticScript } from './script/read.ts';
import { Materials } from './setup/materials.ts';
import { loadMesh } from './setup/mesh.ts';
import { requireReference, setUp } from './setup/problem.ts';
import { solveEddy } from './solve/eddy.ts';

export const NELSON: Tool = {
  name: 'nelson',
  extensions: ['.nin'],
  async run(job) {
    const reader = new ScriptReader(scriptOf(job), job.parameters, job.warn);
    const script = readMagneticScript(reader, NELSON_LANGUAGE);
    if (job.options.check) return;
    await job.progress('reading the mesh');
    const mesh = await loadMesh(job, script);
    const problem = setUp(mesh, script, new Materials(job, script), job.warn);
    requireReference(problem, script, 'Potential', job.warn);
    const { frequency, unitsPerMetre } = script;
    const tolerance = Math.max(1e-11, Math.min(1e-9, script.tolerance ?? 1));
    const outcome = await watched(job, script, tolerance, (stopping) =>
      solveEddy(problem, frequency, stopping),
    );
    const mu = new Float64Array(mesh.triangles.region).map(
      (region) => 1 / (problem.materials.get(region)?.laws[0].slope(0) ?? 1),
    );
    const fields = { flux: outcome.flux, permeability: [mu, mu] as const };
    const solution = { ...problem, ...fields, unitsPerMetre, frequency };
    checkConductors(job, script, solution, mesh.members);
    await report(job, script, {
      solution,
      outcome,
      grid: mesh.grid,
      listing: new Listing(),
      extensions: ['.nou', '.nls'],
      write: writeNou,
    });
  },
};
