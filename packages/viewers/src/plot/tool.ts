import { basename, extname } from 'node:path';
import { detectFormat, readMou, readProbe } from '@fieldline/formats';
import { readVtu } from '@fieldline/formats/vtu';
import { meshOfTriangleGrid } from '@fieldline/mesh';
import { InputError, parseNumber, quote } from '@fieldline/script';
import { displayPath, scriptOf, type Job, type Tool } from '@fieldline/toolkit';
import { readResult } from '../results.ts';
import { drawChart, extentOf } from './chart.ts';
import { meshScene } from './mesh-scene.ts';
import { gridScene } from './section.ts';
import { drawSlice, type SlicePicture } from './slice.ts';
import { traceChart } from './traces.ts';
import { readView, type PlacedView, type SliceView } from './view.ts';

const VIEW_EXTENSIONS = ['.yaml', '.yml'];

/** The flags that stand in for a view file when `plot` is given a result. */
export interface QuickView {
  readonly slice?: string;
  readonly quantity?: string;
}

export function plotTool(quick: QuickView): Tool {
  const isView = (path: string): boolean => VIEW_EXTENSIONS.includes(extname(path).toLowerCase());
  return {
    name: 'plot',
    extensions: VIEW_EXTENSIONS,
    takesResult: true,
    // The results of one run differ only in their extensions, so their pictures must keep them.
    prefixOf: (input) => (isView(input) ? basename(input, extname(input)) : basename(input)),
    async run(job) {
      if (isView(job.input) && (quick.slice ?? quick.quantity) !== undefined) {
        throw new InputError(
          '--slice and --quantity go with a result; a view file has its own keys',
        );
      }
      const plane = parsePlane(
        quick.slice && job.parameters.expand(quick.slice, { file: '--slice' }),
      );
      const written = isView(job.input) ? readView(scriptOf(job), job.parameters) : undefined;
      if (job.options.check) return;
      await job.progress('drawing');
      const { canvas, range } = draw(
        job,
        written ?? viewOfResult(job, plane, quick.quantity),
        !written,
      );
      Object.assign(job.metrics, { minValue: range[0], maxValue: range[1] });
      job.outputs.write(`${job.prefix}${written ? job.extension('.png') : '.png'}`, [
        canvas.encodeSync('png'),
      ]);
    },
  };
}

function draw(job: Job, view: PlacedView, isQuick: boolean): SlicePicture {
  const find = (what: string, name: string, ...path: (string | number)[]): string =>
    isQuick ? job.input : job.find(what, [name], view.place(...path));
  const { slice, traces = [] } = view;
  if (slice) {
    const scene = job.read(find('file', slice.file, 'slice', 'file'), (file) => {
      const kind = detectFormat(file)?.kind;
      if (kind !== 'mou' && kind !== 'vtu') return gridScene(readResult(file), view, slice);
      return meshScene(
        kind === 'mou' ? meshOfTriangleGrid(readMou(file)) : readVtu(file, job.warn),
        view,
        slice,
      );
    });
    return drawSlice(scene, view, slice);
  }
  const probes = traces.map((name, at) =>
    job.read(find('probe file', name, 'traces', at), readProbe),
  );
  const chart = traceChart(probes, view);
  return { canvas: drawChart(chart), range: extentOf(chart.series, 1) };
}

function parsePlane(text: string | undefined): Pick<SliceView, 'normal' | 'at'> {
  if (!text) return {};
  const [, axis, position] = /^([xyz])(?:=(.+))?$/i.exec(text.trim()) ?? [];
  const at = position === undefined ? undefined : parseNumber(position.trim());
  if (axis && (position === undefined || at !== undefined)) {
    return { normal: axis.toLowerCase() as SliceView['normal'], at };
  }
  throw new InputError(`--slice takes a plane such as y=5, not ${quote(text)}`);
}

function viewOfResult(
  job: Job,
  plane: Pick<SliceView, 'normal' | 'at'>,
  quantity?: string,
): PlacedView {
  const isProbe = job.read(job.input, detectFormat)?.kind === 'probe';
  if (isProbe && plane.normal) {
    throw new InputError('a probe file has no plane for --slice', { file: displayPath(job.input) });
  }
  const content = isProbe ? { traces: [job.input] } : { slice: { file: job.input, ...plane } };
  return { ...content, quantity, place: () => ({ file: displayPath(job.input) }) };
}
