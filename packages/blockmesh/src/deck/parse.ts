// From the text of a deck to what it describes: docs/formats/block-deck.md.
import {
  InputError,
  printable,
  quote,
  suggest,
  type Parameters,
  type Source,
  type Warn,
} from '@fieldline/script';
import { MATERIAL_COMMANDS } from './material-commands.ts';
import type { Commands, Deck, DeckCommand, State } from './model.ts';
import { endPart, PART_COMMANDS } from './part-commands.ts';
import { PROPERTY_COMMANDS } from './property-commands.ts';
import { Reader } from './reader.ts';
import { Scope } from './scope.ts';
import { SOLVER_COMMANDS } from './solver-commands.ts';
import { activeWords, type Includer } from './stream.ts';
import type { Word } from './words.ts';

const QUIT: DeckCommand = {
  usage: '',
  summary: 'Ends the deck. So do `exit` and `EndFile`.',
  read: (_reader, state) => (state.isEnded = true),
};

const GENERAL_COMMANDS: Commands = {
  title: {
    usage: 'TEXT',
    summary: 'The rest of the line heads the solver decks.',
    read: ({ scope }, state, { rest, place }) =>
      (state.title = printable(
        scope.parameters.expand(rest?.text ?? '', rest?.place ?? place),
      ).trim()),
  },
  para: {
    usage: 'NAME VALUE NAME VALUE ... ;',
    summary: 'Sets parameters.',
    read(reader) {
      reader.list(() => {
        const name = reader.take('the name of a parameter');
        if (name.key === 'block') reader.fail('the para before this has no semicolon');
        reader.accept('=');
        reader.scope.assign(name, reader.number(`the value of ${quote(name.text)}`));
      });
    },
  },
  param: {
    usage: 'NAME = VALUE',
    summary: 'The default of a `${name}`, as in any script. It may be text.',
    read(reader) {
      const name = reader.take('the name of a parameter');
      reader.accept('=');
      const { text, place } = reader.take('a value');
      reader.scope.parameters.declare(name.text, text.replace(/^"(.*)"$/, '$1'), place);
    },
  },
  def: {
    usage: 'NAME(A, B, ...) = EXPRESSION',
    summary: 'Defines a function, on one line.',
    read: ({ scope }, _state, word) => scope.define(word.rest ?? word),
  },
  merge: { usage: '', summary: 'Ends the last part.', read: (_reader, state) => endPart(state) },
  stp: {
    usage: 'TOLERANCE',
    summary: 'Makes one node of those on the faces of blocks that are this close.',
    read(reader, state, { place }) {
      if (state.isWritten) reader.fail('this comes after write, and would not be in the model');
      state.tolerance = { value: reader.positive('the tolerance'), place };
    },
  },
  write: {
    usage: '',
    summary: 'Closes the model. The files are written when the deck ends, with or without it.',
    read(_reader, state) {
      endPart(state);
      state.isWritten = true;
    },
  },
  quit: QUIT,
};

export const COMMAND_GROUPS: Readonly<Record<string, Commands>> = {
  general: GENERAL_COMMANDS,
  parts: PART_COMMANDS,
  properties: PROPERTY_COMMANDS,
  materials: MATERIAL_COMMANDS,
  solvers: SOLVER_COMMANDS,
};

const COMMANDS = new Map<string, DeckCommand>([
  ...Object.values(COMMAND_GROUPS).flatMap((group) => Object.entries(group)),
  ['exit', QUIT],
  ['endfile', QUIT],
]);

/** The commands of the published language that are not taken, and what to do instead. */
const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [
    /^(iges|vda|readmesh)$/,
    'Take CAD geometry through STL (metamesh) or Gmsh, and other meshes through convert.',
  ],
  [/^(cylinder|cycorsy)$/, 'Use block, and project its faces onto cylinders.'],
  [/^insprt$/, 'Add the partition to the lists of block.'],
  [/^tri?$/, 'Move corners with pb and mb, or the whole part with lct and lrep.'],
  [/^(bb|trbb)$/, 'Give both parts the same nodes where they meet, and join them with stp.'],
  [/^(unifmi?|tfi?)$/, 'Every block is filled by transfinite interpolation.'],
  [
    /^(lcd|sid|spd|spring|n?pm|bsd|bm|[ijk]bmi?)$/,
    "Write the solver's own lines between verbatim and endverbatim.",
  ],
  [
    /^(measure|elm|labels|condition|mlabs|slice|postscript|interrupt|resume|help)$/,
    'The listing gives the least scaled Jacobian, and plot and view show the mesh.',
  ],
];

function refuse({ text, key, place }: Word, reader: Reader): never {
  const [, advice] = UNSUPPORTED.find(([pattern]) => pattern.test(key)) ?? [];
  if (advice) throw new InputError(`${key} is not supported`, place, advice);
  if (reader.scope.isNumeric({ text, place }))
    reader.fail(`expected a command, found ${quote(text)}: the one before has too many values`);
  throw new InputError(
    `unknown command ${quote(text)}.${suggest(text, [...COMMANDS.keys(), 'include'])}`,
    place,
  );
}

export function parseDeck(
  source: Source,
  parameters: Parameters,
  warn: Warn,
  include: Includer,
): Deck {
  const scope = new Scope(parameters, warn);
  const reader = new Reader(activeWords(source, scope, include), scope, warn, source.file);
  const state: State = {
    parts: [],
    supports: [],
    loads: [],
    verbatim: [],
    transforms: [],
    solvers: new Map(),
    materials: new Map(),
    steps: new Map(),
    curves: new Map(),
    surfaces: new Map(),
    setNames: new Map(),
    material: 1,
    isWritten: false,
    isEnded: false,
  };
  while (!state.isEnded && reader.peek()) {
    const word = reader.take('a command');
    if (word.key === ';') continue;
    const command = COMMANDS.get(word.key) ?? refuse(word, reader);
    reader.usage = `Write: ${word.key} ${command.usage.replace('REGION', 'I1 J1 K1 I2 J2 K2')}`;
    command.read(reader, state, word);
  }
  endPart(state);
  if (state.parts.length === 0)
    throw new InputError('the deck has no part', { file: source.file }, 'Start one with block.');
  return state;
}
