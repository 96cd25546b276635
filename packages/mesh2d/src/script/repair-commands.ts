import { MAX_REGION } from '@fieldline/mesh';
import { commandsOn, InputError, integer, optional, real, type Command } from '@fieldline/script';
import type { Box, Repair } from '../model.ts';

const command = commandsOn<Repair[]>();
const PAIR = [real('x1'), real('y1'), real('x2'), real('y2')] as const;

function boxBetween(x1: number, y1: number, x2: number, y2: number): Box {
  return { min: [Math.min(x1, x2), Math.min(y1, y2)], max: [Math.max(x1, x2), Math.max(y1, y2)] };
}

export const REPAIR_COMMANDS: readonly Command<Repair[]>[] = [
  command({
    name: 'RelaxBad',
    args: [],
    summary:
      'Moves each node of an inverted element to the mean of its neighbours, even off its boundary.',
    repeats: 'freely',
    apply: (repairs, _, { place }) => repairs.push({ kind: 'relaxBad', place }),
  }),
  command({
    name: 'RelaxBox',
    args: PAIR,
    summary: 'Does the same to every node in a box.',
    repeats: 'freely',
    apply: (repairs, corners, { place }) =>
      repairs.push({ kind: 'relaxBox', box: boxBetween(...corners), place }),
  }),
  command({
    name: 'MoveNode',
    args: PAIR,
    summary: 'Moves the node nearest to the first point to the second.',
    repeats: 'freely',
    apply: (repairs, [x1, y1, x2, y2], { place }) =>
      repairs.push({ kind: 'move', from: [x1, y1], to: [x2, y2], place }),
  }),
  ...(['nodeRegion', 'elementRegion'] as const).map((kind) =>
    command({
      name: kind[0].toUpperCase() + kind.slice(1),
      args: [
        integer('region', { min: 0, max: MAX_REGION }),
        real('x1'),
        real('y1'),
        optional(real('x2')),
        optional(real('y2')),
      ],
      summary:
        kind === 'nodeRegion'
          ? 'Gives a region to the node nearest to a point, or to all in a box.'
          : 'Gives a region to the element at a point, or to all with their centres in a box. 0 removes them.',
      repeats: 'freely',
      apply(repairs, [region, x1, y1, x2, y2], { place }) {
        if (x2 !== undefined && y2 === undefined)
          throw new InputError('the second corner needs both x and y', place);
        repairs.push({
          kind,
          region,
          place,
          where: x2 === undefined || y2 === undefined ? [x1, y1] : boxBetween(x1, y1, x2, y2),
        });
      },
    }),
  ),
];
