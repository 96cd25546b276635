// What may be wrong with a model that the deck describes correctly.
import { blockRanges, distance, mapVector, pointAt } from '@fieldline/mesh';
import { brief, briefPoint, counted, locate, type Warn } from '@fieldline/script';
import { ComputationError } from '@fieldline/toolkit';
import type { Model } from './assembly/assemble.ts';
import type { Deck } from './deck/model.ts';

/** Scaled Jacobians: a cell is flat below the first, and poor below the second. */
const [FLAT, POOR] = [1e-9, 0.02];

export function warnOfTurnedLoads({ parts, supports, loads }: Deck, warn: Warn): void {
  for (const { copies = [], sets } of parts) {
    const isOwn = ({ name }: { name: string }): boolean =>
      sets.some((change) => change.name === name);
    const doubtful = [
      ...loads
        .filter(isOwn)
        .filter(({ direction }) =>
          copies.some(
            (copy) =>
              distance(mapVector(copy, direction), direction) > 1e-9 * Math.hypot(...direction),
          ),
        ),
      ...supports.filter(isOwn).filter(({ holds }) =>
        // A held direction that is turned towards a free one.
        copies.some(({ rows }) =>
          [holds, holds >> 3].some((bits) =>
            rows.some(
              (row, to) =>
                !((bits >> to) & 1) &&
                row.some((value, axis) => (bits >> axis) & 1 && Math.abs(value) > 1e-9),
            ),
          ),
        ),
      ),
    ];
    for (const { place } of doubtful)
      warn('this keeps its direction and size in every copy: it does not turn with them', place);
  }
}

/** Warns of poor cells, and returns the error for a tangled mesh. */
export function judge(
  model: Model,
  qualities: Float64Array,
  warn: Warn,
): ComputationError | undefined {
  const worst = qualities.reduce(
    (best, quality, cell) => (quality >= qualities[best] ? best : cell),
    0,
  );
  if (qualities[worst] >= POOR) return undefined;
  const [{ nodes, first, width }] = blockRanges(model.mesh.blocks).filter(
    (block) => worst < block.first + block.count,
  );
  const where = briefPoint(pointAt(model.mesh.points, nodes[width * (worst - first)]));
  const { place } = model.partOf(worst);
  const tangled = qualities.reduce((count, quality) => count + (quality > FLAT ? 0 : 1), 0);
  if (tangled === 0)
    return void warn(
      `the cell at ${where} is nearly flat: its scaled Jacobian is ${brief(qualities[worst], 2)}`,
      place,
    );
  return new ComputationError(
    locate(
      `the mesh has ${counted(tangled, 'cell')} flat or inside out, the worst at ${where}`,
      place,
    ),
    'Check the order of the coordinates, the moves and the projections; a pinched block needs stp. The .vtu has the scaledJacobian of each cell.',
  );
}
