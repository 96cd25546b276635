// An STL surface as a mesh, and a mesh as an STL surface: docs/formats/stl.md.
import { blockRanges, boundaryOf, meshDimension, newMesh, type Mesh } from '@fieldline/mesh';
import { InputError, type Warn } from '@fieldline/script';
import type { ByteSource } from '../bytes.ts';
import { readStl, writeStl } from '../geometry/stl.ts';
import { fitMesh, highestCells, warnOfRounding } from './fit.ts';
import type { MeshFormat } from './format.ts';

/** Corners that are exactly equal become one node. */
export function readStlMesh(file: ByteSource): Mesh {
  const { points, triangles } = readStl(file);
  const known = new Map<string, number>();
  const nodes = triangles.map((corner) => {
    const key = `${points[3 * corner]} ${points[3 * corner + 1]} ${points[3 * corner + 2]}`;
    const node = known.get(key) ?? known.size;
    known.set(key, node);
    points.copyWithin(3 * node, 3 * corner, 3 * corner + 3);
    return node;
  });
  return newMesh(points.slice(0, 3 * known.size), [{ type: 'triangle', nodes }]);
}

function surfaceOf(mesh: Mesh, warn: Warn): Mesh {
  if (meshDimension(mesh) < 3) return mesh;
  warn('STL cannot hold solid cells: their outer faces are written');
  return boundaryOf(highestCells(mesh, 'STL', warn));
}

export const STL: MeshFormat = {
  name: 'stl',
  title: 'STL',
  extensions: ['.stl'],
  encodings: ['binary', 'ascii'],
  holds: [],
  cellTypes: ['triangle', 'quad'],
  write(mesh, warn, encoding) {
    const surface = fitMesh(surfaceOf(mesh, warn), STL, warn);
    const corners: number[] = [];
    for (const { nodes, width } of blockRanges(surface.blocks)) {
      for (let first = 0; first < nodes.length; first += width) {
        for (let last = first + 2; last < first + width; last++) {
          const [a, b, c] = [nodes[first], nodes[last - 1], nodes[last]];
          if (a !== b && b !== c && c !== a) corners.push(a, b, c);
        }
      }
    }
    if (corners.length === 0) throw new InputError('STL needs faces, and this mesh has none');
    if (surface.blocks.some(({ type }) => type === 'quad'))
      warn('STL cannot hold quad cells: each is written as two triangles');
    if (encoding !== 'ascii') warnOfRounding(surface, Math.fround, 'binary STL', warn);
    const triangles = Int32Array.from(corners);
    return writeStl({ points: mesh.points, triangles }, encoding === 'ascii' ? 'text' : 'binary');
  },
};
