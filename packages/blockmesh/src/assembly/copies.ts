// Every copy of every part in one numbering, with the nodes that coincide made one.
import {
  extentOf,
  firstCoincident,
  IDENTITY,
  indicesWhere,
  isMirror,
  mapPoint,
  pickRows,
  pointAt,
  type Affine,
} from '@fieldline/mesh';
import { counted, InputError, type Warn } from '@fieldline/script';
import type { Deck } from '../deck/model.ts';
import type { PartMesh } from '../part/cells.ts';

export interface Copy {
  readonly source: PartMesh;
  readonly transform: Affine;
  /** Whether its cells must be turned over. */
  readonly isTurned: boolean;
  /** The number in the model of each node of the part. */
  readonly nodes: Int32Array;
  /** Cells count through the copies in order, until they are sorted by shape. */
  readonly firstCell: number;
}

export interface Copies {
  readonly copies: readonly Copy[];
  readonly points: Float64Array;
  readonly mergedNodes: number;
}

export function placeCopies(
  parts: readonly PartMesh[],
  tolerance: Deck['tolerance'],
  warn: Warn,
): Copies {
  const planned = parts.flatMap((source) =>
    (source.part.copies ?? [IDENTITY]).map((transform) => ({ source, transform })),
  );
  const total = planned.reduce((count, { source }) => count + source.topology.nodeCount, 0);
  const all = new Float64Array(3 * total);
  const isOnFace = new Uint8Array(total);
  const numbers = new Int32Array(total);
  let [firstNode, firstCell] = [0, 0];
  const copies = planned.map(({ source, transform }): Copy => {
    const { nodeCount, cellCount, pieces } = source.topology;
    if (transform === IDENTITY) all.set(source.points, 3 * firstNode);
    else
      for (let node = 0; node < nodeCount; node++)
        all.set(mapPoint(transform, pointAt(source.points, node)), 3 * (firstNode + node));
    if (
      !all
        .subarray(3 * firstNode, 3 * (firstNode + nodeCount))
        .every((value) => Math.abs(value) < 1e50)
    )
      throw new InputError('the coordinates of this part are too large', source.part.place);
    isOnFace.fill(
      1,
      firstNode,
      firstNode + (pieces.find(({ along }) => along.length === 3)?.firstNode ?? nodeCount),
    );
    const isTurned = source.isLeftHanded !== isMirror(transform);
    const copy = {
      source,
      transform,
      isTurned,
      firstCell,
      nodes: numbers.subarray(firstNode, firstNode + nodeCount),
    };
    firstNode += nodeCount;
    firstCell += cellCount;
    return copy;
  });
  const firsts = firstCoincident(
    all,
    tolerance?.value ?? 1e-9 * extentOf(all),
    indicesWhere(total, (node) => isOnFace[node] === 1),
  );
  const kept = indicesWhere(total, (node) => firsts[node] === node);
  if (!tolerance) {
    if (kept.length < total)
      warn(
        `${counted(total - kept.length, 'node')} at the same place as another will not be joined to it: add "stp" and a tolerance`,
        parts[parts.length - 1].part.place,
      );
    numbers.forEach((_, node) => (numbers[node] = node));
    return { copies, points: all, mergedNodes: 0 };
  }
  kept.forEach((node, number) => (numbers[node] = number));
  firsts.forEach((first, node) => (numbers[node] = numbers[first]));
  return { copies, points: pickRows(all, 3, kept), mergedNodes: total - kept.length };
}
