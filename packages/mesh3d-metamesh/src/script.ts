import { AXIS_NAMES } from '@fieldline/mesh';
import {
  applyCommands,
  InputError,
  namesCommand,
  quote,
  startsWithWord,
  suggest,
  type Place,
  type ScriptReader,
} from '@fieldline/script';
import type { MeshScript, Settings } from './model.ts';
import {
  blockPlacement,
  CLOSERS,
  DIRECTIVES,
  requireClosed,
  type Blocks,
} from './script/directives.ts';
import { defaultSettings, GLOBAL_COMMANDS } from './script/global-commands.ts';
import { PART_COMMANDS, type PartDraft } from './script/part-commands.ts';
import { resolveParts } from './script/resolve-parts.ts';

const MAX_PARTS = 10_000;

/** Reads a .MIN script: one Global section, then the Part sections. */
export function readMeshScript(reader: ScriptReader): MeshScript {
  const first = reader.next();
  if (!first || !startsWithWord(first, 'Global')) {
    const place = first?.[0].place ?? { file: reader.file };
    throw new InputError('a mesh script starts with a Global section', place);
  }
  const { place } = first[0];
  const settings = readGlobal(reader, place);
  const drafts: PartDraft[] = [];
  const blocks: Blocks = new Map();
  for (let line = reader.next(); line; line = reader.next()) {
    const [{ text, place: opening }] = line;
    if (text.startsWith('#')) {
      applyCommands([line], [...DIRECTIVES, ...CLOSERS], blocks, reader);
      continue;
    }
    if (!startsWithWord(line, 'Part')) {
      const guess = suggest(text, ['Part', 'EndFile']);
      throw new InputError(`${quote(text)} stands outside any section.${guess}`, opening);
    }
    if (drafts.length === MAX_PARTS)
      throw new InputError(`the limit is ${MAX_PARTS} parts`, opening);
    drafts.push(readPart(reader, opening, blocks));
  }
  requireClosed(blocks);
  if (drafts.length === 0) throw new InputError('the script has no Part section', place);
  return { ...settings, parts: resolveParts(drafts, settings, reader.warn), place };
}

function readGlobal(reader: ScriptReader, place: Place): Settings {
  const settings = defaultSettings();
  applyCommands(reader.block('Global', place), GLOBAL_COMMANDS, settings, reader, unclosed(place));
  const missing = AXIS_NAMES.find((_, axis) => settings.zones[axis].length === 0);
  if (!missing) return settings;
  throw new InputError(
    `the Global section has no ${missing.toUpperCase()}Mesh block`,
    place,
    missing === 'z' ? 'A script for two dimensions runs with fieldline mesh2d.' : undefined,
  );
}

function readPart(reader: ScriptReader, place: Place, blocks: Blocks): PartDraft {
  const draft: PartDraft = {
    place,
    block: blockPlacement(blocks),
    fitted: !blocks.has('NoFit'),
    surfaces: [],
    coats: [],
  };
  applyCommands(reader.block('Part', place), PART_COMMANDS, draft, reader, unclosed(place));
  return draft;
}

function unclosed(opening: Place): (word: string) => string | undefined {
  return (word) => {
    const cause = `the section on line ${opening.line} has no End`;
    if (word.toLowerCase() === 'part') return `a new part starts here, but ${cause}`;
    const isDirective = [...DIRECTIVES, ...CLOSERS].some((one) => namesCommand(word, one));
    return isDirective ? `${word} belongs between parts, but ${cause}` : undefined;
  };
}
