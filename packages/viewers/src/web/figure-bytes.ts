// A figure as the arrays that WebGL takes. Only surfaces go to the page, never the volume.
import type { Result } from '@fieldline/fem';
import { bandsFor, logBandsFor } from '../plot/bands.ts';
import { regionColours } from '../plot/colours.ts';
import { edgesOf, type Figure } from '../plot/figure.ts';
import { labelledTicks, logTicks, share, withUnit } from '../plot/frame.ts';
import type { Sheet } from '../plot/sheet.ts';
import type { View } from '../plot/view.ts';
import type { FigureHeader } from './protocol.ts';

type Key = Pick<FigureHeader, 'colours' | 'ticks' | 'names'> & { placeOf(value: number): number };

/** The length of the header, the header, and the arrays. */
export function figureBytes(figure: Figure, { domain }: Result, view: View): Buffer {
  const { sheet, quantity, box } = figure;
  const isRegions = quantity.name === 'region';
  const { placeOf, ...key } = isRegions
    ? regionKey(sheet, domain.regionNames)
    : valueKey(figure, view);
  const origin = box.map(([low, high]) => (low + high) / 2);
  const lines = (ends: readonly number[]): Float32Array =>
    new Float32Array(ends.length).map((_, at) => ends[at] - origin[at % 3]);
  const arrays = {
    ...fans(sheet, origin, placeOf),
    edges: lines(edgesOf(sheet, view.surface?.elements ?? isRegions)),
    outlines: lines(sheet.outlines),
    paths: lines(figure.paths),
  };
  const header: FigureHeader = {
    ...key,
    title: view.title ?? figure.title,
    unit: figure.unit,
    range: figure.range,
    box,
    origin,
    raisedAlong: figure.raisedAlong,
    label: withUnit(quantity.label, quantity.display?.unit ?? quantity.unit),
    lengths: Object.fromEntries(
      Object.entries(arrays).map(([name, { length }]) => [name, length]),
    ) as FigureHeader['lengths'],
  };
  const text = Buffer.from(JSON.stringify(header));
  const padded = Buffer.concat([text, Buffer.alloc(-text.length & 3, ' ')]);
  const parts = [Uint32Array.of(padded.length), padded, ...Object.values(arrays)];
  return Buffer.concat(
    parts.map((part) => new Uint8Array(part.buffer, part.byteOffset, part.byteLength)),
  );
}

function regionKey({ corners }: Sheet, names: ReadonlyMap<number, string>): Key {
  const regions = [...new Set(corners.filter((_, at) => at % 4 === 3))].sort((a, b) => a - b);
  const places = new Map(regions.map((region, at) => [region, at + 0.5]));
  return {
    colours: regions.map(regionColours(regions)),
    names: regions.map((region) => `${region} ${names.get(region) ?? ''}`),
    placeOf: (region) => places.get(region) ?? 0,
  };
}

function valueKey({ range }: Figure, view: View): Key {
  const isLog = view.scale === 'log' && (view.limits ?? range)[1] > 0;
  const { edges, colours } = (isLog ? logBandsFor : bandsFor)(
    range,
    view.limits,
    view.surface?.colours,
  );
  const last = edges.length - 1;
  // The inner bands are equally wide, so a place is linear in the value and interpolates exactly.
  const [start, width] =
    last > 2 ? [edges[1], edges[2] - edges[1]] : [edges[1], edges[1] - edges[0]];
  const place = (level: number): number => 1 + (level - start) / width + 2e-5;
  const ends = [edges[0], edges[last]] as const;
  const ticks = isLog ? logTicks(ends) : labelledTicks(ends, 400, 60);
  return {
    colours,
    ticks: ticks.map(([level, text]) => [
      Math.min(1, Math.max(0, share([0, last], place(level)))),
      text,
    ]),
    placeOf: (value) => place(isLog ? Math.log10(Math.max(value, 10 ** (ends[0] - 1))) : value),
  };
}

/** Each polygon of more than three corners is a fan about its centre, as in a picture. */
function fans(
  { corners, ends }: Sheet,
  origin: readonly number[],
  placeOf: Key['placeOf'],
): { vertices: Float32Array; triangles: Uint32Array } {
  const vertices = new Float32Array(5 * (corners.length / 4 + ends.length));
  const triangles = new Uint32Array((3 * corners.length) / 4);
  let [count, filled] = [0, 0];
  ends.forEach((end, polygon) => {
    const [start, first] = [ends[polygon - 1] ?? 0, count];
    const size = (end - start) / 4;
    for (let at = start; at < end; at += 4, count++) {
      for (let part = 0; part < 4; part++)
        vertices[5 * count + part] = corners[at + part] - (origin[part] ?? 0);
      vertices[5 * count + 4] = placeOf(corners[at + 3]);
    }
    for (let corner = 0; corner < (size === 3 ? 1 : size); corner++) {
      triangles[filled++] = size === 3 ? first + 2 : count;
      triangles[filled++] = first + corner;
      triangles[filled++] = first + ((corner + 1) % size);
    }
    if (size === 3) return;
    for (let at = 5 * first; at < 5 * count; at++)
      vertices[5 * count + (at % 5)] += vertices[at] / size;
    count++;
  });
  return { vertices: vertices.subarray(0, 5 * count), triangles: triangles.subarray(0, filled) };
}
