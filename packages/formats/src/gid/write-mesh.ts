import { blockRanges, CELL_TYPES, type Mesh } from '@fieldline/mesh';
import { InputError, type Warn } from '@fieldline/script';
import type { Chunks } from '../bytes.ts';
import { textRows } from '../columns.ts';
import { ALL_CELL_TYPES, fittedFormat, listed, namer } from '../meshes/fit.ts';
import { cellsByRegion, nodeNumbers, nodeRows, uprightsFirst } from '../meshes/rows.ts';
import { SHAPE_WORDS } from './shapes.ts';

export function quotedNamer(warn: Warn): (name: string) => string {
  return namer('GiD', (name) => name.replace(/["{}\\]/g, '_'), warn);
}

/** With `isNamed`, each region is a mesh of its own, in the later form of heading. */
export function* writeGidMesh(mesh: Mesh, warn: Warn, isNamed: boolean): Chunks {
  const { points, cellRegion } = mesh;
  if (cellRegion.length === 0) throw new InputError('GiD needs cells, and this mesh has none');
  const [spell, used] = [quotedNamer(warn), new Set(cellRegion)];
  const named = isNamed ? [...mesh.regionNames] : [];
  const unused = named.filter(([region]) => !used.has(region)).map(([, name]) => name);
  if (unused.length > 0)
    warn(`GiD cannot hold names that no cell has (${listed(unused)}): left out`);
  const names = new Map(named.map(([region, name]) => [region, spell(name)]));
  if (isNamed) yield '# encoding utf-8\n';
  let coordinates: Chunks = nodeRows(points);
  for (const block of blockRanges(mesh.blocks)) {
    const [shape, order] = [SHAPE_WORDS[CELL_TYPES[block.type][0]], uprightsFirst(block.type)];
    const labels = isNamed ? cellRegion : new Int32Array(cellRegion.length);
    for (const [region, cells] of cellsByRegion(labels, block)) {
      yield isNamed
        ? `MESH "${names.get(region) ?? `region ${region}`}" dimension 3 ElemType ${shape} Nnode ${block.width}\n`
        : `mesh dimension = 3 elemtype ${shape} nnode = ${block.width}\n`;
      yield 'coordinates\n';
      yield* coordinates;
      coordinates = [];
      yield 'end coordinates\nelements\n';
      yield* textRows(cells.length, (at) => {
        const cell = block.first + cells[at];
        return `${cell + 1} ${nodeNumbers(block, cells[at], order).join(' ')} ${cellRegion[cell]}`;
      });
      yield 'end elements\n';
    }
  }
}

export const GID = fittedFormat({
  name: 'gid',
  title: 'GiD mesh',
  extensions: ['.flavia.msh', '.gid'],
  encodings: ['ascii'],
  holds: ['regions'],
  cellTypes: ALL_CELL_TYPES,
  write: (mesh, warn) => writeGidMesh(mesh, warn, false),
});

export const GID_POST = fittedFormat({
  ...GID,
  name: 'gid-post',
  title: 'GiD post mesh',
  extensions: ['.post.msh'],
  holds: ['regions', 'regionNames'],
  write: (mesh, warn) => writeGidMesh(mesh, warn, true),
});
