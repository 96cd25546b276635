import { basename, dirname, extname, resolve } from 'node:path';
import { readPoints } from '@fieldline/formats';
import { formatNamed, MESH_EXTENSIONS } from '@fieldline/formats/meshes';
import { readMeshFile, type Tool } from '@fieldline/toolkit';
import { runOnMesh } from './mesh-run.ts';
import { checkSettings, type Settings } from './settings.ts';

const DECKS = ['.x3d', '.lgi', '.in', '.deck'];
const POINTS = ['.xyz', '.csv', '.tsv', '.txt', '.pts', '.node'];

export function tetrahedralizerTool(settings: Settings): Tool {
  return {
    name: 'tetrahedralizer',
    extensions: DECKS,
    takesResult: true,
    resultExtensions: MESH_EXTENSIONS,
    prefixOf(input, { outDir = dirname(input) }) {
      const extension = extname(input);
      const collides =
        resolve(outDir) === dirname(input) &&
        extension.toLowerCase() === formatNamed(settings.to ?? 'vtu').extensions[0];
      return basename(input, extension) + (collides ? '-tets' : '');
    },
    async run(job) {
      const extension = extname(job.input).toLowerCase();
      checkSettings(settings, DECKS.includes(extension));
      if (DECKS.includes(extension))
        return (await import('./deck/run.ts')).runDeck(job, settings.to ?? 'vtu');
      if (job.options.check) return;
      await job.progress('reading');
      const mesh = POINTS.includes(extension)
        ? job.read(job.input, readPoints)
        : await readMeshFile(job, job.input);
      return runOnMesh(job, mesh, settings);
    },
  };
}
