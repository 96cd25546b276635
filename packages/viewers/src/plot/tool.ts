import { basename, extname } from 'node:path';
import { detectFormat, readProbe } from '@fieldline/formats';
import { InputError, parseNumber, quote } from '@fieldline/script';
import {
  displayPath,
  findForFlag,
  scriptOf,
  type FlagValues,
  type Job,
  type Tool,
} from '@fieldline/toolkit';
import { loadResult } from '../results.ts';
import { curveChart } from './curves.ts';
import { drawResult } from './draw.ts';
import { encodingOf } from './encodings.ts';
import { loadSavedView } from './fpv.ts';
import { drawView, pictureOf, readColumns } from './render.ts';
import type { Picture } from './slice.ts';
import { traceChart } from './traces.ts';
import { readView, type Plane } from './view.ts';

const VIEW_EXTENSIONS = ['.yaml', '.yml'];

/** All but `to` stand in for a view file when `plot` is given a result. */
export const PLOT_FLAGS = {
  slice: { type: 'text', describe: 'AXIS=VALUE: the plane, such as y=5 (default: z, midway)' },
  surface: { type: 'switch', describe: 'Draw the surface in three dimensions' },
  quantity: { type: 'text', describe: 'NAME: what to draw (default: the first)' },
  view: { type: 'text', describe: 'FILE: a saved .FPV view' },
  to: { type: 'text', describe: 'FORMAT: png or svg (default: png)' },
} as const;

type QuickView = Partial<FlagValues<typeof PLOT_FLAGS>>;

export function plotTool(quick: QuickView): Tool {
  const isView = (path: string): boolean => VIEW_EXTENSIONS.includes(extname(path).toLowerCase());
  return {
    name: 'plot',
    extensions: VIEW_EXTENSIONS,
    takesResult: true,
    resultExtensions: ['.vtu'],
    // The results of one run differ only in their extensions, so their pictures must keep them.
    prefixOf: (input) => (isView(input) ? basename(input, extname(input)) : basename(input)),
    async run(job) {
      if (isView(job.input) && (quick.slice || quick.quantity || quick.surface || quick.view)) {
        throw new InputError(
          '--slice, --surface, --quantity and --view go with a result; a view file has its own keys',
        );
      }
      const plane = parsePlane(
        quick.slice && job.parameters.expand(quick.slice, { file: '--slice' }),
      );
      const written = isView(job.input) ? readView(scriptOf(job), job.parameters) : undefined;
      const encoding = encodingOf(quick.to);
      if (!encoding) throw new InputError(`--to takes png or svg, not ${quote(quick.to ?? '')}`);
      if (written?.animate && quick.to !== undefined)
        throw new InputError(
          'an animation is a GIF, so it takes no --to',
          written.place('animate'),
        );
      if (job.options.check) return;
      if (written?.animate) {
        const { bytes, range } = await (await import('./animation.ts')).animate(job, written);
        Object.assign(job.metrics, { minValue: range[0], maxValue: range[1] });
        return void job.write('.gif', [bytes]);
      }
      await job.progress('drawing');
      const { drawing, range } = await (written
        ? drawView(job, written)
        : drawQuickly(job, plane, quick));
      Object.assign(job.metrics, { minValue: range[0], maxValue: range[1] });
      const { extension, bytesOf } = encoding;
      job.outputs.write(`${job.prefix}${written ? job.extension(extension) : extension}`, [
        bytesOf(drawing),
      ]);
    },
  };
}

async function drawQuickly(
  job: Job,
  plane: Plane,
  { quantity, surface, view: saved }: QuickView,
): Promise<Picture> {
  const file = job.input;
  const view = { quantity, place: () => ({ file: displayPath(file) }) };
  const kind = job.read(file, detectFormat)?.kind;
  const isProbe = kind === 'probe';
  surface ||= kind === 'windings' && !plane.normal;
  const isTable = extname(file).toLowerCase() === '.csv';
  if ((isProbe || isTable) && (plane.normal || surface || saved))
    throw new InputError(
      `a ${isProbe ? 'probe file' : 'table'} has no plane for --slice, and no surface`,
      view.place(),
    );
  if (isProbe) return pictureOf(traceChart([job.read(file, readProbe)], view));
  if (isTable)
    return pictureOf(curveChart([readColumns(job, file)], { ...view, curves: [{ file }] }));
  const result = await loadResult(job, file);
  if (saved !== undefined) {
    const path = findForFlag(job, 'view', 'view', [saved, `${saved}.fpv`]);
    return drawResult(result, {
      ...loadSavedView(job, path, result),
      ...(quantity && { quantity }),
    });
  }
  const planes = plane.normal ? [plane] : [];
  return drawResult(result, {
    ...view,
    ...(surface ? { surface: { file, planes } } : { slice: { file, ...plane } }),
  });
}

function parsePlane(text: string | undefined): Plane {
  if (!text) return {};
  const [, axis, position] = /^([xyz])(?:=(.+))?$/i.exec(text.trim()) ?? [];
  const at = position === undefined ? undefined : parseNumber(position.trim());
  if (axis && (position === undefined || at !== undefined)) {
    return { normal: axis.toLowerCase() as Plane['normal'], at };
  }
  throw new InputError(`--slice takes a plane such as y=5, not ${quote(text)}`);
}
