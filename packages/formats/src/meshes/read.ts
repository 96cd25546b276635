import { meshOfHexGrid, meshOfTriangleGrid, type Mesh } from '@fieldline/mesh';
import { InputError, quote, type Warn } from '@fieldline/script';
import { readAbaqus } from '../abaqus/read.ts';
import { meshOfFieldData, meshOfWindings } from '../aether/meshes.ts';
import { readSpaceFile } from '../aether/space-file.ts';
import { readWindings } from '../aether/windings.ts';
import { headOf, readBytes, type ByteSource } from '../bytes.ts';
import { detectFormat, type FileKind } from '../detect.ts';
import { FLAVIA_MESH, GID_MESH, readGidMesh } from '../gid/read-mesh.ts';
import { FLAVIA_RESULTS, POST_RESULTS, readGidResults } from '../gid/read-results.ts';
import { readMsh } from '../gmsh/read.ts';
import { readGmv } from '../gmv/read.ts';
import { readHeatData } from '../heat-data.ts';
import { meshOfHydroDump } from '../kb2/dump-mesh.ts';
import { readHydroDump } from '../kb2/dump.ts';
import { meshOfMagnetics, readNou, readPou } from '../magnetics.ts';
import { readMdf } from '../mdf.ts';
import { checkedMesh } from '../mesh-checks.ts';
import { readMou } from '../mou.ts';
import { BEGIN_BULK, readNastran } from '../nastran/read.ts';
import { readProbe } from '../probe.ts';
import { readPvd } from '../vtk/pvd.ts';
import { readLegacyVtk } from '../vtk/read-legacy.ts';
import { readVtu } from '../vtk/read-vtu.ts';
import { readAvs } from './avs.ts';
import type { Opener, Series } from './format.ts';
import { meshOfHeatData, meshOfProbe } from './native.ts';
import { readStlMesh } from './stl.ts';

type Reader = (file: ByteSource, warn: Warn, open: Opener) => Mesh | Series;

/** A new kind of file does not compile until it has a line here, so that ParaView can open it. */
const NATIVE: Readonly<Record<FileKind, Reader>> = {
  mdf: (file) => meshOfHexGrid(readMdf(file)),
  mou: (file) => meshOfTriangleGrid(readMou(file)),
  pou: (file) => meshOfMagnetics(readPou(file)),
  nou: (file) => meshOfMagnetics(readNou(file)),
  'heat-data': (file) => meshOfHeatData(readHeatData(file)),
  'kb2-dump': (file) => meshOfHydroDump(readHydroDump(file)),
  'space-file': (file) => meshOfFieldData(readSpaceFile(file)),
  windings: (file) => meshOfWindings(readWindings(file)),
  probe: (file) => meshOfProbe(readProbe(file)),
  vtu: (file, warn, open) =>
    /<VTKFile[^>]*["']Collection["']/.test(headOf(file))
      ? readPvd(file, warn, open)
      : readVtu(file, warn),
};

const readGid: Reader = (file, warn) => {
  const { builder, regionNames } = readGidMesh(file, warn);
  return builder.finish({ regionNames });
};

/** The first whose pattern fits the start of the file reads it. The vaguest come last. */
const FOREIGN: readonly (readonly [RegExp, Reader])[] = [
  [/^\s*# vtk DataFile/i, readLegacyVtk],
  [/^\s*\$(?:MeshFormat|Comments\s[^]*\$MeshFormat)/i, readMsh],
  [/^\s*gmvinput/i, readGmv],
  [GID_MESH, readGid],
  [POST_RESULTS, readGidResults],
  [/^(?=\s*\*)[^]*?(?<![^\r\n])[ \t]*\*(?:node|element|heading|part|include)\b/i, readAbaqus],
  [BEGIN_BULK, readNastran],
  [/^\s*(?:solid\b[^]*?)?facet\s+normal/i, readStlMesh],
  [/^(?:\s*#.*[\r\n])*\s*\d+(?:[ \t]+\d+){4}[ \t]*[\r\n]/, readAvs],
  [/^(?:GRID|CORD[12][RCS]|CTETRA|CHEXA|CPENTA|CQUAD\d?|CTRIA\d)[*, \t]+\d/im, readNastran],
  [FLAVIA_RESULTS, readGidResults],
  [FLAVIA_MESH, readGid],
];

function readerFor(file: ByteSource): Reader {
  // The header of a binary STL may say anything, so only its size or its name gives it away.
  if (file.size > 84 && file.size === 84 + 50 * readBytes(file, 80, 4, 'a count').readUInt32LE())
    return readStlMesh;
  const kind = detectFormat(file)?.kind;
  if (kind) return NATIVE[kind];
  const head = headOf(file);
  const reader = FOREIGN.find(([pattern]) => pattern.test(head))?.[1];
  if (reader) return reader;
  if (/\.stl$/i.test(file.name)) return readStlMesh;
  throw new InputError(
    file.size === 0 ? 'the file is empty' : 'this is not a mesh or a result in any known format',
    { file: file.name },
    'The formats are listed in docs/convert.md.',
  );
}

const openNothing: Opener = ([name], place) => {
  const hint = 'Make one file of them with fieldline convert.';
  throw new InputError(`this file needs another, ${quote(name)}`, place, hint);
};

/** Every state in a file of any format, which is told from the content. */
export function readSeries(file: ByteSource, warn: Warn, open = openNothing): Series {
  const read = readerFor(file)(file, warn, open);
  const series = 'points' in read ? [(): Mesh => read] : read;
  return series.map((load) => () => checkedMesh(load(), file.name));
}

/** A mesh or a result in any format. Of a series, it is the last state. */
export function readMesh(file: ByteSource, warn: Warn, open?: Opener): Mesh {
  const series = readSeries(file, warn, open);
  if (series.length > 1)
    warn(`only the last of its ${series.length} steps is read`, { file: file.name });
  return series[series.length - 1]();
}
