// The lines that stand between parts and act on a block of them.
import { followedBy, IDENTITY, translation, type Affine } from '@fieldline/mesh';
import {
  commandsOn,
  InputError,
  startsWithWord,
  type Command,
  type Place,
  type ScriptReader,
} from '@fieldline/script';
import { rotation } from '../shapes/placement.ts';
import { ROTATE_ARGS, SHIFT_ARGS } from './part-commands.ts';

type BlockName = 'Shift' | 'Rotate' | 'NoFit';

/** The blocks that are open. */
export type Blocks = Map<BlockName, { readonly place: Place; readonly motion: Affine }>;

const command = commandsOn<Blocks>();

export const DIRECTIVES: readonly Command<Blocks>[] = [
  command({
    name: '#Rotate',
    args: ROTATE_ARGS,
    summary: 'Turns the parts up to `#EndRotate` as one, after their own `Rotate` and `Shift`.',
    apply: (blocks, [x, y, z, order = 'XYZ'], { place }) =>
      open(blocks, 'Rotate', place, rotation([x, y, z], order)),
  }),
  command({
    name: '#Shift',
    args: SHIFT_ARGS,
    summary: 'Moves the parts up to `#EndShift`, after any `#Rotate`, whichever is written first.',
    apply: (blocks, shift, { place }) => open(blocks, 'Shift', place, translation(shift)),
  }),
  command({
    name: '#NoFit',
    args: [],
    summary: 'The parts up to `#EndNoFit` ask for no fitting.',
    apply: (blocks, _, { place }) => open(blocks, 'NoFit', place, IDENTITY),
  }),
  command({
    name: '#Skip',
    args: [],
    summary: 'Everything up to `#EndSkip` is left out, and its parts take no numbers.',
    apply: (_, __, { reader, place }) => skip(reader, place),
  }),
];

export const CLOSERS: readonly Command<Blocks>[] = ['Rotate', 'Shift', 'NoFit', 'Skip'].map(
  (name) =>
    command({
      name: `#End${name}`,
      args: [],
      summary: '',
      apply(blocks, _, { place }) {
        if (!blocks.delete(name as BlockName))
          throw new InputError(`no #${name} block is open here`, place);
      },
    }),
);

function open(blocks: Blocks, name: BlockName, place: Place, motion: Affine): void {
  const outer = blocks.get(name);
  if (outer) throw nested(name, outer.place, place);
  blocks.set(name, { place, motion });
}

function skip(reader: ScriptReader, opening: Place): void {
  for (let line = reader.nextAsWritten(); line; line = reader.nextAsWritten()) {
    if (startsWithWord(line, '#EndSkip')) return;
    if (startsWithWord(line, '#Skip')) throw nested('Skip', opening, line[0].place);
  }
  throw unclosed('Skip', opening);
}

function nested(name: string, outer: Place, inner: Place): InputError {
  const reason = `the #${name} block of line ${outer.line} is still open`;
  return new InputError(
    reason,
    inner,
    `Close it with #End${name} first: these blocks do not nest.`,
  );
}

function unclosed(name: string, opening: Place): InputError {
  return new InputError(`this #${name} block has no #End${name}`, opening);
}

export function requireClosed(blocks: Blocks): void {
  for (const [name, { place }] of blocks) throw unclosed(name, place);
}

export function blockPlacement(blocks: Blocks): Affine {
  return followedBy(
    blocks.get('Rotate')?.motion ?? IDENTITY,
    blocks.get('Shift')?.motion ?? IDENTITY,
  );
}
