import { deflateSync } from 'node:zlib';
import type { Field, Mesh } from '@fieldline/mesh';
import type { Warn } from '@fieldline/script';
import type { Chunks } from '../bytes.ts';
import { ALL_CELL_TYPES, ALL_FEATURES, namer } from '../meshes/fit.ts';
import type { MeshFormat } from '../meshes/format.ts';
import { wrapped } from '../meshes/rows.ts';
import { vtkContentOf } from './cells.ts';
import { bytesOfNumbers } from './numbers.ts';
import { escapeXml } from './xml.ts';

/** `raw` and `zlib` are appended after the XML; the other two are inline. */
export const VTU_ENCODINGS = ['raw', 'zlib', 'base64', 'ascii'] as const;
export type VtuEncoding = (typeof VTU_ENCODINGS)[number];

const BLOCK_BYTES = 1 << 20;

type Values = Field['values'] | Uint8Array;

export function* writeVtu(
  mesh: Mesh,
  encoding: VtuEncoding = 'raw',
  warn: Warn = () => {},
): Chunks {
  const { points, connectivity, offsets, types, pointData, cellData, fieldData } =
    vtkContentOf(mesh);
  const appended: Buffer[] = [];
  let offset = 0;
  function* array(name: string, components: number, values: Values): Chunks {
    const type =
      values instanceof Float64Array ? 'Float64' : values instanceof Int32Array ? 'Int32' : 'UInt8';
    const width = components > 1 ? ` NumberOfComponents="${components}"` : '';
    yield `<DataArray type="${type}" Name="${escapeXml(name)}"${width} NumberOfTuples="${values.length / components}"`;
    if (encoding === 'ascii') {
      yield ' format="ascii">\n';
      yield* wrapped(values, 12);
      yield '</DataArray>\n';
    } else if (encoding === 'base64') {
      const bytes = Buffer.concat(blockOf(values, false));
      yield ' format="binary">\n';
      for (let at = 0; at < bytes.length; at += 3 * BLOCK_BYTES)
        yield bytes.toString('base64', at, at + 3 * BLOCK_BYTES);
      yield '\n</DataArray>\n';
    } else {
      yield ` format="appended" offset="${offset}"/>\n`;
      for (const piece of blockOf(values, encoding === 'zlib'))
        offset += appended[appended.push(piece) - 1].length;
    }
  }
  function* section(
    name: string,
    fields: readonly { name: string; components: number; values: Values }[],
  ): Chunks {
    yield `<${name}>\n`;
    const spell = namer('VTU', (text) => text, warn);
    for (const field of fields) yield* array(spell(field.name), field.components, field.values);
    yield `</${name}>\n`;
  }
  const compressor = encoding === 'zlib' ? ' compressor="vtkZLibDataCompressor"' : '';
  yield `<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64"${compressor}>\n<UnstructuredGrid>\n`;
  if (fieldData.length > 0) yield* section('FieldData', fieldData);
  yield `<Piece NumberOfPoints="${points.length / 3}" NumberOfCells="${types.length}">\n`;
  yield* section('Points', [{ name: 'Points', components: 3, values: points }]);
  const lists = Object.entries({ connectivity, offsets, types: new Uint8Array(types) });
  yield* section(
    'Cells',
    lists.map(([name, values]) => ({ name, components: 1, values })),
  );
  yield* section('PointData', pointData);
  yield* section('CellData', cellData);
  yield '</Piece>\n</UnstructuredGrid>\n';
  if (appended.length > 0)
    yield* ['<AppendedData encoding="raw">\n_', ...appended, '\n</AppendedData>\n'];
  yield '</VTKFile>\n';
}

/** The header of an array, then its bytes. */
function blockOf(values: Values, isCompressed: boolean): Buffer[] {
  const bytes = bytesOfNumbers(values);
  const header = (...counts: number[]): Buffer =>
    Buffer.from(BigUint64Array.from(counts, BigInt).buffer);
  if (!isCompressed) return [header(bytes.length), bytes];
  const packed = Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, block) =>
    deflateSync(bytes.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES), { level: 3 }),
  );
  return [
    header(
      packed.length,
      BLOCK_BYTES,
      bytes.length % BLOCK_BYTES,
      ...packed.map(({ length }) => length),
    ),
    ...packed,
  ];
}

export const VTU: MeshFormat = {
  name: 'vtu',
  title: 'VTU',
  extensions: ['.vtu'],
  encodings: VTU_ENCODINGS,
  holds: ALL_FEATURES,
  cellTypes: ALL_CELL_TYPES,
  write: (mesh, warn, encoding) =>
    writeVtu(
      mesh,
      VTU_ENCODINGS.find((known) => known === encoding),
      warn,
    ),
};
