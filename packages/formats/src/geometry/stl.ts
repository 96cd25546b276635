// STL, text and binary: docs/formats/stl.md.
import { areaVector, norm, pointAt, scale, type TriangleMesh } from '@fieldline/mesh';
import {
  counted,
  decodeText,
  InputError,
  parseNumber,
  placeIn,
  quote,
  type Source,
} from '@fieldline/script';
import {
  int32s,
  readBytes,
  readText,
  requireSize,
  type ByteSource,
  type Chunks,
} from '../bytes.ts';
import { textRows } from '../columns.ts';
import type { Encoding } from '../mdf.ts';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const MAX_FACETS = 10_000_000;

/** Every facet has three points of its own, as in the file. The stored normals are ignored. */
export interface Stl extends TriangleMesh {
  readonly encoding: Encoding;
}

export function readStl(file: ByteSource): Stl {
  const encoding = encodingOf(file);
  const points = encoding === 'binary' ? readBinary(file) : readFacets(readText(file));
  if (points.length === 0) throw new InputError('the file has no facets', { file: file.name });
  return { encoding, points, triangles: new Int32Array(points.length / 3).map((_, at) => at) };
}

/** The first word proves nothing: some CAD programs start a binary header with "solid". */
function encodingOf(file: ByteSource): Encoding {
  const start = readBytes(file, 0, Math.min(file.size, 1024), 'its start');
  const stated = start.length >= HEADER_BYTES ? start.readUInt32LE(80) : NaN;
  if (file.size === HEADER_BYTES + FACET_BYTES * stated) return 'binary';
  const text = decodeText(start);
  return /^[\s\ufeff]*(solid|facet)/i.test(text) && !text.includes('\0') ? 'text' : 'binary';
}

function readBinary(file: ByteSource): Float64Array {
  const place = { file: file.name };
  const count = readBytes(file, 0, HEADER_BYTES, 'an STL header').readUInt32LE(80);
  if (count > MAX_FACETS) {
    const reason = `this is not an STL file, or it has more than the limit of ${counted(MAX_FACETS, 'facet')}`;
    throw new InputError(reason, place);
  }
  const end = HEADER_BYTES + FACET_BYTES * count;
  requireSize(file, end, `its ${counted(count, 'facet')}`);
  const bytes = readBytes(file, 0, file.size, 'its facets');
  if (file.size - end >= FACET_BYTES && bytes.subarray(end).some((byte) => byte > 32)) {
    const reason = `the header counts ${counted(count, 'facet')}, but the file has room for ${Math.floor((file.size - HEADER_BYTES) / FACET_BYTES)}`;
    throw new InputError(reason, place, 'Export it again.');
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const points = new Float64Array(9 * count);
  for (let facet = 0; facet < count; facet++) {
    for (let n = 0; n < 9; n++) {
      const value = view.getFloat32(HEADER_BYTES + FACET_BYTES * facet + 12 + 4 * n, true);
      if (!Number.isFinite(value)) {
        throw new InputError(`facet ${facet + 1} has a coordinate that is ${value}`, place);
      }
      points[9 * facet + n] = value;
    }
  }
  return points;
}

/** Reads word by word, since line breaks mean nothing, except that one ends the name of a solid. */
function readFacets(source: Source): Float64Array {
  const values: number[] = [];
  let expected = 0;
  let inFacet: number | undefined;
  let isClosed = false;
  source.lines.forEach((text, row) => {
    const refuse = (reason: string, hint?: string): never => {
      throw new InputError(reason, placeIn(source, row, text.search(/\S/)), hint);
    };
    const words = text.trim().split(/\s+/);
    for (let at = 0; at < words.length; at++) {
      if (words[at] === '') continue;
      if (expected > 0) {
        const hint = words[at].includes(',') ? 'STL needs decimal points, not commas.' : undefined;
        values.push(parseNumber(words[at]) ?? refuse(`${quote(words[at])} is not a number`, hint));
        expected--;
        continue;
      }
      const word = words[at].toLowerCase();
      if (word === 'vertex' && inFacet !== undefined) expected = 3;
      else if (word === 'facet' && inFacet === undefined) inFacet = values.length;
      else if (word === 'endfacet' && inFacet !== undefined) {
        const corners = (values.length - inFacet) / 3;
        if (corners !== 3) refuse(`this facet has ${corners} vertices, and STL allows only 3`);
        inFacet = undefined;
      } else if (word === 'normal') at += 3;
      else if (inFacet === undefined && /^(end)?solid|^end$|^color$/.test(word)) {
        isClosed = word.startsWith('end');
        const next = words.findIndex(
          (w, i) => /^facet$/i.test(w) && /^normal$/i.test(words[i + 1] ?? '') && i > at,
        );
        at = (next < 0 ? words.length : next) - 1;
      } else if (!/^(outer|loop|endloop)$/.test(word)) refuse(`unexpected ${quote(words[at])}`);
      if (inFacet !== undefined) isClosed = false;
    }
  });
  if (isClosed) return Float64Array.from(values);
  const place = { file: source.file, line: source.lines.length };
  throw new InputError('the file is cut short: it ends before "endsolid"', place);
}

export function* writeStl(mesh: TriangleMesh, encoding: Encoding): Chunks {
  const count = mesh.triangles.length / 3;
  const vectorsOf = (facet: number): number[][] => {
    const normal = areaVector(mesh, facet);
    const corners = [0, 1, 2].map((n) => pointAt(mesh.points, mesh.triangles[3 * facet + n]));
    return [scale(normal, 1 / (norm(normal) || 1)), ...corners];
  };
  if (encoding === 'text') {
    yield 'solid part\n';
    yield* textRows(count, (facet) => {
      const [normal, ...corners] = vectorsOf(facet).map((vector) =>
        vector.map((value) => Number(value.toPrecision(12))).join(' '),
      );
      const loop = corners.map((corner) => `vertex ${corner}\n`).join('');
      return `facet normal ${normal}\nouter loop\n${loop}endloop\nendfacet`;
    });
    yield 'endsolid part\n';
    return;
  }
  const bytes = Buffer.alloc(FACET_BYTES * count);
  for (let facet = 0; facet < count; facet++) {
    vectorsOf(facet)
      .flat()
      .forEach((value, n) => bytes.writeFloatLE(value, FACET_BYTES * facet + 4 * n));
  }
  yield* ['Binary STL written by Fieldline'.padEnd(80), int32s(count), bytes];
}
