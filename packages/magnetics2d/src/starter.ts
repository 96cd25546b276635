// A script to start from, with a line for each region of a mesh.
import { basename } from 'node:path';
import type { Mesh } from '@fieldline/mesh';
import { usageOf } from '@fieldline/script';
import { readMeshFile, writeStarterScript, type Tool } from '@fieldline/toolkit';
import { NO_EFFECT } from './script/common-commands.ts';
import type { Language } from './script/read.ts';
import { PLANE_MESH_EXTENSIONS, requirePlane } from './setup/mesh.ts';

function starterOf({ settings, regions }: Language, file: string, mesh: Mesh): string[] {
  const numbers = new Set(mesh.cellRegion);
  for (const region of mesh.nodeRegion ?? []) numbers.add(region);
  numbers.delete(0);
  const groups = [...mesh.cellGroups, ...mesh.nodeGroups].map(({ name }) => name);
  const named = new Set(mesh.regionNames.values());
  return [
    '* Replace the ? with the unit of the mesh. Then add a line for each region that is not empty space.',
    `Set Mesh "${file}"`,
    'Set DUnit ?',
    '',
    ...[...settings, ...regions]
      .filter(({ name, summary }) => summary !== NO_EFFECT && !/^Set (?:Mesh|DUnit)$/.test(name))
      .map(({ name, args }) => `* ${usageOf(name, args)}`),
    '',
    ...(numbers.size > 0 ? [...numbers] : [1])
      .sort((a, b) => a - b)
      .map((region) => `* region ${region} ${mesh.regionNames.get(region) ?? ''}`.trimEnd()),
    ...[...new Set(groups)].filter((name) => !named.has(name)).map((name) => `* group ${name}`),
    '',
    'EndFile',
  ];
}

/** Takes a mesh, and writes a script for `solver`. */
export function starterTool(solver: Tool, language: Language): Tool {
  return {
    name: `${solver.name}-starter`,
    extensions: PLANE_MESH_EXTENSIONS,
    async run(job) {
      const file = basename(job.input);
      const mesh = await readMeshFile(job, job.input);
      requirePlane(mesh, file, { file });
      writeStarterScript(job, solver.extensions[0], starterOf(language, file, mesh));
    },
  };
}
