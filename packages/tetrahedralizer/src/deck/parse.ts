// A deck as a list of steps, all checked before any runs.
import { readText } from '@fieldline/formats';
import {
  InputError,
  isParameterName,
  quote,
  readArguments,
  suggest,
  word,
  type Line,
  type Place,
} from '@fieldline/script';
import { displayPath, MAX_SCRIPT_BYTES, type Job } from '@fieldline/toolkit';
import type { DeckCommand } from './arguments.ts';
import { CONNECTING_COMMANDS } from './commands/connecting.ts';
import { EXTRACTION_COMMANDS } from './commands/extraction.ts';
import { FIELD_COMMANDS } from './commands/fields.ts';
import { FILE_COMMANDS } from './commands/files.ts';
import { GEOMETRY_COMMANDS } from './commands/geometry.ts';
import { LATTICE_COMMANDS } from './commands/lattices.ts';
import { OBJECT_COMMANDS } from './commands/objects.ts';
import { RAY_COMMANDS } from './commands/rays.ts';
import { REMOVAL_COMMANDS } from './commands/removal.ts';
import { SET_COMMANDS } from './commands/sets.ts';
import { TRANSFORM_COMMANDS } from './commands/transforms.ts';
import { isSame, type Deck } from './state.ts';
import { statementsOf } from './statements.ts';

export const DECK_COMMANDS: Readonly<Record<string, readonly DeckCommand[]>> = {
  geometry: GEOMETRY_COMMANDS,
  points: [...LATTICE_COMMANDS, ...RAY_COMMANDS, ...SET_COMMANDS],
  transforms: TRANSFORM_COMMANDS,
  removal: REMOVAL_COMMANDS,
  cells: CONNECTING_COMMANDS,
  extraction: EXTRACTION_COMMANDS,
  fields: FIELD_COMMANDS,
  objects: [...OBJECT_COMMANDS, ...FILE_COMMANDS],
};

const BY_NAME = new Map(
  Object.values(DECK_COMMANDS)
    .flat()
    .flatMap((one) => [one.name, ...(one.aliases ?? [])].map((name) => [name, one] as const)),
);
const MAX_STEPS = 100_000;

export interface Step {
  readonly place: Place;
  run(deck: Deck): unknown;
}

export function parseDeck(job: Job): Step[] {
  const steps: Step[] = [];
  let statements = 0;
  /** Gives whether the file has a `finish`, which ends only that file. */
  const parseFile = (path: string, within: readonly string[]): boolean => {
    for (const written of statementsOf(
      job.read(path, (file) => readText(file, MAX_SCRIPT_BYTES)),
    )) {
      const [{ text, place }] = written;
      if (++statements > MAX_STEPS)
        throw new InputError(`a deck has at most ${MAX_STEPS} commands`, place);
      if (isSame(text, 'finish')) return true;
      if (isSame(text, 'param')) {
        const [name, value] = readArguments(written, 'param', [word('name'), word('value')]);
        if (!isParameterName(name.text))
          throw new InputError(`${quote(name.text)} cannot name a parameter`, name.place);
        job.parameters.declare(name.text, value.text, value.place);
        continue;
      }
      const line = written.map((token) => ({
        ...token,
        text: job.parameters.expand(token.text, token.place),
      }));
      if (!/^in(file|put)$/i.test(text)) {
        steps.push(stepOf(line));
        continue;
      }
      const [name] = readArguments(line, 'infile', [word('file')]);
      const found = job.options.check
        ? job.tryFind([name.text], name.place)
        : job.find('deck', [name.text], name.place);
      if (found && [...within, path].includes(found))
        throw new InputError('this file includes itself', name.place);
      if (found) parseFile(found, [...within, path]);
    }
    return false;
  };
  if (!parseFile(job.input, []))
    job.warn('the deck has no finish line; check that it is complete', {
      file: displayPath(job.input),
    });
  return steps;
}

function stepOf(line: Line): Step {
  const [{ text, place }, second] = line;
  const first = text.toLowerCase().replace(/^rmpoints$/, 'rmpoint');
  const pair = `${first}/${second?.text.toLowerCase() ?? ''}`;
  const command = BY_NAME.get(pair) ?? BY_NAME.get(first);
  if (!command) {
    const names = [...BY_NAME.keys(), 'finish', 'infile', 'param'];
    const isFamily = names.some((name) => name.startsWith(`${first}/`));
    const [unknown, known] = isFamily
      ? [pair, names]
      : [text, names.map((name) => name.split('/')[0])];
    throw new InputError(`unknown command ${quote(unknown)}.${suggest(unknown, known)}`, place);
  }
  const values = readArguments(
    BY_NAME.has(pair) ? line.slice(1) : line,
    command.name,
    command.args,
  );
  return { place, run: (deck) => command.run(deck, values, place) };
}
