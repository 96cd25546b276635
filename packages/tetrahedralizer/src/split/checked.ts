// Splitting as a user asks for it, with what there is to say about it.
import {
  enclosure,
  meshDimension,
  outerTriangles,
  tetrahedronVolume,
  totalCells,
  type Mesh,
} from '@fieldline/mesh';
import { counted, InputError, type Place, type Warn } from '@fieldline/script';
import { ComputationError, requireMemory } from '@fieldline/toolkit';
import { simplicesOf } from '../edit/cells.ts';
import { demote, isLinear } from '../edit/order.ts';
import { splitAtCentres } from './centres.ts';
import { chequeredRanks } from './diagonals.ts';
import { splitMesh } from './split.ts';

/** By how many tetrahedra a hexahedron gives. */
export const SPLITS = [6, 5, 24] as const;
export type SplitKind = (typeof SPLITS)[number];

const BYTES_PER_CELL: Readonly<Record<SplitKind, number>> = { 5: 500, 6: 500, 24: 4000 };

export function linearOf(mesh: Mesh, warn: Warn, place: Place): Mesh {
  if (isLinear(mesh)) return mesh;
  warn('the cells are quadratic; only their corners are kept, so curved sides become flat', place);
  return demote(mesh);
}

export function splitChecked(given: Mesh, kind: SplitKind, warn: Warn, place: Place): Mesh {
  const cells = totalCells(given.blocks);
  requireMemory(cells * BYTES_PER_CELL[kind], counted(cells, 'cell'), place);
  const linear = linearOf(given, warn, place);
  const ranks = kind === 5 ? chequeredRanks(linear) : undefined;
  if (kind === 5 && !ranks) {
    throw new InputError(
      'five tetrahedra to each hexahedron cannot match up here: some edges form a loop of odd length',
      place,
      'Use the default split.',
    );
  }
  const { mesh, mirrored, centred } = splitMesh(
    kind === 24 ? splitAtCentres(linear) : linear,
    ranks,
  );
  if (centred.length > 0) {
    const [count, first] = [counted(centred.length, 'warped cell'), centred[0] + 1];
    warn(`a node is added at the centre of ${count}; the first is cell ${first}`, place);
  }
  if (mirrored.length > 0 && meshDimension(mesh) === 3) {
    requireNoOverlap(mesh, mirrored);
    warn(
      `the nodes of ${counted(mirrored.length, 'cell')} ran the wrong way, and are reordered`,
      place,
    );
  }
  return mesh;
}

/** A cell that is inside out may be only numbered backwards, or be folded over its neighbours. */
function requireNoOverlap(mesh: Mesh, mirrored: readonly number[]): void {
  const solid = { points: mesh.points, tetrahedra: simplicesOf(mesh, 3).nodes };
  let volume = 0;
  for (let cell = 0; 4 * cell < solid.tetrahedra.length; cell++)
    volume += tetrahedronVolume(solid, cell);
  const enclosed = enclosure(outerTriangles(solid)).volume;
  if (Math.abs(volume - enclosed) <= 1e-11 * volume) return;
  throw new ComputationError(
    `the mesh is tangled: it has ${counted(mirrored.length, 'cell')} inside out, from cell ${mirrored[0] + 1} on, and some overlap their neighbours`,
    'Mend the mesh in the program that made it.',
  );
}
