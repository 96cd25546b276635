// The .UTM tetrahedral mesh: docs/formats/utm.md.
import { tetrahedronVolume, type TetrahedronMesh } from '@fieldline/mesh';
import { counted, InputError, integer, placeIn, readArguments } from '@fieldline/script';
import { readText, type ByteSource } from '../bytes.ts';
import { FreeFormReader } from '../free-form.ts';

export function readUtm(file: ByteSource): TetrahedronMesh {
  const source = readText(file);
  const reader = new FreeFormReader(source);
  const cells = readCount(reader, 'Element');
  const tetrahedra = new Int32Array(4 * cells);
  const rows = new Int32Array(cells);
  for (let cell = 0; cell < cells; cell++) {
    reader.numbers(4, `element ${cell + 1}`).forEach((node, corner) => {
      if (!Number.isInteger(node) || node < 1 || node > 2 ** 30) {
        throw reader.error(`nodes are numbered 1, 2, 3..., and this element has node ${node}`);
      }
      tetrahedra[4 * cell + corner] = node - 1;
    });
    rows[cell] = (reader.place().line ?? 1) - 1;
  }
  const nodes = readCount(reader, 'Node');
  const highest = tetrahedra.reduce((most, node) => Math.max(most, node + 1), 0);
  if (highest !== nodes) {
    throw reader.error(
      `the list has ${counted(nodes, 'node')}, but the elements go up to node ${highest}`,
    );
  }
  const points = new Float64Array(3 * nodes);
  for (let node = 0; node < nodes; node++)
    points.set(reader.numbers(3, `node ${node + 1}`), 3 * node);
  const mesh = { points, tetrahedra };
  const bad = rows.findIndex((_, cell) => !(tetrahedronVolume(mesh, cell) > 0));
  if (bad < 0) return mesh;
  throw new InputError(
    `element ${bad + 1} is ${tetrahedronVolume(mesh, bad) < 0 ? 'inside out' : 'flat'}`,
    placeIn(source, rows[bad]),
    'Its first three nodes must run anticlockwise, seen from the fourth.',
  );
}

function readCount(reader: FreeFormReader, word: 'Element' | 'Node'): number {
  const line = reader.find(
    new RegExp(`^${word}([\\s,;:=("]|$)`, 'i'),
    `line that starts with ${word}`,
  );
  const [count] = readArguments(line, word, [integer('count', { min: 1 })]);
  reader.requireLines(count, counted(count, word.toLowerCase()));
  return count;
}
