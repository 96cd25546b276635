import { realpathSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import {
  readBytes,
  readRunRecord,
  REPORT_NAME,
  RUN_RECORD_NAME,
  type ByteSource,
  type RunRecord,
} from '@fieldline/formats';
import { isFile, isInside, withFile, writeWhole } from '@fieldline/toolkit';
import type { Chart } from '../plot/chart.ts';
import { figure } from './html.ts';
import { reportPage, stepName, type Figures } from './page.ts';
import { sweepCharts } from './sweep-charts.ts';

const PICTURE_TYPES = new Map([
  ['.png', 'image/png'],
  ['.jpg', 'image/jpeg'],
  ['.jpeg', 'image/jpeg'],
  ['.gif', 'image/gif'],
  ['.svg', 'image/svg+xml'],
]);
const MAX_PICTURES = 60;
const MAX_PICTURE_BYTES = 50_000_000;

type Read = <Result>(path: string, use: (file: ByteSource) => Result) => Result;

/** The page for the run whose record is at `path`. */
export async function buildReport(path: string, read: Read): Promise<string> {
  const record = read(path, readRunRecord);
  const charts = record.cases.length > 1 ? sweepCharts(record) : [];
  return reportPage(record, {
    ...embedPictures(record, dirname(path), read),
    charts: await Promise.all(charts.map(chartFigure)),
  });
}

async function chartFigure(chart: Chart): Promise<Figures['charts'][number]> {
  // The rasteriser is slow to load, and most runs have no chart.
  const { drawChart } = await import('../plot/chart.ts');
  const { pngOf } = await import('../plot/pixels.ts');
  return figure(
    'image/png',
    pngOf(drawChart(chart)),
    `${chart.title} against ${chart.horizontalLabel}`,
  );
}

/** Writes the report into the output folder of a run. */
export async function writeReport(folder: string): Promise<void> {
  writeWhole(join(folder, REPORT_NAME), await buildReport(join(folder, RUN_RECORD_NAME), withFile));
}

/** Only files that really lie in the run's folder go into a page that may be passed on. */
function embedPictures({ steps }: RunRecord, folder: string, read: Read): Omit<Figures, 'charts'> {
  const found = steps.flatMap((step) =>
    step.outputs.flatMap((name) => {
      const type = PICTURE_TYPES.get(extname(String(name)).toLowerCase());
      return type
        ? [
            {
              type,
              path: join(folder, String(step.dir), name),
              caption: `${stepName(step)}: ${name}`,
            },
          ]
        : [];
    }),
  );
  let room = MAX_PICTURE_BYTES;
  const pictures = found.slice(0, MAX_PICTURES).flatMap(({ type, path, caption }) => {
    if (!isFile(path) || !isInside(realpathSync(folder), realpathSync(path))) return [];
    return read(path, (file) => {
      if (file.size > room) return [];
      room -= file.size;
      return [figure(type, readBytes(file, 0, file.size, 'the picture'), caption)];
    });
  });
  return { pictures, picturesLeftOut: found.length - pictures.length };
}
