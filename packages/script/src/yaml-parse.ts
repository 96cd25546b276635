// YAML text to a document, with allowance for what editors and word processors do to it.
import { LineCounter, parseDocument, type Document } from 'yaml';
import { counted, InputError, type Place } from './diagnostics.ts';
import { plainMinus } from './numbers.ts';
import { placeIn, type Source } from './source.ts';

export const MAX_YAML_DEPTH = 50;
/** The parser takes up to a kilobyte of memory for each character. */
const MAX_YAML_CHARACTERS = 1_000_000;
/** The distances between tab stops that editors use. */
const TAB_WIDTHS = [2, 4, 8];
/** What sets the depth of a line: its indentation, and the dashes of the lists that it opens. */
const INDENTATION = /^[ \t]*(?:[-\u2010-\u2015\u2212][ \t]+)*/;

export interface ParsedYaml {
  readonly document: Document;
  /** The place of the text between two offsets. */
  placeAt(start: number, end: number): Place;
}

export function parseYaml(source: Source): ParsedYaml {
  if (source.lines.reduce((sum, line) => sum + line.length + 1, -1) > MAX_YAML_CHARACTERS) {
    const reason = `a YAML file has at most ${counted(MAX_YAML_CHARACTERS, 'character')}`;
    throw new InputError(reason, { file: source.file });
  }
  // Pasted text brings non-breaking spaces, which YAML would take as part of a key.
  const lines = source.lines.map((line) =>
    line.replace(/[\u00a0\u2007\u2009\u202f]/g, ' ').replace(INDENTATION, plainMinus),
  );
  const parsed = parseLines({ ...source, lines });
  if (!(parsed instanceof InputError)) return parsed;
  const tabbed = lines.findIndex((line) => INDENTATION.exec(line)?.[0].includes('\t'));
  if (tabbed < 0) throw parsed;
  // YAML forbids tabs here. They are safe if every width that makes sense gives the same content.
  const readings = TAB_WIDTHS.map((width) =>
    parseLines({ ...source, lines: lines.map((line) => withoutTabs(line, width)) }),
  );
  const sound = readings.filter((one): one is ParsedYaml => !(one instanceof InputError));
  if (sound.length === 0) throw readings[0];
  if (new Set(sound.map(({ document }) => String(document))).size === 1) return sound[0];
  throw new InputError(
    'the meaning of this file depends on how wide a tab is',
    placeIn(source, tabbed, 0, 1),
    'Indent with spaces.',
  );
}

function withoutTabs(line: string, width: number): string {
  return line.replace(INDENTATION, (start) =>
    start
      .split('\t')
      .reduce((done, next) => done + ' '.repeat(width - (done.length % width)) + next),
  );
}

function parseLines(source: Source): ParsedYaml | InputError {
  const counter = new LineCounter();
  const placeAt = (start: number, end: number): Place => {
    const { line, col } = counter.linePos(start);
    const row = Math.max(line - 1, 0);
    const room = (source.lines[row] ?? '').length - col + 1;
    return placeIn(source, row, col - 1, Math.min(end - start, room));
  };
  const tooDeep = `the file is nested more than ${MAX_YAML_DEPTH} deep`;
  let document: Document;
  try {
    document = parseDocument(source.lines.join('\n'), {
      lineCounter: counter,
      prettyErrors: false,
      merge: true,
      // The library compares each key with every other.
      uniqueKeys: false,
    });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(tooDeep, { file: source.file });
  }
  const overflow = document.errors.find(({ code }) => code === 'RESOURCE_EXHAUSTION');
  if (overflow) throw new InputError(tooDeep, placeAt(...overflow.pos));
  const fault = document.errors[0] ?? document.warnings[0];
  if (!fault) return { document, placeAt };
  const reason = fault.message.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
  const place = placeAt(...fault.pos);
  const hint = /^[^[{]*[[{].*\$\{/.test(place.text ?? '')
    ? 'Inside [ ] or { }, put quotes round a value that holds ${...}.'
    : undefined;
  return new InputError(reason, place, hint);
}
