import { join } from 'node:path';
import type { Chunks } from '@fieldline/formats';
import type { Series } from '@fieldline/formats/meshes';
import { elementCount, type Mesh } from '@fieldline/mesh';
import { InputError, quote, type Warn } from '@fieldline/script';
import { isFile, warnOnce, type Job, type Tool } from '@fieldline/toolkit';
import { cellsToTurn, reportFaults, survey, turned } from './orientation.ts';
import { Sources } from './sources.ts';
import { targetOf, type ConvertSettings, type Format } from './target.ts';

const SIZE_NAMES = [undefined, 'length', 'area', 'volume'];

export function convertTool(output: string | undefined, settings: ConvertSettings): Tool {
  return {
    name: 'convert',
    extensions: [],
    takesResult: true,
    // Each output has its own summary, or one run would clear away another's file as its old output.
    prefixOf: (input) => targetOf(input, output, settings).name,
    async run(job) {
      const { name: first, format } = targetOf(job.input, output, settings);
      const filler = format
        ? undefined
        : (await import('./template/fill.ts')).loadTemplates(job, settings.template);
      if (job.options.check && (job.options.isStep || !isFile(job.input))) return;
      const warn = warnOnce(job);
      const sources = new Sources(job, filler?.meshPath() ?? job.input, warn);
      await job.progress('reading');
      const series = sources
        .series(format !== undefined && 'files' in format)
        .map((load) => () => inspected(load(), job, settings, warn));
      job.metrics.steps = format && 'files' in format ? series.length : 1;
      const names: string[] = [];
      const files = format
        ? filesOf(first, format, series, settings, warn)
        : filler?.files(lastStep(series, 'a template', warn), first, warn);
      for (const [name, chunks] of files ?? []) {
        await job.progress('writing', Math.min(1, names.length / series.length));
        if (names.includes(name))
          throw new InputError(`two of the outputs would be named ${quote(name)}`);
        names.push(name);
        if (job.options.check) for (const _ of chunks);
        else job.outputs.write(name, chunks);
      }
      for (const name of names) sources.refuseToReplace(join(job.outputs.folder, name));
    },
  };
}

function filesOf(
  name: string,
  format: Format,
  series: Series,
  { encoding }: ConvertSettings,
  warn: Warn,
): Iterable<[string, Chunks]> {
  if ('files' in format) return format.files(name, series, warn, encoding);
  return [[name, format.write(lastStep(series, format.title, warn), warn, encoding)]];
}

function lastStep(series: Series, title: string, warn: Warn): Mesh {
  if (series.length > 1)
    warn(`${title} is written with one step: the last of ${series.length}. A .pvd holds them all`);
  return series[series.length - 1]();
}

/** Records the metrics of a mesh, reports its faults, and mends those that it is asked to. */
function inspected(given: Mesh, { metrics }: Job, { orient }: ConvertSettings, warn: Warn): Mesh {
  const found = survey(given);
  const wrong = orient ? cellsToTurn(given, found) : [];
  const mesh = wrong.length > 0 ? turned(given, wrong) : given;
  const inverted = orient ? [] : found.inverted;
  reportFaults(mesh, { ...found, inverted }, warn);
  const regions = new Set(mesh.cellRegion);
  regions.delete(0);
  const sizeName = SIZE_NAMES[found.dimension];
  Object.assign(metrics, {
    nodes: mesh.points.length / 3,
    elements: elementCount(mesh),
    boundaryElements: mesh.cellRegion.length - elementCount(mesh),
    regions: regions.size,
    groups: mesh.nodeGroups.length + mesh.cellGroups.length,
    fields: mesh.nodeFields.length + mesh.cellFields.length,
    ...(sizeName && { [sizeName]: found.size }),
    invertedElements: inverted.length,
    ...(orient && { turnedElements: wrong.length }),
  });
  return mesh;
}
