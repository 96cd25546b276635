import type { Drawing } from '@fieldline/formats/dxf';
import { InputError, parseNumber, quote, type Zone } from '@fieldline/script';
import { displayPath, type Job } from '@fieldline/toolkit';
import { frameOf } from '../geometry/frame.ts';
import { tolerancesOf } from '../generate.ts';
import type { ImageSection, PlaneScript, Region } from '../model.ts';
import { defaultSettings } from '../script/global-commands.ts';
import { boxRound, chooseLayers, regionsOf } from './regions.ts';

/** Along the longer side of a drawing, unless the cell size is set. */
const CELLS = 100;

async function openDrawing(job: Job, path: string): Promise<Drawing> {
  const { readDxf } = await import('@fieldline/formats/dxf');
  return job.read(path, (file) => readDxf(file, job.warn));
}

/** The script's sections, with the regions of each drawing in its place. */
export async function withDrawings(
  job: Job,
  script: PlaneScript,
): Promise<(Region | ImageSection)[]> {
  const { closing } = tolerancesOf(
    script,
    frameOf(script),
    script.sections.filter((section) => section.kind === 'region'),
  );
  const sections: (Region | ImageSection)[] = [];
  for (const section of script.sections) {
    if (section.kind !== 'drawing') {
      sections.push(section);
      continue;
    }
    const {
      name: { text, place },
      layers,
    } = section;
    const path = job.find('drawing', /\.dxf$/i.test(text) ? [text] : [`${text}.dxf`], place);
    const chosen = chooseLayers(await openDrawing(job, path), layers, displayPath(path), job.warn);
    sections.push(...regionsOf(chosen, layers.length > 0, closing, job.warn));
  }
  return sections;
}

/** What a drawing that is given alone stands for. The parameters `cell`, `tolerance` and `engine` apply. */
export async function scriptOfDrawing(job: Job): Promise<PlaneScript & { sections: Region[] }> {
  const place = { file: displayPath(job.input) };
  const layers = chooseLayers(await openDrawing(job, job.input), [], place.file, job.warn);
  const { min, max } = boxRound(layers.flatMap(({ strokes }) => strokes.map(({ curve }) => curve)));
  const setting = (name: string, unset: string | number): string => {
    job.parameters.declare(name, String(unset), place);
    return job.parameters.textOf(name, place);
  };
  const length = (name: string, unset: number): number => {
    const text = setting(name, Number(unset.toPrecision(2)));
    const value = parseNumber(text) ?? 0;
    if (value > 0) return value;
    throw new InputError(`${name} must be a number above 0, not ${quote(text)}`, place);
  };
  if (min[0] === max[0] || min[1] === max[1])
    throw new InputError('the drawing covers no area', place);
  const cell = length('cell', Math.max(max[0] - min[0], max[1] - min[1]) / CELLS);
  const tolerance = length('tolerance', cell / 100);
  const word = setting('engine', 'Structured');
  const engine = (['Structured', 'Triangles', 'Quads'] as const).find(
    (one) => one.toLowerCase() === word.toLowerCase(),
  );
  if (!engine)
    throw new InputError(`engine is Structured, Triangles or Quads, not ${quote(word)}`, place);
  const lines = layers.flatMap(({ strokes }) =>
    strokes.flatMap(({ curve }) => (curve.kind === 'line' ? [curve] : [])),
  );
  const zones = [0, 1].map((axis): Zone[] => {
    // A side of the box lies along a straight edge of the drawing, or else well clear of it.
    const [from, to] = [min[axis], max[axis]].map((limit, side) =>
      lines.some(
        ({ start, end }) =>
          Math.max(Math.abs(start[axis] - limit), Math.abs(end[axis] - limit)) <= tolerance,
      )
        ? limit
        : limit + (side ? 3 : -3) * cell,
    );
    return [{ from, to, cells: Math.max(2, Math.round((to - from) / cell)) }];
  });
  return {
    ...defaultSettings(),
    zones,
    engine,
    tolerance,
    sections: regionsOf(layers, false, tolerance, job.warn),
    repairs: [],
    place,
  };
}
