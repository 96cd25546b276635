// The commands that make a part and give it its shape.
import { IDENTITY, type Vector3 } from '@fieldline/mesh';
import { counted, InputError } from '@fieldline/script';
import { readCurve } from '../geometry/curves.ts';
import { readSurface } from '../geometry/surfaces.ts';
import { readTransforms } from '../geometry/transforms.ts';
import type { Axis, Commands, DeckCommand, Part, Selection, State } from './model.ts';
import type { Reader } from './reader.ts';
import { currentPart, readRegion, twins } from './selections.ts';

const MAX_INDEX = 10_000_000;
const MAX_BLOCKS = 1_000_000;
const COMPONENTS = { x: [0], y: [1], z: [2], xy: [0, 1], xz: [0, 2], yz: [1, 2], xyz: [0, 1, 2] };

function readIndices(reader: Reader, letter: string): number[] {
  let last = 0;
  const indices = reader.list(() => {
    const index = reader.integer(`the ${letter}-index`, -MAX_INDEX, MAX_INDEX);
    if (last === 0 && Math.abs(index) !== 1) reader.fail('an index list starts with 1 or -1');
    if (Math.abs(index) <= last)
      reader.fail(`the indices must rise, and ${index} comes after ${last}`);
    last = Math.abs(index);
    return index;
  });
  return indices.length > 0 ? indices : reader.fail(`the ${letter}-list is empty`);
}

function readAxes(reader: Reader): Axis[] {
  const lists = ['i', 'j', 'k'].map((letter) => readIndices(reader, letter));
  if (lists.reduce((product, { length }) => product * length, 1) > MAX_BLOCKS)
    reader.fail(`a part may have ${counted(MAX_BLOCKS, 'block corner')} at most`);
  return lists.map((indices, axis) => {
    const coordinates = reader.list(() => reader.number(`the ${'xyz'[axis]}-coordinate`));
    if (coordinates.length !== indices.length)
      reader.fail(
        `the ${'xyz'[axis]}-list has ${counted(coordinates.length, 'coordinate')} for ${counted(indices.length, 'partition')}`,
      );
    return {
      nodes: indices.map((index) => Math.abs(index) - 1),
      isShell: indices.map((index) => index < 0),
      coordinates,
    };
  });
}

/** Ends the present part. A curve or a surface that was not known at its use must be by now. */
export function endPart(state: State): void {
  const missing = (
    what: string,
    command: string,
    { number, place }: Selection & { number: number },
  ): never => {
    throw new InputError(
      `there is no ${what} ${number}`,
      place,
      `Define it with ${command} before the part ends.`,
    );
  };
  for (const use of state.part?.attachments ?? [])
    use.curve ??= state.curves.get(use.number) ?? missing('curve', 'curd', use);
  for (const use of state.part?.projections ?? [])
    use.surface ??= state.surfaces.get(use.number) ?? missing('surface', 'sd', use);
  state.part = undefined;
}

function mover(isRelative: boolean): (reader: Reader, part: Part, selection: Selection) => void {
  return (reader, part, selection) => {
    const values = new Map(
      reader
        .choice('coordinates', COMPONENTS)
        .map((axis) => [axis, reader.number(`the value of ${'xyz'[axis]}`)]),
    );
    const move = (point: Vector3): Vector3 =>
      point.map((old, axis) =>
        isRelative ? old + (values.get(axis) ?? 0) : (values.get(axis) ?? old),
      ) as Vector3;
    part.moves.push({ ...selection, move });
  };
}

const ATTACH: DeckCommand = {
  usage: 'REGION CURVE',
  summary: 'Lays an edge along a curve, with equal spaces in each block.',
  read(reader, state, word) {
    const part = currentPart(state, word);
    const boxes = readRegion(reader, part);
    const [{ low, high }] = boxes;
    if (low.filter((start, axis) => start < high[axis]).length > 1)
      reader.fail('only an edge or a corner can lie on a curve', word.place);
    const number = reader.label('curve');
    part.attachments.push({ boxes, place: word.place, number, curve: state.curves.get(number) });
  },
};

export const PART_COMMANDS: Commands = {
  block: {
    usage: 'I; J; K; X; Y; Z;',
    summary:
      'Starts a part: the node index of each partition, then its coordinate. A negative index is a shell.',
    read(reader, state, { place }) {
      if (state.isWritten)
        reader.fail('this part comes after write, and would not be in the model');
      endPart(state);
      const axes = readAxes(reader);
      const lists = {
        deletions: [],
        moves: [],
        attachments: [],
        projections: [],
        materials: [],
        thicknesses: [],
        sets: [],
      };
      state.part = { place, axes, material: state.material, ...lists };
      state.parts.push(state.part);
    },
  },
  mseq: {
    usage: 'i|j|k CHANGE...',
    summary: 'Adds cells to the first block along a direction, to the second, and so on.',
    read(reader, state, word) {
      const { nodes } = currentPart(state, word).axes[
        reader.choice('direction', { i: 0, j: 1, k: 2 })
      ];
      let block = 1;
      do {
        if (block === nodes.length)
          reader.fail(`there is no block ${block} in this direction`, reader.peek()?.place);
        const change = reader.integer(
          'the change',
          1 + nodes[block - 1] - nodes[block],
          MAX_INDEX - nodes[nodes.length - 1],
        );
        for (let later = block++; later < nodes.length; later++) nodes[later] += change;
      } while (reader.hasNumber());
    },
  },
  ...twins('de', '', 'Deletes the blocks or shells in a region.', (_reader, part, selection) =>
    part.deletions.push(selection),
  ),
  ...twins(
    'pb',
    'x|y|z|xy|xz|yz|xyz VALUE...',
    'Gives the corners these coordinates.',
    mover(false),
  ),
  ...twins('mb', 'x|y|z|xy|xz|yz|xyz OFFSET...', 'Moves the corners.', mover(true)),
  curd: {
    usage: 'CURVE TYPE ... ;',
    summary: 'Defines a curve.',
    read: (reader, { curves }) => curves.set(reader.label('curve'), readCurve(reader)),
  },
  curs: ATTACH,
  kurs: { ...ATTACH, summary: 'Another spelling of `curs`.' },
  sd: {
    usage: 'SURFACE TYPE ...',
    summary: 'Defines a surface.',
    read: (reader, { surfaces }) => surfaces.set(reader.label('surface'), readSurface(reader)),
  },
  ...twins(
    'sf',
    'sd SURFACE',
    'Projects faces, edges or corners onto a surface.',
    (reader, part, selection, { surfaces }) => {
      if (selection.boxes.some(({ low, high }) => low.every((start, axis) => start < high[axis])))
        reader.fail(
          'a whole block cannot lie on a surface: pick a face, an edge or a corner',
          selection.place,
        );
      reader.choice('word', { sd: true });
      const number = reader.label('surface');
      part.projections.push({ ...selection, number, surface: surfaces.get(number) });
    },
  ),
  lct: {
    usage: 'COUNT OPERATIONS; OPERATIONS; ...',
    summary: 'Defines so many transformations.',
    read: (reader, state) => (state.transforms = readTransforms(reader)),
  },
  lrep: {
    usage: 'N... ;',
    summary:
      'Makes a copy of the part for each transformation. 0 is the part as it stands, and `1:4` is a range.',
    read(reader, state, word) {
      const part = currentPart(state, word);
      if (part.copies) reader.fail('this part already has an lrep');
      const all = [IDENTITY, ...state.transforms];
      const number = (least: number): number =>
        reader.integer('the transformation', least, all.length - 1);
      const chosen = new Set<(typeof all)[number]>();
      reader.list(() => {
        const first = number(0);
        for (const transform of all.slice(
          first,
          1 + (reader.accept(':') ? number(first) : first),
        )) {
          if (chosen.has(transform)) reader.fail('this transformation is listed twice');
          chosen.add(transform);
        }
      });
      part.copies = chosen.size > 0 ? [...chosen] : reader.fail('lrep lists no transformation');
    },
  },
  endpart: {
    usage: '',
    summary: 'Ends the part, as the next `block` or `merge` does.',
    read: (_reader, state) => endPart(state),
  },
};
