import { meshOfHexGrid, meshOfTriangleGrid, type Mesh } from '@fieldline/mesh';
import { decodeText, InputError, type Warn } from '@fieldline/script';
import { readBytes, type ByteSource } from '../bytes.ts';
import { detectFormat, type FileKind } from '../detect.ts';
import { readHeatData } from '../heat-data.ts';
import { readMdf } from '../mdf.ts';
import { checkedMesh } from '../mesh-checks.ts';
import { readMou } from '../mou.ts';
import { readProbe } from '../probe.ts';
import { readVtu } from '../vtk/read-vtu.ts';
import { readAvs } from './avs.ts';
import { meshOfHeatData, meshOfProbe } from './native.ts';

type Reader = (file: ByteSource, warn: Warn) => Mesh;

/** A new kind of file does not compile until it has a line here, so that ParaView can open it. */
const NATIVE: Readonly<Record<FileKind, Reader>> = {
  mdf: (file) => meshOfHexGrid(readMdf(file)),
  mou: (file) => meshOfTriangleGrid(readMou(file)),
  'heat-data': (file) => meshOfHeatData(readHeatData(file)),
  probe: (file) => meshOfProbe(readProbe(file)),
  vtu: readVtu,
};

/** The first whose pattern fits the start of the file reads it. */
const FOREIGN: readonly (readonly [RegExp, Reader])[] = [
  [/^(?:\s*#.*[\r\n])*\s*\d+(?:[ \t]+\d+){4}[ \t]*[\r\n]/, readAvs],
];

const HEAD_BYTES = 1 << 16;

/** The start of a file as text, to tell its format by. */
export function headOf(file: ByteSource): string {
  const bytes = readBytes(file, 0, Math.min(file.size, HEAD_BYTES), 'its start');
  return decodeText(bytes).replace(/^\ufeff+/, '');
}

/** Reads a mesh or a result in any format, which it tells from the content. */
export function readMesh(file: ByteSource, warn: Warn): Mesh {
  const kind = detectFormat(file)?.kind;
  if (kind) return NATIVE[kind](file, warn);
  const head = headOf(file);
  const read = FOREIGN.find(([pattern]) => pattern.test(head))?.[1];
  if (read) return checkedMesh(read(file, warn), file.name);
  throw new InputError(
    file.size === 0 ? 'the file is empty' : 'this is not a mesh or a result in any known format',
    { file: file.name },
    'The formats are listed in docs/convert.md.',
  );
}
