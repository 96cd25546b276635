import { mapCurve, MAX_REGION, turnAbout } from '@fieldline/mesh';
import {
  applyCommands,
  commandsOn,
  flag,
  InputError,
  parseNumber,
  rest,
  word,
  type Command,
  type CommandContext,
  type Explain,
  type Place,
  type Token,
} from '@fieldline/script';
import type { DrawingSection, ImageSection, Region, Repair } from '../model.ts';
import { IMAGE_COMMANDS } from './image-commands.ts';
import { REGION_COMMANDS, type RegionDraft } from './region-commands.ts';
import { REPAIR_COMMANDS } from './repair-commands.ts';
import { VECTOR_COMMANDS } from './vector-commands.ts';

export interface Body {
  readonly sections: (Region | ImageSection | DrawingSection)[];
  readonly repairs: Repair[];
}

const command = commandsOn<Body>();

export const SECTIONS: readonly Command<Body>[] = [
  command({
    name: 'Region',
    args: [flag('Fill'), { ...rest(word('name')), syntax: '[number] [name]' }],
    summary:
      'With `Fill`, its vectors close and it takes the elements inside; without, only the nodes on them. ' +
      'Its number follows the highest so far, unless it states one.',
    apply: ({ sections }, [filled, words], context) =>
      sections.push(readRegion(filled, words, context)),
  }),
  command({
    name: 'Drawing',
    args: [word('file'), rest(word('layer'))],
    summary:
      'One line, with no `End`: the layers of a DXF file as regions, or only those named, in that order.',
    apply: ({ sections }, [name, layers]) => sections.push({ kind: 'drawing', name, layers }),
  }),
  command({
    name: 'Image',
    args: [],
    summary:
      'Sorts the elements that have a region so far into new ones, by a picture or a data file.',
    apply({ sections }, _, { reader, place }) {
      if (sections.length === 0)
        throw new InputError('an Image needs a filled Region before it', place);
      const image: ImageSection = { kind: 'image', place, smoothing: 0 };
      const places = applyCommands(
        reader.block('Image', place),
        IMAGE_COMMANDS,
        image,
        reader,
        unclosed(place),
      );
      const refuseBoth = (first: string, second: string): void => {
        if (places.has(first) && places.has(second))
          throw new InputError(`${second} does not go with ${first}`, places.get(second));
      };
      if (!image.picture && !image.dataFile)
        throw new InputError('this Image has no ImageFile or DataFile', place);
      refuseBoth('ImageFile', 'DataFile');
      refuseBoth('Intervals', 'IntervalFile');
      refuseBoth('DataFile', 'IntervalType');
      sections.push(image);
    },
  }),
  command({
    name: 'Repair',
    args: [],
    summary: 'Changes to the finished mesh, in order.',
    apply: ({ repairs }, _, { reader, place }) =>
      applyCommands(
        reader.block('Repair', place),
        REPAIR_COMMANDS,
        repairs,
        reader,
        unclosed(place),
      ),
  }),
];

function readRegion(
  filled: boolean,
  words: readonly Token[],
  { reader, place }: CommandContext,
): Region {
  const number = parseNumber(words[0]?.text ?? '');
  if (number !== undefined && !(Number.isInteger(number) && number >= 1 && number <= MAX_REGION)) {
    throw new InputError(
      `a region number runs from 1 to ${MAX_REGION}, not ${words[0].text}`,
      words[0].place,
    );
  }
  const stray = words.find(({ text }) => /^fill(ed)?$/i.test(text));
  if (stray && !filled) throw new InputError('write Fill straight after Region', stray.place);
  const draft: RegionDraft = { vectors: [], shift: [0, 0], turn: [0, 0, 0] };
  applyCommands(
    reader.block('Region', place),
    [...VECTOR_COMMANDS, ...REGION_COMMANDS],
    draft,
    reader,
    unclosed(place),
  );
  if (draft.vectors.length === 0) throw new InputError('this region has no vectors', place);
  const turn = turnAbout([draft.turn[1], draft.turn[2]], draft.turn[0]);
  const vectors = draft.vectors.map((vector) => ({
    ...vector,
    curve: mapCurve(vector.curve, (point) => [
      turn(point)[0] + draft.shift[0],
      turn(point)[1] + draft.shift[1],
    ]),
  }));
  const name = words[number === undefined ? 0 : 1]?.text ?? '';
  return {
    kind: 'region',
    number,
    name: name.startsWith('*') ? '' : name,
    filled,
    size: draft.size,
    vectors,
    place,
  };
}

function unclosed(opening: Place): Explain {
  return (text) =>
    /^(region|image|repair|drawing)$/i.test(text)
      ? `a new section starts here, but the one on line ${opening.line} has no End`
      : undefined;
}
