// The coor and elem macros of FEHM: docs/formats/fehm.md.
import { blockRanges, type Mesh } from '@fieldline/mesh';
import { InputError } from '@fieldline/script';
import type { Chunks } from '../bytes.ts';
import { textRows } from '../columns.ts';
import { AVS_CELLS } from './avs.ts';
import { fitMesh, highestCells } from './fit.ts';
import type { MeshFormat } from './format.ts';
import { nodeNumbers, nodeRows } from './rows.ts';

function* writeFehm({ points, blocks, cellRegion }: Mesh): Chunks {
  const ranges = blockRanges(blocks);
  const widest = Math.max(...ranges.map(({ width }) => width));
  yield `coor\n${points.length / 3}\n`;
  yield* nodeRows(points);
  yield `\nelem\n${widest} ${cellRegion.length}\n`;
  for (const block of ranges) {
    const order = AVS_CELLS.find(({ type }) => type === block.type)?.order;
    const padding = ' 0'.repeat(widest - block.width);
    yield* textRows(
      block.count,
      (cell) => `${block.first + cell + 1} ${nodeNumbers(block, cell, order).join(' ')}${padding}`,
    );
  }
  yield '\nstop\n';
}

export const FEHM: MeshFormat = {
  name: 'fehm',
  title: 'FEHM',
  extensions: ['.fehmn', '.fehm'],
  encodings: ['ascii'],
  holds: [],
  cellTypes: ['triangle', 'quad', 'tetra', 'prism', 'hexahedron'],
  write(mesh, warn) {
    if (mesh.cellRegion.length === 0)
      throw new InputError('FEHM needs cells, and this mesh has none');
    return writeFehm(fitMesh(highestCells(mesh, FEHM.title, warn), FEHM, warn));
  },
};
