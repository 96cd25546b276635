import { basename, dirname, join } from 'node:path';
import {
  readVolumeHeader,
  readVoxels,
  writeSamples,
  type Samples,
} from '@fieldline/formats/geometry';
import { displayPath, type Job, type Tool } from '@fieldline/toolkit';
import { valueRange } from '../shapes/sampled-field.ts';

export const mmiTool: Tool = {
  name: 'mmi',
  extensions: ['.hdr', '.nii'],
  takesResult: true,
  inputFor: (operand) => operand.replace(/\.img$/i, '.hdr'),
  async run(job) {
    if (job.options.check) return;
    await job.progress('reading');
    const header = job.read(job.input, readVolumeHeader);
    const partner = join(dirname(job.input), `${job.prefix}.img`);
    const hint = 'It belongs beside the header, with the same name.';
    const voxels = header.isWhole
      ? job.input
      : job.find('voxels', [partner], { file: displayPath(job.input) }, hint);
    const samples = job.read(voxels, (file) => readVoxels(file, header));
    await job.progress('writing');
    saveSamples(job, samples, [
      `From ${basename(job.input)}`,
      `VoxUnits: ${header.unit || 'not stated'}`,
    ]);
  },
};

/** Writes an image or an elevation table, and gives the job its metrics. */
export function saveSamples(job: Job, samples: Samples, comments: readonly string[]): void {
  const [minValue, maxValue] = valueRange(samples);
  Object.assign(job.metrics, { samples: samples.values.length, minValue, maxValue });
  job.write(samples.counts.length === 3 ? '.mmi' : '.dat', writeSamples(samples, comments));
}
