import { readUtm } from '@fieldline/formats/geometry';
import { outerTriangles, boundsOfPoints, enclosure } from '@fieldline/mesh';
import type { Tool } from '@fieldline/toolkit';
import { boundsMetrics } from './metrics.ts';

export const utmTool: Tool = {
  name: 'utm',
  extensions: ['.utm'],
  takesResult: true,
  isQuery: true,
  async run(job) {
    if (job.options.check) return;
    await job.progress('reading');
    const mesh = job.read(job.input, readUtm);
    const { area, volume } = enclosure(outerTriangles(mesh));
    const counts = { nodes: mesh.points.length / 3, elements: mesh.tetrahedra.length / 4 };
    Object.assign(job.metrics, counts, boundsMetrics(boundsOfPoints(mesh.points)), {
      area,
      volume,
    });
  },
};
