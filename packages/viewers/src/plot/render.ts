// From a view and the files that it names to a picture.
import type { Result } from '@fieldline/fem';
import { readProbe, readText, type CsvColumn } from '@fieldline/formats';
import { InputError } from '@fieldline/script';
import { MAX_SCRIPT_BYTES, type Job } from '@fieldline/toolkit';
import { configured, loadConfiguration } from '../analysis/configuration.ts';
import { findResult, loadResult, withRegion } from '../results.ts';
import { drawChart, extentOf, type Chart } from './chart.ts';
import { columnsOf } from './columns.ts';
import { curveChart } from './curves.ts';
import { drawResult } from './draw.ts';
import type { Picture } from './slice.ts';
import { traceChart } from './traces.ts';
import type { PlacedView } from './view.ts';

export function pictureOf(chart: Chart): Picture {
  return { drawing: drawChart(chart), range: extentOf(chart.series, 1) };
}

export function readColumns(job: Job, path: string): CsvColumn[] {
  return job.read(path, (file) => columnsOf(readText(file, 10 * MAX_SCRIPT_BYTES)));
}

/** Undefined for a slice or a surface. */
export function chartOf(job: Job, view: PlacedView): Chart | undefined {
  const { traces, curves } = view;
  if (traces) {
    const paths = traces.map((name, at) =>
      job.find('probe file', [name], view.place('traces', at)),
    );
    return traceChart(
      paths.map((path) => job.read(path, readProbe)),
      view,
    );
  }
  const paths = curves?.map(({ file }, at) =>
    job.find('table', [file], view.place('curves', at, 'file')),
  );
  return (
    paths &&
    curveChart(
      paths.map((path) => readColumns(job, path)),
      view,
    )
  );
}

/** The file of a slice or a surface. */
export function pathOfView(job: Job, view: PlacedView): string {
  const kind = view.slice ? 'slice' : 'surface';
  return findResult(job, { text: view[kind]?.file ?? '', place: view.place(kind, 'file') });
}

/** The result at the view's phase, and with the quantities of its configuration. */
export function withSettings(job: Job, result: Result, view: PlacedView): Result {
  const { phase, configuration } = view;
  if (phase !== undefined && !result.atPhase)
    throw new InputError('only a solution at one frequency has a phase', view.place('phase'));
  const own =
    phase === undefined ? result : withRegion(result.atPhase?.((phase * Math.PI) / 180) ?? result);
  if (configuration === undefined) return own;
  return configured(
    own,
    loadConfiguration(job, { text: configuration, place: view.place('configuration') }),
  );
}

export async function drawView(job: Job, view: PlacedView): Promise<Picture> {
  const chart = chartOf(job, view);
  if (chart) return pictureOf(chart);
  return drawResult(withSettings(job, await loadResult(job, pathOfView(job, view)), view), view);
}
