// Divides a mesh of linear cells into simplices, with new nodes only as a last resort.
import {
  blockRanges,
  mirrorOrder,
  pointAt,
  shapeOf,
  sixVolumes,
  type Mesh,
  type ShapeName,
} from '@fieldline/mesh';
import { numbersFrom, SimplexList, withCells, type Offspring } from '../edit/cells.ts';
import { NewNodes, nodeCountOf, withNodes } from '../edit/nodes.ts';
import { centreOf } from '../geometry/simplex.ts';
import {
  bestVariant,
  coneOver,
  faceTriangles,
  FLAT,
  isCollapsed,
  patternOf,
  surfaceOf,
  THIN,
} from './cell.ts';
import { Diagonals } from './diagonals.ts';
import { splittingOf } from './variants.ts';
import { turnDiagonals, type Solid, type Solids } from './warped.ts';

export interface Split {
  readonly mesh: Mesh;
  /** The cells that were inside out, and have been reordered. */
  readonly mirrored: readonly number[];
  /** The cells that needed a node at their centre. */
  readonly centred: readonly number[];
}

/** By the number of corners. */
const MOST_PARTS: Readonly<Record<number, number>> = { 4: 1, 5: 2, 6: 3, 8: 6 };

interface Block extends Solids {
  readonly name: ShapeName;
  readonly first: number;
}

/** A cell that nothing helps gives some inverted tetrahedra. `ranks` decide the diagonals. */
export function splitMesh(mesh: Mesh, ranks = numbersFrom(0, nodeCountOf(mesh))): Split {
  const { points } = mesh;
  const diagonals = new Diagonals(ranks);
  const ranges = blockRanges(mesh.blocks);
  let blocks = ranges
    .filter(({ type }) => shapeOf(type).dimension === 3)
    .map(({ type, nodes, first }): Block => {
      const name = type as ShapeName;
      return { name, nodes, first, splitting: splittingOf(name) };
    });
  let parts = blocks.map((block) => splitBlock(block, points, diagonals, THIN));
  const mirrored: number[] = [];
  if (parts.some(({ left }) => left.length > 0)) {
    blocks = blocks.map((block) => ({ ...block, nodes: block.nodes.slice() }));
    const warped = blocks.flatMap((block, at) =>
      parts[at].left.flatMap((start): Solid[] => {
        const nodes = block.nodes.subarray(start, start + block.splitting.corners);
        if (volumeOf(coneOver(surfaceOf(block.name, diagonals, nodes), nodes[0]), points) < 0) {
          nodes.set(mirrorOrder(block.name).map((corner) => nodes[corner]));
          mirrored.push(block.first + start / nodes.length);
        }
        return isCollapsed(nodes) ? [] : [{ block, start }];
      }),
    );
    turnDiagonals(points, blocks, warped, diagonals);
    parts = blocks.map((block) => splitBlock(block, points, diagonals, FLAT));
  }
  const [others, added] = [new SimplexList(), new NewNodes(nodeCountOf(mesh))];
  const centred: number[] = [];
  blocks.forEach((block, at) => {
    for (const start of parts[at].left) {
      const cell = block.first + start / block.splitting.corners;
      const before = added.count;
      for (const nodes of splitAwkward(block, start, points, diagonals, added))
        others.add(nodes, cell);
      if (added.count > before) centred.push(cell);
    }
  });
  for (const { type, nodes, first, count, width } of ranges) {
    for (let cell = 0; cell < count && shapeOf(type).dimension < 3; cell++) {
      const own = [...nodes.subarray(width * cell, width * (cell + 1))];
      for (const part of width > 2 ? faceTriangles(own, diagonals) : isCollapsed(own) ? [] : [own])
        others.add(part, first + cell);
    }
  }
  const divided = withCells(mesh, [...parts, ...others.blocks()]);
  return { mesh: withNodes(divided, added), mirrored, centred };
}

/** `left` has the starts of the cells that would have a tetrahedron with less than `share` of their volume. */
function splitBlock(
  { splitting, nodes, first }: Block,
  points: Float64Array,
  diagonals: Diagonals,
  share: number,
): Offspring & { left: number[] } {
  const { corners, variants } = splitting;
  const tetrahedra = new Int32Array((4 * MOST_PARTS[corners] * nodes.length) / corners);
  const parents = new Int32Array(tetrahedra.length / 4);
  const left: number[] = [];
  let filled = 0;
  for (let start = 0, cell = first; start < nodes.length; start += corners, cell++) {
    const pattern = patternOf(splitting, diagonals, nodes, start);
    const variant =
      bestVariant(variants(pattern), points, nodes, start, THIN) ??
      bestVariant(variants(pattern), points, nodes, start, share);
    if (!variant) {
      left.push(start);
      continue;
    }
    for (let at = 0; at < variant.length; at += 4) {
      parents[filled >> 2] = cell;
      tetrahedra[filled++] = nodes[start + variant[at]];
      tetrahedra[filled++] = nodes[start + variant[at + 1]];
      tetrahedra[filled++] = nodes[start + variant[at + 2]];
      tetrahedra[filled++] = nodes[start + variant[at + 3]];
    }
  }
  return {
    type: 'tetra',
    nodes: tetrahedra.subarray(0, filled),
    parents: parents.subarray(0, filled / 4),
    left,
  };
}

/** A collapsed or badly warped cell, as a cone from one of its corners or else from its centre. */
function splitAwkward(
  { name, nodes: all, splitting }: Block,
  start: number,
  points: Float64Array,
  diagonals: Diagonals,
  added: NewNodes,
): number[][] {
  const nodes = all.subarray(start, start + splitting.corners);
  const corners = [...new Set(nodes)];
  const surface = surfaceOf(name, diagonals, nodes);
  const cones = corners.map((apex) => coneOver(surface, apex));
  if (cones.some((cone) => cone.length === 0)) return [];
  const isSound = (cone: number[][], at: Float64Array): boolean =>
    cone.every((one) => volumeOf([one], at) > FLAT * Math.abs(volumeOf(cone, at)));
  const sound = cones.find((cone) => isSound(cone, points));
  if (sound) return sound;
  const positions = corners.map((corner) => pointAt(points, corner));
  const local = surface.map((face) => face.map((node) => corners.indexOf(node)));
  const withCentre = Float64Array.from([...positions, centreOf(positions)].flat());
  const helps = corners.length > 4 && isSound(coneOver(local, corners.length), withCentre);
  return helps ? coneOver(surface, added.add(corners)) : cones[0];
}

function volumeOf(tetrahedra: readonly number[][], points: Float64Array): number {
  return tetrahedra.reduce((sum, [a, b, c, d]) => sum + sixVolumes(points, a, b, c, d), 0);
}
