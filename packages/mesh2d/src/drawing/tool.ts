import { basename, extname, join } from 'node:path';
import { InputError, ScriptReader } from '@fieldline/script';
import { displayPath, isFile, scriptOf, type Job, type Tool } from '@fieldline/toolkit';
import type { Region } from '../model.ts';
import { readPlaneScript } from '../script.ts';
import { scriptOfDrawing, withDrawings } from './load.ts';
import { scriptText } from './script-text.ts';

export function isDrawing({ input }: Job): boolean {
  return extname(input).toLowerCase() === '.dxf';
}

/** Writes the script for a drawing, or the drawing of a script. */
export function dxfTool(mayOverwrite: boolean): Tool {
  return {
    name: 'dxf',
    extensions: ['.dxf', '.min'],
    // Each way has its own summary, or one run would clear away the other's input as its old output.
    prefixOf: (input) => basename(input),
    async run(job) {
      const name =
        basename(job.input, extname(job.input)) + job.extension(isDrawing(job) ? '.min' : '.dxf');
      const target = join(job.outputs.folder, name);
      if (!mayOverwrite && !job.options.check && isFile(target)) {
        throw new InputError(
          'this file is there already',
          { file: displayPath(target) },
          'Choose another folder with --out-dir, or pass --overwrite.',
        );
      }
      const regions = await (isDrawing(job) ? writeScript : writeDrawing)(job, name);
      job.metrics.regions = regions.length;
      regions.forEach(
        ({ vectors }, at) =>
          (job.metrics[`region${regions[at].number ?? at + 1}Vectors`] = vectors.length),
      );
    },
  };
}

async function writeScript(job: Job, name: string): Promise<Region[]> {
  const script = await scriptOfDrawing(job);
  if (!job.options.check)
    job.outputs.write(name, scriptText(script, script.sections, basename(job.input)));
  return script.sections;
}

async function writeDrawing(job: Job, name: string): Promise<Region[]> {
  const script = readPlaneScript(new ScriptReader(scriptOf(job), job.parameters, job.warn));
  if (job.options.check) return [];
  const sections = await withDrawings(job, script);
  const layers = new Map<number, Region>();
  for (const section of sections) {
    if (section.kind === 'image') {
      job.warn('an Image section has no vectors, and is left out of the drawing', section.place);
      continue;
    }
    const number = section.number ?? Math.max(0, ...layers.keys()) + 1;
    const known = layers.get(number);
    if (number < Math.max(...layers.keys()))
      job.warn(
        `a drawing cannot keep the order of this section: it joins layer ${number}`,
        section.place,
      );
    layers.set(number, {
      ...(known ?? section),
      number,
      vectors: [...(known?.vectors ?? []), ...section.vectors],
    });
  }
  const { writeDxf } = await import('@fieldline/formats/dxf');
  job.outputs.write(
    name,
    writeDxf(
      [...layers].map(([number, region]) => ({
        name: `${number}`,
        strokes: region.vectors,
        region,
      })),
    ),
  );
  return [...layers.values()];
}
