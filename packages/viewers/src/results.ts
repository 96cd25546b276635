import { basename, dirname, join, resolve } from 'node:path';
import { gridDomain, type Result } from '@fieldline/fem';
import {
  bareResult,
  detectFormat,
  heatFieldsOf,
  heatFieldsOfMesh,
  heatResult,
  meshResult,
  readHeatData,
  readMdf,
  readText,
  regionQuantity,
  type ByteSource,
  type FileKind,
} from '@fieldline/formats';
import { fieldResult, readSpaceFile, readWindings, windingResult } from '@fieldline/formats/aether';
import { hydroResult, readHydroDump } from '@fieldline/formats/kb2';
import { magneticResult, magneticsOfMesh, readNou, readPou } from '@fieldline/formats/magnetics';
import {
  AXIS_NAMES,
  nodeCount,
  scale,
  type Bounds,
  type GridShape,
  type Mesh,
} from '@fieldline/mesh';
import {
  counted,
  InputError,
  lengthSymbol,
  quote,
  suggest,
  type Place,
  type Token,
} from '@fieldline/script';
import { listFolder, readMeshFile, requireMemory, type Job } from '@fieldline/toolkit';

const BYTES_PER_NODE = 64;

type Admit = (shape: GridShape) => void;

/** The formats that have a reader of their own. Every other file is read as a mesh with fields. */
const READERS: Partial<Record<FileKind, (file: ByteSource, admit: Admit) => Result>> = {
  'heat-data': (file, admit) => heatResult(heatFieldsOf(readHeatData(file, admit))),
  'kb2-dump': (file) => hydroResult(readHydroDump(file)),
  pou: (file) => magneticResult(readPou(file)),
  nou: (file) => magneticResult(readNou(file)),
  mdf: (file, admit) => bareResult(gridDomain(readMdf(file, admit))),
  'space-file': (file) =>
    fieldResult(
      readSpaceFile(file, (cells, bytes) =>
        requireMemory(bytes + cells * BYTES_PER_NODE, counted(cells, 'cell'), { file: file.name }),
      ),
    ),
  windings: (file) => windingResult(readWindings(file)),
  probe(file) {
    throw new InputError('this is a probe file; expected a solution or a mesh', {
      file: file.name,
    });
  },
};

/** Reads any mesh or solution. Each has the quantity `region`, after its own. */
export async function loadResult(job: Job, path: string): Promise<Result> {
  const own = job.read(path, (file) => {
    const kind = detectFormat(file)?.kind;
    const admit: Admit = (shape) => {
      const nodes = nodeCount(shape);
      requireMemory(nodes * BYTES_PER_NODE, counted(nodes, 'node'), { file: file.name });
    };
    return kind && READERS[kind]?.(file, admit);
  });
  return withRegion(own ?? resultOfMesh(await readMeshFile(job, path)));
}

function resultOfMesh(mesh: Mesh): Result {
  const magnetic = magneticsOfMesh(mesh);
  if (magnetic) return magneticResult(magnetic);
  const heat = heatFieldsOfMesh(mesh);
  return heat ? heatResult(heat) : meshResult(mesh);
}

export function withRegion(result: Result): Result {
  if (result.quantities.some(({ name }) => name === 'region')) return result;
  return { ...result, quantities: [...result.quantities, regionQuantity(result.domain)] };
}

/** `heat.001` also finds `heat.001.vtu`, so that a script serves whichever mesh was solved on. */
export function findResult(job: Job, { text, place }: Token): string {
  const name = text.replace(/^.*[\\/]/, '');
  const names = [text, `${text}.vtu`, text.replace(/(\d{3})\.wou$/i, '.$1'), name, `${name}.vtu`];
  return job.find('file', [...new Set(names)], place);
}

/** The files of the run that one belongs to, in order: those numbered like it, or those that a .pvd lists. */
export function seriesOf(job: Job, path: string): string[] {
  const folder = dirname(path);
  if (/\.pvd$/i.test(path)) {
    const text = job.read(path, readText).lines.join(' ');
    const names = [...text.matchAll(/<DataSet\b[^>]*\bfile="([^"&]*)"/g)].map(([, name]) =>
      resolve(folder, name),
    );
    return names.length > 0 ? names : [path];
  }
  const partsOf = (name: string): string[] =>
    /^(.*[._])(\d{3,})(\.vtu)?$/i.exec(name)?.slice(1) ?? [];
  const [stem, , ending] = partsOf(basename(path));
  if (stem === undefined) return [path];
  const names = listFolder(folder).filter(
    (name) => partsOf(name)[0] === stem && partsOf(name)[2] === ending,
  );
  return names
    .sort((a, b) => Number(partsOf(a)[1]) - Number(partsOf(b)[1]))
    .map((name) => join(folder, name));
}

export function findQuantity<Named extends { readonly name: string; readonly symbol?: string }>(
  quantities: readonly Named[],
  name: string | undefined,
  place?: Place,
  kind = 'quantity',
): Named {
  const is = (spelling: string | undefined): boolean =>
    spelling?.toLowerCase() === name?.toLowerCase();
  const found =
    name === undefined
      ? quantities[0]
      : (quantities.find((quantity) => quantity.name === name) ??
        quantities.find((quantity) => is(quantity.name)) ??
        quantities.find((quantity) => is(quantity.symbol)));
  if (found) return found;
  if (name === undefined) throw new InputError(`the file has no ${kind}`, place);
  const names = quantities.map((quantity) => quantity.name);
  throw new InputError(`the file has no ${kind} ${quote(name)}.${suggest(name, names)}`, place);
}

/** The number of a region that has cells, from its number or its name. */
export function findRegion({ domain }: Result, given: string | number, place?: Place): number {
  const text = String(given);
  const names = [...domain.regionNames];
  const region = /^\d+$/.test(text)
    ? Number(text)
    : names.find(([, name]) => name.toLowerCase() === text.toLowerCase())?.[0];
  if (region === undefined) {
    const guess = suggest(
      text,
      names.map(([, name]) => name),
    );
    throw new InputError(`the mesh has no region ${quote(text)}.${guess}`, place);
  }
  if (domain.cellRegion.some((own, cell) => own === region && domain.typeOf(cell))) return region;
  throw new InputError(`the mesh has no elements of region ${text}`, place);
}

/** The solution volume in mesh units. */
export function meshBounds({ domain: { bounds }, unitsPerMetre = 1 }: Result): Bounds {
  return { min: scale(bounds.min, unitsPerMetre), max: scale(bounds.max, unitsPerMetre) };
}

/** Empty for a bare mesh, which has no unit. */
export function meshUnit({ unitsPerMetre }: Result): string {
  return unitsPerMetre === undefined ? '' : lengthSymbol(unitsPerMetre);
}

/** Whether the mesh has no extent along an axis. */
export function isFlatAlong({ domain: { bounds } }: Result, axis: number): boolean {
  const extents = bounds.max.map((high, at) => high - bounds.min[at]);
  return extents[axis] <= 1e-9 * Math.max(...extents);
}

/** What x, y and z are called. A body of revolution has z and r. */
export function axisNamesOf({ domain: { revolvedAbout } }: Result): readonly string[] {
  return revolvedAbout === undefined ? AXIS_NAMES : ['r', 'r'].with(revolvedAbout, 'z');
}
