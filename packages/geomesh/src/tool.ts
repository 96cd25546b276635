import { extname } from 'node:path';
import { formatNamed } from '@fieldline/formats/meshes';
import { elementCount, meshDimension, regionMeasures } from '@fieldline/mesh';
import { Listing, reportRegions, scriptOf, writeMesh, type Tool } from '@fieldline/toolkit';
import { planGrid } from './grid.ts';
import { planLayers } from './layers/mesh.ts';
import { isNamelist } from './layers/namelist.ts';
import { planWell } from './well/tube.ts';

export function geomeshTool(to = 'vtu'): Tool {
  return {
    name: 'geomesh',
    extensions: ['.gin', '.in', '.dat'],
    async run(job) {
      const format = formatNamed(to);
      const source = scriptOf(job);
      const isGrid = extname(job.input).toLowerCase() === '.gin';
      const build = (isGrid ? planGrid : isNamelist(source) ? planLayers : planWell)(job, source);
      if (job.options.check) return;
      await job.progress('meshing');
      const listing = new Listing();
      const mesh = build(listing);
      Object.assign(job.metrics, { nodes: mesh.points.length / 3, elements: elementCount(mesh) });
      reportRegions(job, listing, meshDimension(mesh), regionMeasures(mesh), mesh.regionNames);
      await job.progress('writing');
      writeMesh(job, format, mesh);
      listing.write(job, '.gls');
    },
  };
}
