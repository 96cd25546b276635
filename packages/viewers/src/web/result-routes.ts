import { basename, dirname, extname } from 'node:path';
import { allBytes, readBytes, writeCsv } from '@fieldline/formats';
import { addScaled, distance, type Vector3 } from '@fieldline/mesh';
import { decodeText, InputError, sourceFromText } from '@fieldline/script';
import { isFile } from '@fieldline/toolkit';
import { stringify } from 'yaml';
import { pointsAlong } from '../analysis/samples.ts';
import { Session } from '../analysis/session.ts';
import { drawResult } from '../plot/draw.ts';
import { encodingOf } from '../plot/encodings.ts';
import { figureOf } from '../plot/figure.ts';
import { readSavedView } from '../plot/fpv.ts';
import { withUnit } from '../plot/frame.ts';
import { chartOf, drawView } from '../plot/render.ts';
import { readView, type View } from '../plot/view.ts';
import { findQuantity, findResult, meshUnit } from '../results.ts';
import { describeFile, namedOf } from './describe.ts';
import { figureBytes } from './figure-bytes.ts';
import { Refusal } from './guard.ts';
import type { Library } from './library.ts';
import type { ChartData, PictureFacts, PointValues } from './protocol.ts';
import { Reply, type Routes } from './server.ts';

/** Of a long listing or log, the page gets this much of the end. */
const TEXT_BYTES = 400_000;
const SCAN_INTERVALS = 200;
const HERE = { file: 'the view' };

function pointOf(given: unknown): Vector3 {
  if (Array.isArray(given) && given.length === 3 && given.every(Number.isFinite))
    return given as Vector3;
  throw new Refusal(400, 'a point is three numbers');
}

export function resultRoutes(library: Library): Routes {
  const { bounds } = library;
  const sessionOn = async (view: unknown): Promise<Session> => {
    const session = new Session(library.job());
    session.load(await library.resultOf(library.viewOf(view)), '');
    return session;
  };
  return {
    describe: ({ file }) => describeFile(library, bounds.pathOf(file)),
    text({ file }): { text: string } {
      const path = bounds.pathOf(file);
      if (!isFile(path)) return { text: '' };
      const text = library.job().read(path, (own) => {
        const length = Math.min(own.size, TEXT_BYTES);
        return decodeText(readBytes(own, own.size - length, length, 'its text'));
      });
      return { text };
    },
    image({ file }): Reply {
      const path = bounds.pathOf(file);
      const type = /^\.(png|gif)$/i.exec(extname(path))?.[1].toLowerCase();
      if (!type) throw new Refusal(400, 'that file is not a picture');
      return new Reply(`image/${type}`, library.job().read(path, allBytes));
    },
    async picture({ view: given, to = 'png' }): Promise<Reply> {
      const encoding = encodingOf(String(to));
      if (!encoding) throw new Refusal(400, 'a picture is png or svg');
      const view = library.viewOf(given);
      const isField = view.slice ?? view.surface;
      const result = isField && (await library.resultOf(view));
      const { drawing, range, frame, axes, level } = result
        ? drawResult(result, view)
        : await drawView(library.job(), view);
      const factor =
        (result && findQuantity(result.quantities, view.quantity).display?.factor) ?? 1;
      const area = frame && {
        left: frame.left,
        top: frame.top,
        width: frame.width,
        height: frame.height,
      };
      const facts: PictureFacts = {
        range: [factor * range[0], factor * range[1]],
        frame: area,
        axes,
        level,
      };
      return new Reply(encoding.mediaType, encoding.bytesOf(drawing), {
        Picture: JSON.stringify(facts),
      });
    },
    async figure({ view: given }): Promise<Reply> {
      const view = library.viewOf(given);
      if (!view.surface) throw new Refusal(400, 'that view has no surface');
      const result = await library.resultOf(view);
      return new Reply(
        'application/octet-stream',
        figureBytes(figureOf(result, view, view.surface), result, view),
      );
    },
    /** A point picked on a facet may lie just outside a curved cell, so `inward` gives a way in. */
    async point({ view, at, inward = [0, 0, 0] }): Promise<PointValues> {
      const session = await sessionOn(view);
      const tries = [0, 1e-4, 1e-3, 1e-2].map((share) =>
        addScaled(pointOf(at), share, pointOf(inward)),
      );
      const position =
        tries.find((point) => typeof session.trySite(point) === 'object') ?? tries[0];
      const site = session.site(position, HERE);
      const values = session.result.quantities.map((quantity) => ({
        ...namedOf(quantity),
        value: quantity.valueAt(site),
      }));
      return { position, element: site.cell, values };
    },
    async scan({ view, from, to }): Promise<ChartData> {
      const session = await sessionOn(view);
      const { result } = session;
      const { quantities } = result;
      const drawn = findQuantity(quantities, library.viewOf(view).quantity, HERE);
      const rows = pointsAlong(pointOf(from), pointOf(to), SCAN_INTERVALS).map((point) => {
        const site = session.trySite(point);
        const values = quantities.map(({ valueAt }) =>
          typeof site === 'object' ? valueAt(site) : undefined,
        );
        return [distance(point, pointOf(from)), ...point, ...values];
      });
      return {
        title: 'Line scan',
        horizontalLabel: withUnit('Distance', meshUnit(result)),
        verticalLabel: withUnit(drawn.label, drawn.unit),
        series: [
          {
            label: drawn.label,
            points: rows.map((row) => [row[0] ?? null, row[4 + quantities.indexOf(drawn)] ?? null]),
          },
        ],
        csv: writeCsv([
          ['distance', 'x', 'y', 'z', ...quantities.map(({ name }) => name)],
          ...rows,
        ]),
      };
    },
    chart({ view }): ChartData {
      const chart = chartOf(library.job(), library.viewOf(view));
      if (!chart) throw new Refusal(400, 'that view has no traces or curves');
      const { series, horizontalLabel, verticalLabel } = chart;
      const rows = series.flatMap(({ label, points }) =>
        points.map((point) => [
          label,
          ...point.map((part) => (Number.isNaN(part) ? undefined : part)),
        ]),
      );
      return { ...chart, csv: writeCsv([['curve', horizontalLabel, verticalLabel], ...rows]) };
    },
    /** The view as a file for `plot`. Files go by their bare names, which a step finds among those it needs. */
    'save-view'({ view }): { text: string } {
      library.viewOf(view);
      return {
        text: stringify(
          { version: 1, ...renamed(view as View, (name) => basename(name)) },
          { flow: false },
        ).replaceAll('${', '$$${'),
      };
    },
    /** A view file from the user's own disk, applied to the file on show. */
    async 'open-view'({ name, text, file }): Promise<View> {
      const path = bounds.pathOf(file);
      const source = sourceFromText(String(name), String(text));
      const job = library.job(dirname(path));
      if (!/\.fpv$/i.test(source.file))
        return located(library, readView(source, job.parameters), dirname(path), path);
      const saved = readSavedView(source, await library.load(job, path), job.warn);
      return renamed(saved, () => bounds.nameOf(path));
    },
  };
}

function renamed(view: View, rename: (name: string) => string): View {
  const { slice, surface, traces, curves, configuration } = view;
  return JSON.parse(
    JSON.stringify({
      ...view,
      configuration: configuration && rename(configuration),
      slice: slice && { ...slice, file: rename(slice.file) },
      surface: surface && { ...surface, file: rename(surface.file) },
      traces: traces?.map(rename),
      curves: curves?.map((curve) => ({ ...curve, file: rename(curve.file) })),
    }),
  ) as View;
}

/** Gives a view file's names as the page knows them. One that is not in `folder` becomes `fallback`. */
export function located(library: Library, view: View, folder: string, fallback?: string): View {
  const job = library.job(folder);
  return renamed(view, (text) => {
    try {
      return library.bounds.nameOf(findResult(job, { text, place: HERE }));
    } catch (error) {
      if (fallback === undefined || !(error instanceof InputError) || text === view.configuration)
        throw error;
      return library.bounds.nameOf(fallback);
    }
  });
}
