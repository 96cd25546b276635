// A warped cell may have no sound variant for its diagonals. Some are then turned, with its neighbours' consent.
import { incidenceOf, type Incidence } from '@fieldline/mesh';
import { bestVariant, FLAT, isCollapsed, patternOf, THIN } from './cell.ts';
import type { Diagonals } from './diagonals.ts';
import type { Splitting } from './variants.ts';

/** A block of solids. */
export interface Solids {
  readonly splitting: Splitting;
  readonly nodes: Int32Array;
}

/** A cell, by where its nodes start in its block. */
export interface Solid {
  readonly block: Solids;
  readonly start: number;
}

/** A face is turned no more often than this, so that the search ends. */
const MOST_TURNS = 3;

/** First against thin tetrahedra, and then, where that was too much to ask, against flat ones. */
export function turnDiagonals(
  points: Float64Array,
  blocks: readonly Solids[],
  warped: readonly Solid[],
  diagonals: Diagonals,
): void {
  const incidences = blocks.map(({ nodes }) => incidenceOf(points.length / 3, nodes));
  const cells = [...warped];
  const around = (quad: readonly number[]): Solid[] => cellsWith(quad, blocks, incidences);
  for (const share of [THIN, FLAT]) mend(points, cells, around, diagonals, share);
}

/** Adds to `queue` the neighbours that it spoils. */
function mend(
  points: Float64Array,
  queue: Solid[],
  around: (quad: readonly number[]) => Solid[],
  diagonals: Diagonals,
  share: number,
): void {
  const isSound = ({ block: { splitting, nodes }, start }: Solid): boolean =>
    bestVariant(
      splitting.variants(patternOf(splitting, diagonals, nodes, start)),
      points,
      nodes,
      start,
      share,
    ) !== undefined;
  const turns = new Map<number, number>();
  const turnsOf = (quad: readonly number[]): number => turns.get(diagonals.keyOf(quad)) ?? 0;
  for (const cell of queue) {
    if (isSound(cell)) continue;
    const { block, start } = cell;
    const faces = Array.from({ length: block.splitting.quads.length / 4 }, (_, face) => {
      const corners = [...block.splitting.quads.subarray(4 * face, 4 * face + 4)];
      const quad = corners.map((corner) => block.nodes[start + corner]);
      const others = around(quad).filter((other) => other.block !== block || other.start !== start);
      diagonals.turn(quad);
      const harmed = others.filter((other) => !isSound(other));
      diagonals.turn(quad);
      const isFixed = turnsOf(quad) >= MOST_TURNS || isCollapsed(quad);
      return {
        quad,
        harmed,
        cost: isFixed ? Infinity : 1 + 10 * harmed.length + 20 * turnsOf(quad),
      };
    });
    const pattern = patternOf(block.splitting, diagonals, block.nodes, start);
    let [best, least] = [faces.slice(0, 0), Infinity];
    for (let other = 0; other < 2 ** faces.length; other++) {
      const changed = faces.filter((_, face) => ((other ^ pattern) >> face) & 1);
      const cost = changed.reduce((sum, face) => sum + face.cost, 0);
      if (
        cost < least &&
        bestVariant(block.splitting.variants(other), points, block.nodes, start, share)
      )
        [best, least] = [changed, cost];
    }
    for (const { quad, harmed } of best) {
      turns.set(diagonals.keyOf(quad), turnsOf(quad) + 1);
      diagonals.turn(quad);
      queue.push(...harmed);
    }
  }
}

function cellsWith(
  quad: readonly number[],
  blocks: readonly Solids[],
  incidences: readonly Incidence[],
): Solid[] {
  return blocks.flatMap((block, at) => {
    const { starts, places } = incidences[at];
    const { corners } = block.splitting;
    return [...places.subarray(starts[quad[0]], starts[quad[0] + 1])]
      .map((place) => ({ block, start: place - (place % corners) }))
      .filter(({ start }) => {
        const own = block.nodes.subarray(start, start + corners);
        return quad.every((node) => own.includes(node));
      });
  });
}
