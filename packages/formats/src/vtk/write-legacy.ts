import type { Field, Mesh } from '@fieldline/mesh';
import type { Warn } from '@fieldline/script';
import type { Chunks } from '../bytes.ts';
import { ALL_CELL_TYPES, ALL_FEATURES, namer } from '../meshes/fit.ts';
import type { MeshFormat } from '../meshes/format.ts';
import { wrapped } from '../meshes/rows.ts';
import { vtkContentOf } from './cells.ts';
import { bytesOfNumbers } from './numbers.ts';

const TITLE = 'legacy VTK';
/** VTK reads a name into 256 bytes. */
const MAX_NAME = 240;

type Version = '4.2' | '5.1';

function escaped(name: string): string {
  return name.replace(/[^!#$&-~]+/g, (text) =>
    Buffer.from(text).toString('hex').replace(/../g, '%$&'),
  );
}

function shortened(name: string): string {
  const letters = Array.from(name).slice(0, MAX_NAME);
  while (escaped(letters.join('')).length > MAX_NAME) letters.pop();
  return letters.join('');
}

function bigEndian(values: Field['values'], widens: boolean): Buffer {
  if (values instanceof Float64Array) return bytesOfNumbers(values.slice()).swap64();
  if (!widens) return bytesOfNumbers(values.slice()).swap32();
  const halves = new Int32Array(2 * values.length);
  for (let at = 0; at < values.length; at++) {
    halves[2 * at] = values[at] >> 31;
    halves[2 * at + 1] = values[at];
  }
  return bytesOfNumbers(halves).swap32();
}

function* writeLegacy(mesh: Mesh, warn: Warn, version: Version, isBinary: boolean): Chunks {
  const { points, connectivity, offsets, types, pointData, cellData, fieldData } =
    vtkContentOf(mesh);
  // In version 5.1, meshio takes an int for 64 bits and VTK for 32. Both agree on this name.
  const integer = version === '5.1' ? 'vtktypeint64' : 'int';
  function* array(heading: string, values: Field['values']): Chunks {
    yield `${heading}\n`;
    if (!isBinary) return yield* wrapped(values, 9);
    yield* [bigEndian(values, heading.endsWith('vtktypeint64')), '\n'];
  }
  function* section(heading: string, fields: readonly Field[]): Chunks {
    if (fields.length === 0) return;
    const spell = namer(TITLE, shortened, warn);
    yield `${heading}FIELD FieldData ${fields.length}\n`;
    for (const { name, components, values } of fields) {
      const type = values instanceof Int32Array ? integer : 'double';
      yield* array(
        `${escaped(spell(name))} ${components} ${values.length / components} ${type}`,
        values,
      );
    }
  }
  yield `# vtk DataFile Version ${version}\nWritten by Fieldline\n`;
  yield `${isBinary ? 'BINARY' : 'ASCII'}\nDATASET UNSTRUCTURED_GRID\n`;
  yield* section('', fieldData);
  yield* array(`POINTS ${points.length / 3} double`, points);
  if (version === '5.1') {
    const starts = new Int32Array(offsets.length + 1);
    starts.set(offsets, 1);
    yield* array(`CELLS ${starts.length} ${connectivity.length}\nOFFSETS ${integer}`, starts);
    yield* array(`CONNECTIVITY ${integer}`, connectivity);
  } else {
    const list = new Int32Array(offsets.length + connectivity.length);
    for (let cell = 0, from = 0, to = 0; cell < offsets.length; cell++) {
      list[to++] = offsets[cell] - from;
      while (from < offsets[cell]) list[to++] = connectivity[from++];
    }
    yield* array(`CELLS ${offsets.length} ${list.length}`, list);
  }
  yield* array(`CELL_TYPES ${types.length}`, new Int32Array(types));
  if (types.length > 0) yield* section(`CELL_DATA ${types.length}\n`, cellData);
  yield* section(`POINT_DATA ${points.length / 3}\n`, pointData);
}

function legacyFormat(name: string, version: Version): MeshFormat {
  return {
    name,
    title: `${TITLE} ${version}`,
    extensions: ['.vtk'],
    encodings: ['binary', 'ascii'],
    holds: ALL_FEATURES,
    cellTypes: ALL_CELL_TYPES,
    write: (mesh, warn, encoding) => writeLegacy(mesh, warn, version, encoding !== 'ascii'),
  };
}

export const VTK_4 = legacyFormat('vtk', '4.2');
export const VTK_5 = legacyFormat('vtk5', '5.1');
