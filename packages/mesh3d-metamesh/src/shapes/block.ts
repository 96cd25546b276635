// The block under a Type line: written out, or a File line that names an .OTL or .PTH file.
import { readText } from '@fieldline/formats';
import {
  asPlainRows,
  InputError,
  readArguments,
  remainingLines,
  ScriptReader,
  startsWithWord,
  word,
  type Line,
  type Place,
} from '@fieldline/script';
import { MAX_SCRIPT_BYTES } from '@fieldline/toolkit';
import type { Workshop } from './part-type.ts';

/** Parses the lines of a block. `opening` is the Type line, or the file as a whole. */
export type ParseBlock<Content> = (lines: Iterable<Line>, opening: Place) => Content;

export function readBlock<Content>(
  reader: ScriptReader,
  opening: Place,
  what: string,
  extension: string,
  parse: ParseBlock<Content>,
): (workshop: Workshop) => Content {
  const block = reader.block(what, opening);
  const first = block.next();
  if (first.done || !startsWithWord(first.value, 'File')) {
    const content = parse(first.done ? [] : startingWith(first.value, block), opening);
    return () => content;
  }
  const [name] = readArguments(first.value, 'File', [word('name')]);
  const extra = block.next();
  if (!extra.done) throw new InputError('a File line is followed by End', extra.value[0].place);
  return (workshop) => {
    const source = workshop.read(what, name, extension, (file) => readText(file, MAX_SCRIPT_BYTES));
    // Such a file closes with End, or just stops; it has no EndFile to miss.
    const lines = remainingLines(
      new ScriptReader(asPlainRows(source), workshop.parameters, () => {}),
    );
    return parse(untilEnd(lines), { file: source.file });
  };
}

function* startingWith(first: Line, rest: Iterable<Line>): Generator<Line> {
  yield first;
  yield* rest;
}

function* untilEnd(lines: Iterable<Line>): Generator<Line> {
  for (const line of lines) {
    if (startsWithWord(line, 'End')) return;
    yield line;
  }
}
